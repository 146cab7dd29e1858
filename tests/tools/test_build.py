"""`make all`: what it makes, what it remakes, and how it fails."""

import io
import json
import os
import re
import signal
from collections import Counter
from urllib.parse import unquote

import pandas
import psutil
import pytest
from bs4 import BeautifulSoup
from project import MAKE, ROOT, contents, our_figures, start, worked_on


def test_a_build_settles_every_claim_and_makes_the_committed_figures(first_build):
    project, result = first_build
    ledger = json.loads((project.root / "build/claims.json").read_bytes())
    assert Counter(row["verdict"] for row in ledger) == {"confirmed": 16, "corrected": 4}
    assert not any("Copy" in row["notebook"] for row in ledger)
    assert all(row["id"] in result.stdout for row in ledger)
    assert re.search(r"α ≈ 0.636 +0.635955\n", result.stdout)
    assert re.search(r"x\(1\) = −1.2 +−6/5\n", result.stdout)
    assert result.stdout.splitlines()[-1].split()[:3] == ["Figure", "3", "figures/figure3.pdf,"]
    assert result.stderr == ""
    made, committed = our_figures(project.root), our_figures(ROOT)
    assert made.keys() == committed.keys()
    # Only the numbers: another machine may draw other pixels.
    assert all(made[name] == committed[name] for name in made if name.endswith(".csv"))


def test_no_committed_csv_holds_rounding_noise():
    """Noise is a lone value far below both the one after it and the one before."""
    tables = {name: text for name, text in our_figures(ROOT).items() if name.endswith(".csv")}
    for name, text in tables.items():
        for heading, column in pandas.read_csv(io.BytesIO(text)).select_dtypes(float).items():
            sizes = column.dropna().abs()
            beside = pandas.concat([sizes.shift(1), sizes.shift(-1)], axis=1).min(axis=1)
            assert not ((sizes > 0) & (sizes < 1e-12 * beside)).any(), (name, heading)


def test_the_report_is_self_contained_and_its_links_lead_somewhere(first_build):
    folder = first_build[0].root / "build/report"
    pages = {p.name: BeautifulSoup(p.read_text(), "html.parser") for p in folder.glob("*.html")}
    assert len(pages["index.html"].select(".ledger a[href*='#claim-']")) == 20
    assert len(pages["index.html"].select("figure img")) == 3
    numbers = [number.text for number in pages["index.html"].select(".equations a b")]
    assert numbers == [f"({number})" for number in range(1, 22)]
    parts = [".solution", ".beside", "figure", ".ledger", ".alert"]
    assert sorted(parts, key=lambda part: pages["index.html"].select_one(part).sourceline) == parts
    for name, page in pages.items():
        assert name == "index.html" or page.select("nav a[href='index.html']")
        for tag in page.select("[src], [href]"):
            address = tag.get("src") or tag["href"]
            if address.startswith("data:") or (tag.name == "a" and address.startswith("https:")):
                continue
            file, _, anchor = address.partition("#")
            assert (folder / (file or name)).is_file(), address
            assert not anchor or pages[file or name].find(id=[anchor, unquote(anchor)]), address


def test_only_what_is_stale_is_rebuilt_and_to_the_same_bytes(built):
    folders = [built.root / name for name in ("figures", "build/notebooks", "build/report")]
    before = list(map(contents, folders))
    assert not worked_on(built.make("all"))

    with (built.root / "notebooks/figure2.ipynb").open("a") as notebook:
        notebook.write("\n")
    redone = worked_on(built.make("all"))
    assert redone == {("papermill", "figure2"), ("nbval", "figure2"), ("nbconvert", "figure2")}
    assert list(map(contents, folders)) == before


@pytest.mark.parametrize("file", ["figures/figure2.pdf", "build/report/start.html"])
def test_a_deleted_or_edited_result_is_restored(built, file):
    target = built.root / file
    before, dates = target.read_bytes(), target.stat()
    built.make("all")
    target.write_text("edited, and its date put back")
    os.utime(target, ns=(dates.st_atime_ns, dates.st_mtime_ns))
    assert not worked_on(built.make("all"))
    assert target.read_bytes() == before
    target.unlink()
    assert not worked_on(built.make("all"))
    assert target.read_bytes() == before


def test_one_notebook_with_kernels_that_start_three_seconds_late(project):
    project.add("a = 1")  # always stale, and still not run
    project.on_kernel_start("time.sleep(3)")
    (project.root / "figures/figure2.csv").unlink()
    assert worked_on(project.make("figure2")) == {("papermill", "figure2"), ("nbval", "figure2")}
    assert contents(project.root / "figures").keys() == contents(ROOT / "figures").keys()


def test_a_failed_claim_is_named_and_changes_no_figure(built):
    built.edit("notebooks/figure3.ipynb", "x_limit, 0.64,", "x_limit, 0.65,")
    built.edit("notebooks/figure3.ipynb", "continuous, eq. (2)", "another title")
    before = contents(built.root / "figures")
    for _ in range(2):
        result = built.make("all")
        assert result.returncode
        assert re.search(r"figure3: claim 'alpha'.*expected 0.65.*obtained 0.64", result.stderr)
        assert "machinery" not in result.stderr
    assert contents(built.root / "figures") == before
    assert not (built.root / "build/claims.json").exists()
    assert not (built.root / "build/report/index.html").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_build_leaves_nothing_behind(built, number):
    built.edit("sirpaper/plots/_drawing.py", "#0072B2", "#000000")  # would change every figure
    before = contents(built.root / "figures")
    built.on_kernel_start("print(os.getpid(), file=open(os.environ['STARTED'], 'a'))")
    os.mkfifo(started := built.root / "started")
    build = start([*MAKE, "all"], built.root, STARTED=str(started))
    with started.open() as pipe:  # waits for a kernel, and lets the others through
        first_kernel = int(pipe.readline())
        children = psutil.Process(build.pid).children(recursive=True)
        os.killpg(build.pid, number)
        assert "machinery" not in build.communicate()[1]
    assert build.returncode
    assert first_kernel in [child.pid for child in children]
    _, alive = psutil.wait_procs(children, timeout=20)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    assert contents(built.root / "figures") == before
    assert not (built.root / "build/claims.json").exists()
    assert "start" in built.stale()


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("import os; os._exit(1)", "machinery failed.*Kernel died"),
        ("raise OSError(28, 'No space left on device')", "machinery failed.*No space left"),
        ("import sys; sys.exit(0)", "code cell 3 ended the run early"),
    ],
)
def test_a_notebook_that_stops_early_fails_with_its_log(project, code, message):
    project.edit("notebooks/figure2.ipynb", "steps = lesson.drawn_steps(", f"{code}; (")
    result = project.make("accept", "NOTEBOOKS=figure2")
    assert result.returncode
    assert re.search(message, result.stderr)
    assert (project.root / re.search(r"The log is (.*)", result.stderr)[1]).stat().st_size


def test_a_kernel_that_dies_under_nbval_is_no_verdict(project):
    project.on_kernel_start("os._exit(1)")
    (project.root / "build/claims.json").touch()
    result = project.make("check", "NOTEBOOKS=figure2")
    assert "figure2: the machinery failed" in result.stderr
    assert "reproduce" not in result.stderr
    assert not (project.root / "build/claims.json").exists()
