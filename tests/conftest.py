import os
import shutil
from pathlib import Path

import matplotlib as mpl
import pandas
import pytest
from counts import CASES
from hypothesis import settings
from playwright.sync_api import sync_playwright
from project import ROOT, Project, our_figures
from running import STORED, execute

from sirpaper import outbreak

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "first_build" in item.fixturenames:  # in one worker, so that it is built once
            item.add_marker(pytest.mark.xdist_group("built"))


@pytest.fixture
def project(tmp_path):
    """A copy of the checkout that has never been built."""
    project = Project.copy_of(ROOT, tmp_path / "a checkout")
    # A ready list of fonts saves time. `first_build` has none.
    fonts = project.root / "build/matplotlib"
    fonts.mkdir(parents=True)
    for file in Path(mpl.get_cachedir()).glob("fontlist-*.json"):
        shutil.copy(file, fonts)
    return project


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    """A full build from no figures, with a user's settings and strays that must change nothing."""
    folder = tmp_path_factory.mktemp("first")
    project = Project.copy_of(ROOT, folder / "my [1] checkout")
    for file in our_figures(project.root):
        (project.root / "figures" / file).unlink()
    for stray in ("my sketch.csv", ".DS_Store"):
        (project.root / "figures" / stray).write_text("not ours")
    (project.root / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 30\nnonsense: 1\n")
    startup = folder / "ipython/profile_default/startup"
    startup.mkdir(parents=True)
    (startup / "00.py").write_text("import os; os._exit(1)")
    kernel = folder / "jupyter/kernels/python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text('{"argv": ["false"], "display_name": "x", "language": "x"}')
    (project.root / "notebooks/Untitled.ipynb").write_text("{}")
    shutil.copy(ROOT / "notebooks/figure3.ipynb", project.root / "notebooks/figure3-Copy1.ipynb")
    (folder / "jupyter/jupyter_nbconvert_config.py").write_text("import os; os._exit(1)")
    long_name = folder / ("é" * 60)  # too long for a socket
    long_name.mkdir()
    result = project.make(
        "all",
        IPYTHONDIR=str(folder / "ipython"),
        JUPYTER_PATH=str(folder / "jupyter"),
        JUPYTER_CONFIG_DIR=str(folder / "jupyter"),
        PYTEST_ADDOPTS="--no-such-option",
        TMPDIR=str(long_name),
        PYTHONSTARTUP=str(startup / "00.py"),
        XDG_CACHE_HOME=str(startup / "00.py"),  # a file, so that matplotlib cannot use it
        MPLBACKEND="no such backend",
    )
    assert result.returncode == 0, result.stderr
    return project, result


@pytest.fixture
def built(first_build, tmp_path):
    """A copy of that build, up to date."""
    return Project.copy_of(first_build[0].root, tmp_path / "a checkout", "build")


@pytest.fixture(scope="module")
def browser():
    found = [path for name in BROWSERS if (path := shutil.which(name))]
    if not found:
        missing = pytest.fail if os.environ.get("SIRPAPER_REQUIRE_BROWSER") else pytest.skip
        missing("nothing was tried in a browser: there is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found[0])


@pytest.fixture
def read(tmp_path):
    """`outbreak.read` on a file with this content."""

    def read(content, *columns, **options):
        file = tmp_path / "counts.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return outbreak.read(file, *columns, **options)

    return read


@pytest.fixture
def notebook(tmp_path, monkeypatch, capsys):
    """All that `outbreak` says, and its two CSV files."""

    def notebook(file, **parameters):
        monkeypatch.setenv("SIRPAPER_FIGURES", str(tmp_path))
        ran = execute(STORED["outbreak"], data=CASES / file, **parameters)
        tables = {file.stem: pandas.read_csv(file) for file in tmp_path.glob("*.csv")}
        return capsys.readouterr().out + "\n".join(ran.shown), tables

    return notebook
