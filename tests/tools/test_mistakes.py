"""An everyday mistake is named with its kind and its place."""

import re

import pytest
from project import sirpaper, tag, write_notebook

MISTAKES = {
    "x: int = 1\nassert x == 2": "AssertionError in code cell 3\n",
    "print((1, 2)": "SyntaxError in code cell 3: ",
}
CHAINED = "try:\n    1 / 0\nexcept Exception:\n    raise RuntimeError('first\\nHint: second')"
UNDER_NBVAL = MISTAKES | {CHAINED: "RuntimeError in code cell 3: first\n"}
UNDER_PAPERMILL = MISTAKES | {
    "import sirpaper\nsirpaper.Model(-1, 1, 1, 1)": "ValueError in code cell 3: b must be 0 or",
    "raise ExceptionGroup('jobs', [KeyError()])": "code cell 3 ended the run early. It printed:",
}


@pytest.mark.parametrize("code", UNDER_PAPERMILL)
def test_a_mistake_under_papermill_is_named_with_its_cell(tmp_path, code):
    write_notebook(tmp_path / "mine.ipynb", "a = 1", "", code)
    words = sirpaper("run", "mine.ipynb", "-p", "a=2", cwd=tmp_path).stderr
    assert words.startswith(f"sirpaper: mine: {UNDER_PAPERMILL[code]}")


@pytest.mark.parametrize("code", UNDER_NBVAL)
def test_a_mistake_under_nbval_is_named_with_its_cell(project, code):
    project.take_as_accepted(project.add("a = 1", "", code))
    assert f"mine: {UNDER_NBVAL[code]}" in project.make("check", "NOTEBOOKS=mine").stderr


def test_a_missing_module_and_a_tag_that_papermill_ignores_get_their_hints(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "import absent_module")
    words = sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr
    assert re.search("absent_module'\n  .*(Install the package|`dependencies`)", words)
    write_notebook(tmp_path / "mine.ipynb", "1 / 0")
    tag(tmp_path / "mine.ipynb", 0, "raises-exception")
    words = sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr
    assert re.search("ZeroDivisionError.*\n  papermill ignores the tag raises-exception", words)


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
