"""Nothing is half-written, and nothing of a user's is overwritten or deleted."""

import json
from pathlib import Path

import pytest
from project import contents, sirpaper, write_notebook

from sirpaper.artifact import files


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
    assert not list(figures.glob("figure2.*"))
    assert not (built.root / "build/report/figure2.png").exists()
    assert (figures / "sketch.png").read_text() == "mine"


def test_clean_removes_only_what_the_build_made(built):
    for folder in ("build/mine", "dist"):
        (built.root / folder).mkdir()
    assert built.make("clean").returncode == 0
    assert [each.name for each in (built.root / "build").iterdir()] == ["mine"]
    assert (built.root / "dist").exists()
