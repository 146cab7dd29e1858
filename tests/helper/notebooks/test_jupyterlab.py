"""The notebooks in a real JupyterLab, as a student uses them."""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from importlib.util import find_spec

import pytest
from playwright.sync_api import expect
from project import ROOT, environment

pytestmark = pytest.mark.xdist_group("lab")  # in one worker, so that one server is started

PATIENCE = 180  # seconds
CELLS = "jupyterapp.shell.currentWidget.model.sharedModel.cells"
IS_READY = """() => window.jupyterapp?.shell.currentWidget?.sessionContext
    ?.session?.kernel?.status === "idle" """


def python_with_jupyterlab():
    if find_spec("jupyterlab"):
        return sys.executable
    for ready in ROOT.glob(".venv-lab*/ready-lab-*"):
        return ready.with_name("bin") / "python"
    pytest.skip("nothing was tried in JupyterLab: `make lab` installs it")


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    """A server on a copy of the notebooks, with none of the user's settings."""
    python, home = python_with_jupyterlab(), tmp_path_factory.mktemp("lab")
    shutil.copytree(ROOT / "notebooks", home / "notebooks")
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    token = secrets.token_hex()
    settings = dict.fromkeys(folders, str(home)) | {"JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
    command = [python, "-m", "jupyterlab", "notebooks", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port=0", "--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]  # no network
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (home / "log").open("wb") as log:
        options = {"stdout": log, "stderr": log, "start_new_session": True}
        server = subprocess.Popen(command, cwd=home, env=environment(**settings), **options)
    try:
        deadline = time.monotonic() + PATIENCE
        while b"is running at" not in (home / "log").read_bytes():
            assert server.poll() is None and time.monotonic() < deadline, (home / "log").read_text()
            time.sleep(0.2)
        (about,) = home.glob("jpserver-*.json")
        port = json.loads(about.read_bytes())["port"]
        yield f"http://127.0.0.1:{port}/doc/tree/{{}}.ipynb?reset&token={token}"
    finally:
        os.killpg(server.pid, signal.SIGTERM)
        server.wait()


class Notebook:
    def __init__(self, page):
        self.page = page
        self.defaults = page.evaluate(f"{CELLS}[1].getSource()")

    def run_all(self, *lines):
        """With these lines added to the parameters cell. Give each cell's outputs."""
        source = "\n".join([self.defaults, *lines])
        self.page.evaluate(f"(source) => {CELLS}[1].setSource(source)", source)
        self.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').catch(() => 0)")
        self.page.wait_for_function(f"{CELLS}.every((cell) => cell.executionState !== 'running')")
        self.page.wait_for_function(IS_READY)
        return self.page.evaluate(f"{CELLS}.map((cell) => cell.getOutputs?.() ?? [])")


@pytest.fixture
def visit(browser, address):
    with browser.new_context(viewport={"width": 1280, "height": 2400}) as context:

        def visit(name):
            page = context.new_page()
            page.set_default_timeout(1000 * PATIENCE)
            page.goto(address.format(name))
            page.wait_for_function(IS_READY)
            return Notebook(page)

        yield visit


@pytest.mark.parametrize(
    ("name", "slips"),
    [
        (
            "figure3",
            {"h = 0,05": "SyntaxError", "x0 = 49 999": "SyntaxError", "b = B0": "NameError"},
        ),
        ("outbreak", {"c = -0.5": "ValueError"}),
    ],
)
def test_run_all_stops_at_a_slip_and_shows_no_old_result(visit, name, slips):
    notebook = visit(name)
    assert "✓" in str(notebook.run_all())
    for slip, kind in slips.items():
        shown = [output for outputs in notebook.run_all(slip) for output in outputs]
        assert [output.get("ename") for output in shown] == [kind]
    assert "✓" in str(notebook.run_all())


def test_a_refusal_costs_no_variable(visit):
    notebook = visit("figure1")
    notebook.run_all("results = [1]")
    assert "b must be 0 or more" in str(
        notebook.run_all("results = results + [Model(-1, 1, 1, 1)]")
    )
    assert notebook.run_all("print(results)")[1][0]["text"].strip() == "[1]"


def test_the_sliders_keep_head_counts(visit):
    notebook = visit("explore")
    notebook.run_all("x0 = 49999", "y0 = 1")
    panel, patience = notebook.page.locator(".widget-output"), {"timeout": 1000 * PATIENCE}
    expect(panel).to_contain_text("(0; 0; 50,000)", **patience)
    box = notebook.page.locator(".widget-text input").nth(1)
    box.fill("0.6")
    box.press("Enter")
    expect(panel).to_contain_text("(49,994.4; 0; 5.6)", **patience)
    expect(panel).to_contain_text("c = 0.6\nx0 = 49999\ny0 = 1\n", **patience)
