"""What a user's notebook has written is whole, or the run fails and names the file."""

import asyncio
import gzip
import shelve
import signal
import sys
import zipfile

import pytest
from jupyter_client import AsyncKernelManager, KernelManager
from project import sirpaper, write_notebook

LEFT_OPEN = """
import atexit, gzip, zipfile
archive = zipfile.ZipFile('rows.zip', 'w')
archive.writestr('rows.txt', 'rows')
files = [open('rows.txt', 'w'), gzip.open('rows.gz', 'wt')]
for file in files:
    file.write('rows')
atexit.register(files[0].write, ' and last words');
"""
SLOW_WRITER = """
import threading, time
def write(file=open('slow.txt', 'w')):
    with file:
        time.sleep(8)
        file.write('rows')
threading.Thread(target=write).start()
"""
DAEMON = """
import threading
written = threading.Event()
def work():
    with open('daemon.txt', 'w') as file:
        file.write('rows')
        written.set()
        threading.Event().wait()
threading.Thread(target=work, daemon=True).start()
written.wait();
"""
LINGERING = "import threading\nthreading.Thread(target=threading.Event().wait).start()"
POOL = "import multiprocessing\npool = multiprocessing.Pool(2)\npool.map(abs, [1]);"
TARGETS = pytest.mark.parametrize("target", ["accept", "check"], ids=["papermill", "nbval"])
ON_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a file's mode")


def build(project, target, *sources, **variables):
    mine = project.add(*sources)
    project.take_as_accepted(mine)
    return project.make(target, "NOTEBOOKS=mine", **variables), mine.parent


@TARGETS
def test_python_finishes_open_files_once_a_slow_thread_has_written_its_own(project, target):
    result, folder = build(project, target, LEFT_OPEN, SLOW_WRITER, DAEMON)
    assert result.returncode == 0, result.stderr
    assert (folder / "slow.txt").read_text() == (folder / "daemon.txt").read_text() == "rows"
    assert (folder / "rows.txt").read_text() == "rows and last words"
    assert gzip.decompress((folder / "rows.gz").read_bytes()) == b"rows"
    with zipfile.ZipFile(folder / "rows.zip") as archive:
        assert archive.read("rows.txt") == b"rows"


@ON_LINUX
@TARGETS
def test_a_kernel_that_is_killed_with_a_written_file_fails_and_names_it(project, target):
    appending = (
        "log = open('../Makefile', 'r+')\nlog.read()\nlog.write('#')\nr = open('../uv.lock')"
    )
    result, _ = build(project, target, appending, LINGERING, CELL_SECONDS="8")
    assert result.returncode
    assert f"killed with these files open: {project.root / 'Makefile'}\n" in result.stderr
    assert "close each file" in result.stderr


def test_the_end_of_the_run_neither_disturbs_nor_kills_a_working_thread(tmp_path):
    work = """import threading, time
def work(end=time.time() + 9):
    while time.time() < end:
        tuple(i * i for i in range(1000))
    open('done.txt', 'w').close()
threading.Thread(target=work).start()"""
    write_notebook(tmp_path / "mine.ipynb", work)
    assert sirpaper("run", "mine.ipynb", cwd=tmp_path).returncode == 0
    assert (tmp_path / "done.txt").exists()


@pytest.mark.parametrize("pool", [POOL, "import multiprocessing as mp\nkept = [mp.Pool(2)]"])
def test_an_unclosed_pool_costs_neither_a_log_nor_a_shelf(tmp_path, pool):
    log = "log = open('log.txt', 'w')\nlog.write('rows');"
    shelf = "import shelve\nshelf = shelve.open('shelf', writeback=True)\nshelf['rows'] = []"
    write_notebook(tmp_path / "mine.ipynb", pool, log, shelf, "shelf['rows'].append(1)")
    result = sirpaper("run", "mine.ipynb", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert (tmp_path / "log.txt").read_text() == "rows"
    with shelve.open(str(tmp_path / "shelf")) as stored:
        assert stored["rows"] == [1]


@TARGETS
def test_the_end_of_a_run_interrupts_no_worker(project, target):
    """A worker that is interrupted keeps the pool's lock only now and then, so ask directly."""
    pool = """import multiprocessing, signal
def start():
    signal.signal(signal.SIGINT, lambda *_: open('interrupted', 'w').close())
pool = multiprocessing.get_context('fork').Pool(1, start)
pool.map(abs, [1]);"""
    result, folder = build(project, target, pool)
    assert result.returncode == 0, result.stderr
    assert not (folder / "interrupted").exists()


@ON_LINUX
def test_a_pool_or_a_thread_alone_fails_no_run(tmp_path):
    closed = "with open('rows.txt', 'w') as file:\n    file.write('rows')\nread = open('rows.txt')"
    write_notebook(tmp_path / "mine.ipynb", POOL, closed, LINGERING)
    result = sirpaper("run", "mine.ipynb", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("kind", [KernelManager, AsyncKernelManager])
@pytest.mark.filterwarnings("ignore")  # jupyter_client's own
def test_kill_ends_the_kernel_of_either_kind_of_manager(kind):
    async def started_and_killed():
        manager = kind()
        manager.kernel_spec.metadata["kernel_provisioner"] = {
            "provisioner_name": "sirpaper-private"
        }
        if kind is AsyncKernelManager:
            await manager.start_kernel()
        else:
            manager.start_kernel()
        process = manager.provisioner.process
        await manager.provisioner.kill()
        assert manager.provisioner.asked_to_stop
        return process.wait(60)

    assert asyncio.run(started_and_killed()) in (0, -signal.SIGKILL)
