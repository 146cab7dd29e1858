"""What a user's notebook has written, or writes as its kernel ends, is whole."""

import bz2
import gc
import gzip
import lzma
import tarfile
import zipfile

import pytest
from project import contents

from sirpaper.artifact import open_files

LEFT_OPEN = """
import atexit, bz2, gzip, io, lzma, tarfile, zipfile
archive, bundle = zipfile.ZipFile('rows.zip', 'w'), tarfile.open('rows.tar.gz', 'w:gz')
files = [open('rows.txt', 'w'), gzip.open('rows.gz', 'wt'), bz2.open('rows.bz2', 'wt')]
files += [lzma.open('rows.xz', 'wt'), io.TextIOWrapper(archive.open('rows.txt', 'w'))]
for file in files:
    file.writelines(f'{n}\\n' for n in range(3000))
bundle.add('contents.toml')
"""
ENDINGS = {
    "a thread": "import threading\nthreading.Thread(target=threading.Event().wait).start()",
    "a pool": "import concurrent.futures as f, time\n"
    "pool = f.ThreadPoolExecutor()\njob = pool.submit(time.sleep, 900)",
    "a hang on the way out": "import time\natexit.register(time.sleep, 900);",
    "an exit handler that writes": "late = gzip.open('late.gz', 'wt')\n"
    "atexit.register(late.write, 'last words');",
}


@pytest.mark.parametrize(
    ("ending", "target"),
    list(zip(ENDINGS, ["accept", "check", "check", "accept"], strict=True)),  # papermill, or nbval
)
def test_files_that_a_notebook_leaves_open_are_whole(project, ending, target):
    mine = project.add(LEFT_OPEN, ENDINGS[ending])
    project.take_as_accepted(mine)
    result = project.make(target, "NOTEBOOKS=mine")
    assert result.returncode == 0, result.stderr

    written = contents(mine.parent)
    expected = "".join(f"{n}\n" for n in range(3000)).encode()
    assert written["rows.txt"] == expected
    for name, module in {"rows.gz": gzip, "rows.bz2": bz2, "rows.xz": lzma}.items():
        assert module.decompress(written[name]) == expected
    with zipfile.ZipFile(mine.with_name("rows.zip")) as archive:
        assert archive.read("rows.txt") == expected
    with tarfile.open(mine.with_name("rows.tar.gz")) as bundle:
        assert bundle.extractfile("contents.toml").read() == written["contents.toml"]
    if "late.gz" in ENDINGS[ending]:
        assert gzip.decompress(written["late.gz"]) == b"last words"


OWNERS = """
import gzip, logging, logging.handlers, string, tarfile, weakref
from owners import Writer
target = logging.StreamHandler(gzip.open('log.gz', 'wt'))
logging.getLogger('mine').addHandler(logging.handlers.MemoryHandler(100, target=target))
logging.getLogger('mine').warning('rows')
writer, in_a_cycle = Writer('del.gz'), Writer('cycle.gz')
in_a_cycle.itself = in_a_cycle
weakref.finalize(writer, gzip.open('finalize.gz', 'wt').write, 'rows\\n')
bundle = tarfile.open('rows.tar.gz', 'w:gz')
bundle.add('contents.toml')

# These need the notebook's variables as they finish.
class Needy(Writer):
    def __del__(self):
        self.file.write(string.capwords(WORDS[0]).lower() + '\\n')
class Formatter(logging.Formatter):
    def format(self, record):
        return WORDS[0]
def save(file):
    file.write(WORDS[0] + '\\n')
target.setFormatter(Formatter())
weakref.finalize(logging, save, gzip.open('at_exit.gz', 'wt'))
a, b, w, w2 = (Needy(f'needy{n}.gz') for n in range(4))
WORDS = ['rows']
in_a_list = [Needy('needy4.gz')]
"""
MODULE = """
import gzip
class Writer:
    def __init__(self, name):
        self.file = gzip.open(name, 'wt')
    def __del__(self):
        self.file.write('rows\\n')
kept = Writer('module.gz')
"""


POOL = "import multiprocessing\npool = multiprocessing.Pool(2)\npool.map(abs, [1]);"


@pytest.mark.parametrize(
    ("target", "ending"),
    [("accept", "pass"), ("check", "pass"), ("check", ENDINGS["a thread"]), ("accept", POOL)],
)
def test_an_archives_owner_finishes_before_it_is_closed(project, target, ending):
    mine = project.add(OWNERS, ending)
    mine.with_name("owners.py").write_text(MODULE)
    project.take_as_accepted(mine)
    result = project.make(target, "NOTEBOOKS=mine")
    assert result.returncode == 0, result.stderr

    written = contents(mine.parent)
    names = ["log", "del", "cycle", "finalize", "module", *(f"needy{n}" for n in range(5))]
    if (
        ending == "pass"
    ):  # past a thread or a pool that lingers, Python never gets to its exit handlers
        names.append("at_exit")
    rows = {name: gzip.decompress(written[f"{name}.gz"]) for name in names}
    assert rows == dict.fromkeys(names, b"rows\n")
    with tarfile.open(mine.with_name("rows.tar.gz")) as bundle:
        assert bundle.extractfile("contents.toml").read() == written["contents.toml"]


def test_an_owner_that_hangs_costs_no_other_archive_its_end(project):
    hanging = "import time\nclass Slow:\n    def __del__(self, wait=time.sleep):\n        wait(900)"
    mine = project.add(LEFT_OPEN, hanging, "slow = Slow()", ENDINGS["a thread"])
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    assert gzip.decompress(mine.with_name("rows.gz").read_bytes()).endswith(b"2999\n")


FOREIGN = """
import io, shutil
from streams import Packer
packed = io.TextIOWrapper(Packer('packed.txt'))
log = open('log.txt', 'w')
packed.write('rows'), log.write('rows')
class Backup:
    def __del__(self, copy=shutil.copy):
        copy('log.txt', 'backup.txt')
backup = Backup()
"""
STREAMS = """
import io
class Packer(io.BufferedIOBase):
    def __init__(self, name):
        self.file = open(name, 'wb')
        self.write, self.writable = self.file.write, self.file.writable
    def close(self):
        self.file.write(b' and an end')
        self.file.close()
        super().close()
"""


@pytest.mark.parametrize("ending", ["pass", ENDINGS["a thread"]])
def test_an_owner_finds_files_flushed_and_another_packages_stream_gets_its_end(project, ending):
    mine = project.add(FOREIGN, ending)
    mine.with_name("streams.py").write_text(STREAMS)
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    written = contents(mine.parent)
    assert (written["backup.txt"], written["packed.txt"]) == (b"rows", b"rows and an end")


def test_the_search_for_open_files_asks_about_a_type_and_not_about_each_object(monkeypatch):
    asked = []
    monkeypatch.setattr(gc, "get_objects", lambda: [[n] for n in range(1000)])
    monkeypatch.setattr(open_files, "_is_file", asked.append)
    open_files.finish()
    assert asked == [list]
