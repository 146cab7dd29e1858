import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from collections import Counter

import psutil
import pytest
from bs4 import BeautifulSoup
from project import BUILD, ROOT, contents, run

FRESH_NOTEBOOKS = (
    "from sirpaper.artifact import notebooks, stamps;"
    "print(sum(map(stamps.Stamps().holds, notebooks.names())))"
)


def worked_on(result):
    return set(re.findall(r"\] (\w+) +(\w+)", result.stdout))


def both_tools(name):
    return {("papermill", name), ("nbval", name)}


def test_a_build_settles_every_claim_and_makes_the_committed_figures(first_build):
    project, result = first_build
    ledger = json.loads((project.root / "build/claims.json").read_bytes())
    assert Counter(row["verdict"] for row in ledger) == {"confirmed": 16, "corrected": 4}
    assert all(row["id"] in result.stdout for row in ledger)
    assert result.stderr == ""
    made, committed = contents(project.root / "figures"), contents(ROOT / "figures")
    assert made.keys() == committed.keys()
    # Only the numbers: another machine may draw other pixels.
    assert all(made[name] == committed[name] for name in made if name.endswith(".csv"))


def test_the_report_is_self_contained_and_its_links_lead_somewhere(first_build):
    folder = first_build[0].root / "build/report"
    pages = {p.name: BeautifulSoup(p.read_text(), "html.parser") for p in folder.glob("*.html")}
    assert len(pages["index.html"].select(".ledger a[href*='#claim-']")) == 20
    for name, page in pages.items():
        assert name == "index.html" or page.select("nav a[href='index.html']")
        for tag in page.select("[src], [href]"):
            address = tag.get("src") or tag["href"]
            if address.startswith("data:") or (tag.name == "a" and address.startswith("https:")):
                continue
            file, _, anchor = address.partition("#")
            assert (folder / (file or name)).is_file(), address
            assert not anchor or pages[file or name].find(id=anchor), address


def test_only_what_is_stale_is_rebuilt_and_to_the_same_bytes(built):
    before = contents(built.root / "figures"), contents(built.root / "build/notebooks")
    assert "Everything is up to date" in built.make("all").stdout

    (built.root / "figures/figure2.pdf").unlink()
    (built.root / "notebooks/figure1.ipynb").touch()
    assert worked_on(built.make("all")) == both_tools("figure1") | both_tools("figure2")
    assert (contents(built.root / "figures"), contents(built.root / "build/notebooks")) == before

    (built.root / "build/report/index.html").unlink()
    assert not worked_on(built.make("all"))
    assert (built.root / "build/report/index.html").exists()


def test_a_failed_claim_is_named_and_changes_no_figure(built):
    built.edit("notebooks/figure3.ipynb", "alpha, 0.636,", "alpha, 0.639,")
    built.edit("notebooks/figure3.ipynb", "t_end = 30", "t_end = 20")
    before = contents(built.root / "figures")
    for _ in range(2):
        result = built.make("all")
        assert result.returncode == 1
        assert re.search(
            r"figure3: claim 'alpha'.*expected 0.639.*obtained 0.635955", result.stderr
        )
    assert contents(built.root / "figures") == before
    assert not (built.root / "build/claims.json").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_build_leaves_nothing_behind(built, number):
    built.edit("sirpaper/_drawing.py", "#0072B2", "#000000")  # would change every figure
    before = contents(built.root / "figures")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [*BUILD, "all"], cwd=built.root, start_new_session=True, **pipes
    ) as build:
        assert "/22]" in build.stdout.readline()
        build.stdout.readline()
        (os.killpg if number == signal.SIGINT else os.kill)(build.pid, number)
        assert build.communicate()[1] == "sirpaper: interrupted\n"
    for pid in psutil.pids():
        with contextlib.suppress(OSError):
            assert os.getsid(pid) != build.pid
    assert contents(built.root / "figures") == before
    assert run([sys.executable, "-c", FRESH_NOTEBOOKS], built.root).stdout == "0\n"


@pytest.mark.parametrize(
    ("code", "message"),
    [("import os; os._exit(1)", "the kernel died"), ("import sys; sys.exit(0)", "code cell 3")],
)
def test_a_notebook_that_stops_early_fails(project, code, message):
    project.edit("notebooks/figure2.ipynb", "n = lesson.drawn_steps(", f"{code}; (")
    result = project.make("accept", "figure2")
    assert result.returncode == 1
    assert message in result.stderr


def test_an_old_python_is_told_so(project):
    (project.root / "python").write_text('#!/bin/sh\necho Python 3.9.0; test "$1" = --version\n')
    (project.root / "python").chmod(0o755)
    result = run(["make", "all", "PYTHON=./python"], project.root)
    assert "needs Python 3.11 or newer, but ./python is: Python 3.9.0" in result.stderr
    assert not (project.root / ".venv-uv").exists()
