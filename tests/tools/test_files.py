"""Nothing is half-written, and nothing of a user's is overwritten or deleted."""

import json
import shutil
import sys
from pathlib import Path

import pytest
from project import contents, run, sirpaper, write_notebook

from sirpaper_tools import files


@pytest.mark.parametrize("error", [OSError(28, "No space left"), KeyboardInterrupt()], ids=repr)
def test_a_failure_halfway_through_publishing_changes_nothing(tmp_path, monkeypatch, error):
    (tmp_path / "a").write_text("old")
    write = Path.write_bytes

    def write_a_part(file, content):
        write(file, content[:2] if content == b"third" else content)
        if content == b"third":
            raise error

    monkeypatch.setattr(Path, "write_bytes", write_a_part)
    with pytest.raises(type(error)):
        files.publish({tmp_path / "a": b"new", tmp_path / "b": b"new", tmp_path / "c": b"third"})
    assert contents(tmp_path) == {"a": b"old"}


def test_a_run_stops_at_a_users_file_of_the_same_name(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "a = 1")
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper/claims.json").write_text("mine")
    result = sirpaper("run", "mine.ipynb", "-o", "paper", cwd=tmp_path)
    assert "claims.json is not ours, and would be overwritten" in result.stderr
    assert contents(tmp_path / "paper") == {"claims.json": b"mine"}


def test_a_renamed_figure_leaves_no_file_of_ours_and_takes_none_of_a_users(built):
    figures = built.root / "figures"
    (figures / "sketch.png").write_text("mine")
    (figures / "peaks.csv").write_text("mine too")
    built.edit("notebooks/figure2.ipynb", 'publish(\\"figure2', 'publish(\\"peaks')
    assert built.make("accept", "NOTEBOOKS=figure2").returncode == 0
    assert "figures/peaks.csv is not ours" in built.make("all").stderr
    assert (figures / "peaks.csv").read_text() == "mine too"

    (figures / "peaks.csv").unlink()
    assert built.make("all").returncode == 0
    assert "peaks.png" in json.loads((figures / ".made.json").read_text())["figure2"]
    assert not any((figures / f"figure2.{kind}").exists() for kind in ("csv", "pdf", "png"))
    assert not (built.root / "build/report/figure2.png").exists()
    assert (figures / "sketch.png").read_text() == "mine"


def publish(project, name, *its_files):
    """The last step of `make NAME`, after a run that made these."""
    folder = project.root / "build/executed" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for file in its_files:
        (folder / file).write_text(name)
    return run([sys.executable, "-m", "sirpaper_tools.steps", "figures", name], project.root)


def test_a_figures_name_belongs_to_one_notebook(project):
    project.add("a = 1")
    figures = project.root / "figures"
    before = contents(figures)
    words = publish(project, "mine", "figure3.csv").stderr
    assert "mine publishes a figure as 'figure3', as does figure3" in words
    assert "under another name" in words
    assert contents(figures) == before

    # As the record stands after a copy of `start` was published by an earlier release.
    made = json.loads(before[".made.json"])
    (figures / ".made.json").write_text(json.dumps(made | {"mine": made["start"]}))
    assert publish(project, "mine", "own.csv").returncode == 0
    assert contents(figures).keys() == {*before, "own.csv"}


def test_a_copy_of_ours_hears_of_all_its_clashes_at_once(project):
    shutil.copy(project.root / "notebooks/figure3.ipynb", project.root / "notebooks/mine.ipynb")
    project.edit("notebooks/contents.toml", "[start]", "[mine]\n\n[start]")
    before = contents(project.root / "notebooks")
    words = project.make("accept", "NOTEBOOKS=mine").stderr
    assert "code cell 5 of mine publishes a figure as 'figure3', as does code cell 5 of" in words
    assert "code cell 7 of mine settles the claim 'figure3'" in words
    assert "code cell 16 of mine settles the claim 'alpha'" in words
    assert contents(project.root / "notebooks") == before


def test_two_mended_copies_are_told_to_be_accepted_together(project):
    for name in ("mine", "hers"):
        shutil.copy(
            project.root / "notebooks/start.ipynb", project.root / f"notebooks/{name}.ipynb"
        )
        project.edit("notebooks/contents.toml", "[start]", f"[{name}]\n\n[start]")
        project.edit(f"notebooks/{name}.ipynb", r"publish(\"start", rf"publish(\"{name}")
    words = project.make("accept", "NOTEBOOKS=mine").stderr
    assert "name them all in one `make accept`" in words
    assert project.make("accept", "NOTEBOOKS=mine hers").returncode == 0


def test_making_one_notebook_says_when_it_removes_the_front_page(built):
    assert "brings them back" not in built.make("figure2").stdout
    built.edit("notebooks/figure2.ipynb", "What to notice", "What to see")
    assert "are removed. `make all` brings them back" in built.make("figure2").stdout
    assert not (built.root / "build/report/index.html").exists()


def test_a_renamed_notebook_frees_its_figures_names(project):
    mine = project.add("a = 1")
    assert publish(project, "mine", "own.csv").returncode == 0
    mine.rename(mine.with_name("hers.ipynb"))
    project.edit("notebooks/contents.toml", "[mine]", "[hers]")
    assert publish(project, "hers", "own.csv").returncode == 0
    assert (project.root / "figures/own.csv").read_text() == "hers"


def test_clean_removes_only_what_the_build_made(built):
    for folder in ("build/mine", "dist"):
        (built.root / folder).mkdir()
    assert built.make("clean").returncode == 0
    assert [each.name for each in (built.root / "build").iterdir()] == ["mine"]
    assert (built.root / "dist").exists()
