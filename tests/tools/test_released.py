"""What users stored with an earlier release is still read and extended."""

import json
import shutil

from project import ROOT, contents, sirpaper, verdicts, write_notebook

RELEASED = ROOT / "tests/released"


def test_a_released_folder_takes_its_own_notebook_again(tmp_path):
    out = shutil.copytree(RELEASED / "results", tmp_path / "out")
    result = sirpaper("run", "counterexample", "--out", out, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert (out / "figures/counterexample.csv").read_text().splitlines()[-1].startswith("8,")


def test_a_released_folder_is_extended(tmp_path):
    out = shutil.copytree(RELEASED / "results", tmp_path / "out")
    shutil.copy(
        out / "notebooks/counterexample.ipynb", out / "notebooks/counterexample-Copy1.ipynb"
    )
    result = sirpaper("run", "figure2", "-p", "b", "0.4", "--out", out, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")

    assert verdicts(out) == verdicts(RELEASED / "results") | {"figure2": "confirmed"}
    assert contents(RELEASED / "results/figures").items() < contents(out / "figures").items()
    notebook = "notebooks/counterexample.ipynb"
    assert (out / notebook).read_bytes() == (RELEASED / "results" / notebook).read_bytes()
    old_rows = json.loads((RELEASED / "results/claims.json").read_bytes())
    for old, new in zip(old_rows, json.loads((out / "claims.json").read_bytes()), strict=False):
        assert old.keys() <= new.keys()
        assert old["checks"] == new["checks"]
    assert "t_end = 4" in (out / "report/index.html").read_text()
    assert 'id="claim-proposition1"' in (out / "report/counterexample.html").read_text()


def test_a_save_into_a_released_folder_during_the_run_is_not_overwritten(tmp_path):
    out = shutil.copytree(RELEASED / "results", tmp_path / "out")
    write_notebook(tmp_path / "mine.ipynb", "open('out/claims.json', 'a').write('remark')")
    result = sirpaper("run", "mine.ipynb", "--out", out, cwd=tmp_path)
    assert "claims.json has been edited" in result.stderr
    assert (out / "claims.json").read_text().endswith("remark")
