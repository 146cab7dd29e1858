import contextlib
import csv
import html
import os
import re
import signal
import sys
import time
import zipfile

import papermill
import psutil
import pytest
from project import ROOT, contents, run, sirpaper, start, tag, verdicts, write_notebook

from sirpaper import Model, nsfd
from sirpaper_tools import catalogue, cli, notebooks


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
        ("figure3 -p c 1 -p c 2", "one run for each value"),
        ("figure2 -p c_values 1 -p c_values 2", "several values, give one list"),
        ("figure2 -p c_values 0,1", "c_values = '0,1' could hold decimal commas"),
        ("figure2 -p c_values [0.1,-1]", "c_values must be 0 or more"),
        ("varying_rates -p strength 80", "strength must be at most 1"),
        ("explore -p schemes heun", "schemes must be one of"),
        ("outbreak -p data none.csv -p population 9", "'none.csv' does not exist"),
        ("outbreak -p data file", "population must be given"),
        ("outbreak -p infected cases", "data names no file"),
        ("outbreak -p data file -p population 9 -p where Iceland", "like Country=Iceland"),
        ("figure3 -p c", "-p c has no value"),
        ("figure3 -f file", "must hold lines such as"),
        ("talk/figure3.ipynb", "there is no file 'talk/figure3.ipynb'"),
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
    assert cli.main(["list", "figure3"]) == 0
    assert re.search(r"c = 0.6 +removal rate", capsys.readouterr().out)


def test_the_bare_command_helps(tmp_path):
    assert "examples:\n  sirpaper list figure3" in sirpaper(cwd=tmp_path).stdout
    assert re.fullmatch(r"sirpaper \d\S+\n", sirpaper("--version", cwd=tmp_path).stdout)


