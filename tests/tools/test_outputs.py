"""Every output of a user's notebook arrives, and is compared."""

import json
import re

import pytest
from project import ROOT, sirpaper, write_notebook

from sirpaper_tools import notebooks

LINES = 4000
# The reader stands still meanwhile, as on a busy machine or after Ctrl-Z.
FLOOD = f"""
import os, signal
os.kill(os.getppid(), signal.SIGSTOP)
for n in range({LINES}):
    print(n, flush=True)
os.kill(os.getppid(), signal.SIGCONT)
"""


def printed(file):
    outputs = json.loads(file.read_bytes())["cells"][-1]["outputs"]
    return [int(line) for output in outputs for line in output["text"]]


def test_no_line_is_lost(project, monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")  # a kernel that sees it ignores a program's output
    mine = project.add("import os\nos.system('echo from a program; sleep 1');", FLOOD)
    for result in (
        project.make("accept", "NOTEBOOKS=mine"),
        project.make("check", "NOTEBOOKS=mine"),
        sirpaper("run", mine, cwd=project.root),
    ):
        assert result.returncode == 0, result.stderr
    assert '"from a program\\n"' in mine.read_text()
    assert printed(mine) == list(range(LINES))
    assert printed(project.root / "sirpaper-out/notebooks/mine.ipynb") == list(range(LINES))


def test_papermill_waits_for_output_that_is_on_its_way_when_a_cell_ends(tmp_path):
    held_up = (
        "import sys, time\nsys.stdout.flush_timeout = sys.stderr.flush_timeout = 0\n"
        "get_ipython().kernel.iopub_thread.schedule(lambda: time.sleep(6))\n'late'"
    )
    write_notebook(tmp_path / "mine.ipynb", held_up)
    result = sirpaper("run", "mine.ipynb", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    (cell,) = json.loads((tmp_path / "sirpaper-out/notebooks/mine.ipynb").read_bytes())["cells"]
    assert ["'late'"] in notebooks.outputs([cell], "text/plain")


def test_the_cells_after_one_that_survives_its_time_limit_are_compared(project):
    mine = project.add("import os\nos.system('sleep 900');", "print('not stored')")
    project.take_as_accepted(mine)
    result = project.make("check", "NOTEBOOKS=mine", "CELL_SECONDS=3")
    assert result.returncode
    assert "does not reproduce its stored outputs, in code cell 2" in result.stderr


WARNINGS = """
import numpy as np, warnings
from sirpaper import DataWarning
print(np.mean([]))
warnings.warn_explicit("a doubt", DataWarning, "/home/me/my checkout/sirpaper/outbreak/_fit.py", 7)
"""


def test_where_a_warning_comes_from_is_not_compared_but_its_words_are(project):
    mine = project.add(WARNINGS)
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    notebook = json.loads(mine.read_bytes())
    (stream,) = (each for each in notebook["cells"][0]["outputs"] if each["name"] == "stderr")
    here = "".join(stream["text"])
    elsewhere = re.sub(r"(?m)^.*\.py:\d+", "/my other clone/lib/python3.14/a.py:1", here)
    elsewhere = re.sub(r"(?m)^  .*", "  code_of_another_version()", elsewhere)
    assert elsewhere.count("my other clone") == 3

    for text, passes in [(elsewhere, True), (elsewhere.replace("a doubt", "no doubt"), False)]:
        stream["text"] = text
        mine.write_text(json.dumps(notebook))
        assert (project.make("check", "NOTEBOOKS=mine").returncode == 0) == passes


CONFIGURATION = (ROOT / "sirpaper_tools/nbval.cfg").read_text()
SANITISERS = re.findall(r"^regex: (.*)\nreplace: (.*)", CONFIGURATION, re.MULTILINE)


def sanitised(text):
    for pattern, replacement in SANITISERS:
        text = re.sub(pattern, replacement, text)
    return text


@pytest.mark.parametrize("line", ["{} cases at 08:30: Warning: full", "{} in bed:7: Warning: full"])
def test_a_time_of_day_is_no_file_and_line(line):
    assert sanitised(line.format(120)) != sanitised(line.format(999))


@pytest.mark.parametrize(
    "file",
    [
        "/my clone/a.py",
        r"C:\my clone\a.py",
        "a.pyx",
        "a.ipy",
        "<string>",
        "sys",
        "/my clone/bin/tool",
    ],
)
def test_any_file_of_a_real_warning_is_dropped(file):
    assert sanitised(f"{file}:12: UserWarning: full\n  warn()") == "UserWarning: full"


@pytest.mark.parametrize(
    "ending",
    [
        "/tmp/ipykernel_1/2.py",
        ".py:1: Warning: a",
        " at 0x1",
        "<dc:date>1</dc:date>",
        '"p0123456789"',
    ],
)
def test_no_sanitiser_tries_again_from_each_letter_of_a_long_word(ending):
    text = "a" * 200 + ending
    assert sanitised(text) != text
    for pattern, _ in SANITISERS:
        assert not any(re.compile(pattern).match(text, start) for start in range(1, 200))
