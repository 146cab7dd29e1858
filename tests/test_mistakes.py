"""An everyday mistake is named with its kind and its place."""

import re

import pytest
from project import sirpaper, write_notebook

MISTAKES = {
    "x: int = 1\nassert x == 2": "AssertionError in code cell 3\n",
    "float('n/a')": "ValueError in code cell 3: could not convert string to float: 'n/a'\n",
    "import sirpaper\nsirpaper.Model(-1, 1, 1, 1)": "ValueError in code cell 3: b must be 0 or",
    "raise OSError('no such folder')": "OSError in code cell 3: no such folder\n",
    "print((1, 2)": "SyntaxError in code cell 3: ",
}


@pytest.mark.parametrize("code", MISTAKES)
def test_under_papermill(tmp_path, code):
    write_notebook(tmp_path / "mine.ipynb", "a = 1", "", code)
    words = sirpaper("run", "mine.ipynb", "-p", "a=2", cwd=tmp_path).stderr
    assert words.startswith(f"sirpaper: mine: {MISTAKES[code]}")


def test_a_group_of_errors_is_not_blamed_on_the_machinery(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "raise ExceptionGroup('jobs', [KeyError()])")
    assert (
        "ExceptionGroup in code cell 1: jobs" in sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr
    )


CHAINED = "try:\n    1 / 0\nexcept Exception:\n    raise RuntimeError('first\\nHint: second')"
UNDER_NBVAL = {
    **{code: words for code, words in MISTAKES.items() if not words.startswith("ValueError")},
    CHAINED: "RuntimeError in code cell 3: first\n",
}


@pytest.mark.parametrize("code", UNDER_NBVAL)
def test_under_nbval(project, code):
    project.take_as_accepted(project.add("a = 1", "", code))
    assert f"mine: {UNDER_NBVAL[code]}" in project.make("check", "NOTEBOOKS=mine").stderr


def test_in_our_notebook_only_a_refusal_goes_without_its_cell(project, tmp_path):
    words = sirpaper("run", "schemes", "-p", "b=0", cwd=tmp_path).stderr
    assert (
        words == "sirpaper: schemes: b must be above 0 here, as the paper assumes in (6); got 0\n"
    )
    project.edit("notebooks/figure2.ipynb", "steps = lesson.drawn_steps(", "float('n/a'); (")
    words = project.make("accept", "NOTEBOOKS=figure2").stderr
    assert "figure2: ValueError in code cell 3: could not convert" in words


@pytest.mark.parametrize("line", [b"[my own]\n", b"# \xe9\n"])
def test_contents_that_are_not_toml(project, line):
    file = project.root / "notebooks/contents.toml"
    file.write_bytes(file.read_bytes() + line)
    message = r"contents.toml is not valid TOML: .*\n"
    for result in (project.make("all"), project.make("mine"), sirpaper("list", cwd=project.root)):
        assert result.returncode
        assert re.fullmatch(f".*{message}", result.stderr)