def test_a_file_of_ones_own_with_every_way_to_set_a_parameter(tmp_path):
    (tmp_path / "talk {1}").mkdir()
    write_notebook(
        tmp_path / "talk {1}/figure3.ipynb",
        "b = 1 / 3\nc = 1\nh = 1\nwhere = None\nrepeats = 1",
        "from sirpaper import lesson\nlesson.Parameters(c=c, h=h, where=where)",
        "print('mine', c, h, where, repeats + 1)",
    )
    (tmp_path / "p.yaml").write_text("c: 5\nh: 1e-3\nwhere: {code: NO}\n")
    options = ["-f", "p.yaml", "-p", "c=0.9", "-p", "repeats", "2", "-o", "out"]
    result = sirpaper("run", "talk {1}/figure3.ipynb", *options, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    page = (tmp_path / "out/report/figure3.html").read_text()
    assert "mine 0.9 0.001 {'code': 'NO'} 3" in html.unescape(page)
    assert "Figures:" not in result.stdout
    assert not (tmp_path / "out/figures").exists()


def test_a_kernels_noise_on_its_way_out_stays_off_the_terminal(tmp_path):
    noisy = "import atexit, os; atexit.register(os.write, 2, b'noise')"
    write_notebook(tmp_path / "noisy.ipynb", noisy)
    result = sirpaper("run", "noisy.ipynb", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")


def test_ctrl_c_and_a_dead_kernel_write_nothing(tmp_path):
    write_notebook(tmp_path / "dies.ipynb", "import os; os.write(2, b'last words'); os._exit(1)")
    result = sirpaper("run", "dies.ipynb", cwd=tmp_path, TMPDIR=str(tmp_path))
    assert re.search(r"machinery failed.*Kernel died.*\n  The log is", result.stderr)
    (log,) = tmp_path.glob("*.log")
    assert "last words" in log.read_text()

    os.mkfifo(tmp_path / "started")
    write_notebook(tmp_path / "waits.ipynb", "open('started', 'w').close()\nwhile True: pass")
    command = [sys.executable, "-m", "sirpaper", "run", "waits.ipynb"]
    with start(command, tmp_path) as process:
        (tmp_path / "started").read_text()
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == "sirpaper: interrupted\n"
    assert len(children) == 2 and not any(child.is_running() for child in children)
    assert not (tmp_path / "sirpaper-out").exists()


STARVED = """import os, signal, subprocess, time
def starve(*_, papermill=os.getppid()):
    os.kill(papermill, signal.SIGINT)
    os.kill(os.getpid(), signal.SIGSTOP)
signal.signal(signal.SIGINT, starve)
worker = subprocess.Popen(['sleep', '300'])
open('started', 'w').close()
while True:
    time.sleep(0.01)"""


def test_ctrl_c_leaves_no_worker_even_if_it_cuts_the_shutdown_short(tmp_path):
    """As on a busy machine, papermill's second Ctrl-C comes late, and the kernel gets no turn."""
    os.mkfifo(tmp_path / "started")
    write_notebook(tmp_path / "waits.ipynb", STARVED)
    with start([sys.executable, "-m", "sirpaper", "run", "waits.ipynb"], tmp_path) as process:
        (tmp_path / "started").read_text()
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == "sirpaper: interrupted\n"
    assert len(children) == 3
    deadline = time.monotonic() + 60  # a killed process needs a turn too
    while any(map(is_at_work, children)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not any(map(is_at_work, children))


def is_at_work(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE  # in a container, nobody may collect it
    return False


def test_own_parameters_and_a_second_run_into_the_same_folder(tmp_path):
    for arguments in (
        "figure3 -p c 9/10 -p x0 800 -p y0 200",
        "figure2 -p c_values 0.3,1e-3 --format svg",
    ):
        result = sirpaper("run", *arguments.split(), "--out", "my {own}", cwd=tmp_path)
        assert (result.returncode, result.stderr) == (0, "")
        assert "computed here" not in result.stdout  # nothing is held against the paper
    out = tmp_path / "my {own}"
    assert verdicts(out) == {
        "figure2": "confirmed",
        "figure3": "confirmed",
        "alpha": "not applicable",
    }
    assert b"<svg" in (out / "figures/figure2.svg").read_bytes()
    *_, last = csv.DictReader((out / "figures/figure3.csv").read_text().splitlines())
    x = nsfd.iterate(Model(0.3, 0.9, 800, 200), 0.05, 600).x[-1]
    assert (last["t"], last["x_discrete"]) == ("30", f"{x:.8g}")


def test_an_executed_notebook_keeps_its_values_under_new_ones(tmp_path):
    def values(source, out, *options):
        result = sirpaper("run", source, "-o", out, *options, cwd=tmp_path)
        assert (result.returncode, result.stderr) == (0, "")
        assert "computed here" not in result.stdout and "With c = 9/10" in result.stdout
        assert "c = 9/10" in (tmp_path / out / "report/index.html").read_text()
        executed = notebooks.load(tmp_path / out / "notebooks/figure3.ipynb")
        assert "R₀ = 0.333333" in str(notebooks.summary(executed))
        return executed["metadata"]["sirpaper"]["parameters"]

    values("figure3", "first", "-p", "c=9/10", "-p", "h=2")
    assert values("first/notebooks/figure3.ipynb", "second") == {"c": "9/10", "h": 2}
    assert values("second/notebooks/figure3.ipynb", "second", "-p", "h=1") == {"c": "9/10", "h": 1}


def test_a_users_executed_notebook_keeps_its_values_under_new_ones(tmp_path):
    injected = "# Parameters\na = [\n    1,\n    2,\n]\nb = 'no'\nc = {1, 4}"
    write_notebook(
        file := tmp_path / "mine.ipynb", "a = 0\nb = 0\nc = 0", injected, "print(a, b, c)"
    )
    tag(file, 1, "injected-parameters")
    tag(file, 2, "summary")
    assert "lose the injected c = {1, 4}" in sirpaper("run", file, "-p", "b=1", cwd=tmp_path).stderr
    assert "[1, 2] no {1, 4}" in sirpaper("run", file, cwd=tmp_path).stdout
    assert "[1, 2] no 7" in sirpaper("run", file, "-p", "c=7", cwd=tmp_path).stdout
    (tmp_path / "new.yaml").write_text("a: null\nc: 7")
    assert "None no 7" in sirpaper("run", file, "-f", "new.yaml", cwd=tmp_path).stdout


def test_a_researchers_file(tmp_path):
    path = nsfd.iterate(Model(0.6, 0.2, 4990, 10), 1, 40)
    rows = "".join(
        f"{t:g};{y!r};{z!r}\n"
        for t, y, z in zip(path.t, path.y.tolist(), path.z.tolist(), strict=True)
    )
    (tmp_path / "$a$<i>.csv").write_text("day;$\\x$<script>;no\n" + rows)
    command = ["run", "outbreak", "-p", "data", "$a$<i>.csv", "-p", "population", "5000"]
    command += ["-p", "time", "day", "-p", "infected", "$\\x$<script>", "-p", "h", "1"]
    command += ["-p", "counting", "active"]
    figures = tmp_path / "sirpaper-out/figures"

    result = sirpaper(*command, "-p", "removed", "no", cwd=tmp_path)
    assert "b = 0.6, 95%" in result.stdout, result.stderr
    assert "\n0,0.6,0.2," in (figures / "outbreak_rates.csv").read_text()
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


@pytest.mark.parametrize("name", list(filter(catalogue.pinned, notebooks.NAMES)))
def test_papermill_lists_every_parameter_with_its_meaning(name):
    listed = papermill.inspect_notebook(notebooks.path(name))
    assert list(listed) == list(notebooks.assigned(notebooks.load(notebooks.path(name))))
    assert all(parameter["help"] for parameter in listed.values())


def test_plain_papermill(tmp_path):
    command = [sys.executable, "-m", "papermill", notebooks.path("figure3"), "out.ipynb", "-p"]
    result = run([*command, "c", "1/3", "-p", "x0", "990"], tmp_path)
    assert result.returncode == 0
    assert "unknown parameter" not in result.stderr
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
    program = (
        "from sirpaper_tools import cli, notebooks;"
        "print(notebooks.FOLDER); raise SystemExit(cli.main(['run', 'figure2', 'outbreak']))"
    )
    result = run([sys.executable, "-c", program], tmp_path, PYTHONPATH=str(tmp_path / "site"))
    assert result.stdout.startswith(str(tmp_path / "site/sirpaper_tools/notebooks")), result.stderr
    assert verdicts(tmp_path / "sirpaper-out") == {"figure2": "confirmed"}


@pytest.fixture
def split(tmp_path, monkeypatch):
    """A notebook whose parameters cell was split, so that both halves have the tag."""
    monkeypatch.chdir(tmp_path)
    file = tmp_path / "split.ipynb"
    write_notebook(file, "b = 1", "c = 2\nif c:\n    b = 2", "print(b, c)")
    tag(file, 1, "parameters")
    tag(file, 2, "summary")
    return file


@pytest.mark.parametrize("option", [["-p", "c=9"], ["-f", "p.yaml"], ["-p", "b=9"]])
def test_a_split_cell_takes_no_parameter(split, option, capsys):
    split.with_name("p.yaml").write_text("c: 9")
    assert cli.main(["run", "split.ipynb", *option]) == 1
    assert "keep the tag on only one" in capsys.readouterr().err
    assert not split.with_name("sirpaper-out").exists()


def test_a_split_cell_runs_with_no_parameter_and_takes_them_once_merged(split):
    assert "2 2" in sirpaper("run", split, cwd=split.parent).stdout
    write_notebook(split, "b = 1\nc = 2", "print(b, c)")
    tag(split, 1, "summary")
    assert "1 9" in sirpaper("run", split, "-p", "c=9", cwd=split.parent).stdout
