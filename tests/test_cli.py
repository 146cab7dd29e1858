import csv
import json
import sys
import zipfile

import pytest
from project import ROOT, contents, run, sirpaper

from sirpaper import Model, nsfd
from sirpaper.artifact import cli, notebooks


def verdicts(folder):
    return {row["id"]: row["verdict"] for row in json.loads((folder / "claims.json").read_bytes())}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("figure3 -p c 0,3", "c = '0,3' has a comma"),
        ("figure3 -p tend 5", "no parameter 'tend'. Did you mean 't_end'?"),
        ("figure3 -p c -1e-3", "c must be 0 or more"),
        ("figure3 -p b nan", "b must be finite"),
        ("figure3 -p b 1e999", "b must be finite"),
        ("figure3 -p b 1/0", "b must be a number"),
        ("figure3 -p h 0", "h must be above 0"),
        ("figure3 -p h 1e-6", "h = 1e-06 ask for 30,000,000 steps"),
        ("figure3 -p x0 0 -p y0 0", "the population is empty"),
        ("figure3 -p c 1 -p c 2", "c is given twice"),
        ("figure2 -p c_values 0,1", "c_values = '0,1' could hold decimal commas"),
        ("figure2 -p c_values [0.1,-1]", "c_values must be 0 or more"),
        ("varying_rates -p strength 80", "strength must be at most 1"),
        ("explore -p schemes heun", "schemes must be one of"),
        ("outbreak -p data none.csv", "data names 'none.csv', which does not exist"),
        ("outbreak -p data file", "population must be given"),
        ("outbreak -p infected cases", "data names no file"),
        ("figur3", "Did you mean 'figure3'?"),
        ("figure3 --out file/results", "file is a file"),
    ],
)
def test_refusals_take_one_line_and_write_nothing(
    arguments, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    assert cli.main(["run", *arguments.split()]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert list(contents(tmp_path)) == ["file"]


def test_a_run_cannot_write_into_a_checkout(project, capsys):
    for checkout in (ROOT, project.root):
        assert cli.main(["run", "figure3", "--out", str(checkout)]) == 1
    own, other = capsys.readouterr().err.splitlines()
    assert "paper's own files" in own
    assert "would be overwritten" in other


def test_list_shows_the_defaults(capsys):
    assert cli.main(["list"]) == 0
    assert "c_values = [0.05, 0.1, 0.2]" in capsys.readouterr().out


def test_own_parameters_and_a_second_run_into_the_same_folder(tmp_path):
    for arguments in ("figure3 -p c 9/10 -p x0 800 -p y0 200", "figure2 -p c_values 0.3,1e-3"):
        result = sirpaper("run", *arguments.split(), "--out", "my {own}", cwd=tmp_path)
        assert (result.returncode, result.stderr) == (0, "")
    out = tmp_path / "my {own}"
    assert verdicts(out) == {
        "figure2": "confirmed",
        "figure3": "confirmed",
        "alpha": "not applicable",
    }
    *_, last = csv.DictReader((out / "figures/figure3.csv").read_text().splitlines())
    x = nsfd.iterate(Model(0.3, 0.9, 800, 200), 0.05, 600).x[-1]
    assert (last["t"], last["x_discrete"]) == ("30", f"{x:.8g}")


@pytest.mark.parametrize(
    "arguments",
    [
        "-p b 1/3 -p c 1/3 -p x0 990 -p y0 10 -p z0 50",
        "figure1 figure3 counterexample varying_rates explore -p c 0 -p b 2 -p x0 1 -p y0 1",
    ],
)
def test_the_notebooks_hold_with_other_values(arguments, tmp_path):
    result = sirpaper("run", *arguments.split(), cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    for notebook in contents(tmp_path / "sirpaper-out/notebooks").values():
        assert b'"stderr"' not in notebook


def test_a_researchers_file(tmp_path):
    path = nsfd.iterate(Model(0.6, 0.2, 4990, 10), 1, 40)
    rows = "".join(
        f"{t:g};{y!r};{z!r}\n"
        for t, y, z in zip(path.t, path.y.tolist(), path.z.tolist(), strict=True)
    )
    (tmp_path / "$a$<i>.csv").write_text("day;$\\x$<script>;no\n" + rows)
    command = ["run", "outbreak", "-p", "data", "$a$<i>.csv", "-p", "population", "5000"]
    command += ["-p", "time", "day", "-p", "infected", "$\\x$<script>", "-p", "h", "1"]
    figures = tmp_path / "sirpaper-out/figures"

    result = sirpaper(*command, "-p", "removed", "no", cwd=tmp_path)
    assert "b = 0.6, 95%" in result.stdout, result.stderr
    assert "0,0.6,0.2,3\n" in (figures / "outbreak_rates.csv").read_text()
    for page in (tmp_path / "sirpaper-out/report").glob("*.html"):
        assert "$a$&lt;i&gt;.csv" in page.read_text()
        assert "$<i>" not in page.read_text()
        assert "$<script>" not in page.read_text()

    before = contents(figures)
    result = sirpaper(*command, "-p", "removed", "dead", cwd=tmp_path)
    (line,) = result.stderr.splitlines()
    assert "there is no column 'dead'" in line
    assert contents(figures) == before

    assert sirpaper(*command, cwd=tmp_path).returncode == 0
    assert sorted(contents(figures)) == ["outbreak.csv", "outbreak.pdf", "outbreak.png"]


def test_plain_papermill(tmp_path):
    command = [sys.executable, "-m", "papermill", notebooks.path("figure3"), "out.ipynb", "-p"]
    assert run([*command, "c", "1/3"], tmp_path).returncode == 0
    assert list(contents(tmp_path)) == ["out.ipynb"]
    assert "c = 0.333333" in (tmp_path / "out.ipynb").read_text()
    misspelt = run([*command, "cc", "0.9"], tmp_path)
    assert misspelt.returncode == 1
    assert "Did you mean 'c'?" in misspelt.stderr


def test_plain_papermill_refuses_a_column_without_a_file(tmp_path):
    command = [sys.executable, "-m", "papermill", notebooks.path("outbreak"), "out.ipynb"]
    result = run([*command, "-p", "removed", "deaths"], tmp_path)
    assert result.returncode == 1
    assert "data names no file" in result.stderr


def test_the_wheel_runs_away_from_the_checkout(tmp_path):
    built = run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], ROOT)
    assert built.returncode == 0, built.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # Also the way of starting kernels that systems without a safe fork take.
    program = (
        "from sirpaper.artifact import cli, notebooks, pool; pool.START_METHOD = 'spawn';"
        "print(notebooks.FOLDER); raise SystemExit(cli.main(['run', 'figure2']))"
    )
    result = run([sys.executable, "-c", program], tmp_path, PYTHONPATH=str(tmp_path / "site"))
    assert result.stdout.startswith(str(tmp_path / "site/sirpaper/notebooks")), result.stderr
    assert verdicts(tmp_path / "sirpaper-out") == {"figure2": "confirmed"}
