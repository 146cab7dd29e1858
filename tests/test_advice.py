"""What a failed build says to do works."""

import json
import re

import pytest
from project import sirpaper, write_notebook

RESTLESS = [
    "import pandas\npandas.DataFrame({'a': [1]}).style",
    "from IPython.display import clear_output\nfor i in 1, 2:\n    clear_output()\n    print(i)",
]


def test_a_cell_that_differs_on_every_run_is_told_its_tag(project):
    mine = project.add(*RESTLESS)
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    words = project.make("check", "NOTEBOOKS=mine").stderr
    assert "in code cell 1" in words
    assert "git restore" not in words  # git may never have seen it
    notebook = json.loads(mine.read_bytes())
    for cell in notebook["cells"]:
        cell["metadata"]["tags"] = re.findall(r"the tag ([\w-]+)", words)
    mine.write_text(json.dumps(notebook))
    assert project.make("check", "NOTEBOOKS=mine").returncode == 0


def test_each_tool_has_the_same_limit_and_names_its_variable(project):
    mine = project.add("import time\ntime.sleep(900)")
    project.take_as_accepted(mine)
    for result in (
        project.make("check", "NOTEBOOKS=mine", "CELL_SECONDS=1"),
        project.make("accept", "NOTEBOOKS=mine", CELL_SECONDS="1"),
        sirpaper("run", mine, cwd=project.root, CELL_SECONDS="1"),
    ):
        assert "did not end within 1 s. To allow more, set CELL_SECONDS=10," in result.stderr
        assert "machinery" not in result.stderr


@pytest.mark.parametrize(("variables", "seconds"), [([], "600"), (["CELL_SECONDS=7200"], "7200")])
def test_the_variable_raises_it_for_both_tools(project, variables, seconds):
    assert project.make("begin").returncode == 0
    plan = project.make("--dry-run", "build/checked/start.xml", *variables).stdout
    assert re.findall(r"(?:execution|cell)-timeout (\d+)", plan) == [seconds, seconds]


def test_a_limit_that_is_no_number_is_refused(project, tmp_path):
    assert "CELL_SECONDS must be a whole number" in project.make("start", "CELL_SECONDS=1h").stderr
    write_notebook(tmp_path / "mine.ipynb", "a = 1")
    assert "got '0'" in sirpaper("run", "mine.ipynb", cwd=tmp_path, CELL_SECONDS="0").stderr


def test_a_file_system_that_refuses_the_lock_gets_one_line_and_a_build(project, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import fcntl\ndef flock(*_): raise OSError(37, 'No locks available')\nfcntl.flock = flock"
    )
    result = project.make("clean", PYTHONPATH=str(tmp_path))
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.count("cannot be locked (No locks available)") == 1
    assert not (project.root / "build").exists()
