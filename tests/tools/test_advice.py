"""What a failed build says to do works."""

import json
import re

import pytest
from project import run, sirpaper, tag, write_notebook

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
    for at in range(len(RESTLESS)):
        tag(mine, at, *re.findall(r"the tag ([\w-]+)", words))
    assert project.make("check", "NOTEBOOKS=mine").returncode == 0


def test_a_skipped_cell_keeps_its_output_and_is_told_its_second_tag(project):
    mine = project.add("a = 1", "raise RuntimeError('this takes hours')")
    stored = [{"name": "stdout", "output_type": "stream", "text": ["42\n"]}]
    notebook = json.loads(mine.read_bytes())
    notebook["cells"][1] |= {"outputs": stored, "metadata": {"tags": ["skip-execution"]}}
    mine.write_text(json.dumps(notebook))
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    assert json.loads(mine.read_bytes())["cells"][1]["outputs"] == stored

    words = project.make("check", "NOTEBOOKS=mine").stderr
    assert "make accept" not in words
    tag(mine, 1, *re.findall(r"code cell 2 .* the tag ([\w-]+)", words))
    assert project.make("check", "NOTEBOOKS=mine").returncode == 0


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("1 / 0", "ZeroDivisionError in code cell 2: division by zero"),
        ("%tiem 1", "code cell 2 ended the run early.*\n.*`%tiem` not found"),
    ],
)
def test_a_slip_in_a_cell_is_not_blamed_on_the_machinery(tmp_path, code, message):
    write_notebook(tmp_path / "mine.ipynb", "a = 1", code)
    assert re.search(message, sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr)


@pytest.mark.parametrize(
    "record", ["notebooks/accepted.json", "figures/.made.json", "build/executed/start.sum"]
)
def test_a_conflict_in_a_record_is_named_with_its_way_on(project, record):
    git = (
        "git init -q && git add notebooks figures && git -c user.name=a -c user.email=a commit -m a"
    )
    assert run(["sh", "-c", git], project.root).returncode == 0
    (project.root / record).parent.mkdir(exist_ok=True)
    (project.root / record).write_text("{\n<<<<<<< HEAD\n=======\n>>>>>>> theirs\n}")
    words = project.make("start").stderr
    assert f"{record} is broken" in words
    assert "Traceback" not in words
    assert "restore it from there, and if not, delete it" in words
    if run(["git", "restore", record], project.root).returncode:
        (project.root / record).unlink()
    assert project.make("begin").returncode == 0


def test_a_name_with_a_dot_is_refused_and_stops_no_other_notebook(project):
    write_notebook(project.root / "notebooks/fit_v1.2.ipynb", "a = 1")
    project.edit("notebooks/contents.toml", "[explore]", "[fit_v1.2]\n\n[explore]")
    for target in (["all"], ["fit_v1.2"], ["accept", "NOTEBOOKS=fit_v1.2"]):
        assert re.search(
            r"toml lists fit_v1, .* only letters.* rename", project.make(*target).stderr
        )
    assert "figure3" in project.stale()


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


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import argparse\nargparse.ArgumentParser().parse_args()", "unrecognized arguments"),
        ("import sys\nprint('nothing to do')\nsys.exit(0)", "printed:\n    nothing to do\n"),
        ("import sys\nsys.exit('no counts')", "printed:\n    no counts\n"),
    ],
)
def test_a_cell_that_ends_the_run_shows_what_it_printed(tmp_path, code, words):
    write_notebook(tmp_path / "mine.ipynb", code)
    said = sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr
    assert "code cell 1 ended the run early" in said
    assert words in said
    assert "To exit" not in said
