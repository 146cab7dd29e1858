"""What a reader does to a notebook in Jupyter never reaches figures/, nor breaks the kernel."""

import json
import re
import sys

import pytest
from jupyter_client.manager import run_kernel
from project import ROOT, contents, run, write_notebook


def assert_ways_on(result, name):
    assert result.returncode
    assert 0 < result.stderr.index(f"cp -i notebooks/{name}.ipynb") < result.stderr.index("git ")
    assert f"git restore notebooks/{name}.ipynb" in result.stderr
    assert f"make accept NOTEBOOKS={name}" in result.stderr
    assert len(result.stderr.splitlines()) < 12


def run_and_save(project, name):
    command = [
        sys.executable,
        "-m",
        "nbconvert",
        "--execute",
        "--inplace",
        f"notebooks/{name}.ipynb",
    ]
    assert run(command, project.root).returncode == 0


def test_a_saved_experiment_never_becomes_the_papers_figure(built):
    before = contents(built.root / "figures")
    built.edit("notebooks/figure2.ipynb", "b = 0.3  #", "b = 0.9  #")
    run_and_save(built, "figure2")
    assert_ways_on(built.make("all"), "figure2")
    assert contents(built.root / "figures") == before

    assert "the paper's values replace b = 0.9" in built.make("accept", "NOTEBOOKS=figure2").stdout
    assert built.make("all").returncode == 0
    assert contents(built.root / "figures") == before


def test_an_experiment_outside_the_parameters_cell_never_becomes_the_papers_figure(project):
    project.edit("notebooks/figure2.ipynb", "Model(given.b,", "Model(0.9,")
    run_and_save(project, "figure2")
    assert_ways_on(project.make("figure2"), "figure2")
    assert contents(project.root / "figures") == contents(ROOT / "figures")

    project.edit("notebooks/figure2.ipynb", "b = 0.3  #", "b: float = 0.9  #")
    assert "only the paper's values" in project.make("accept", "NOTEBOOKS=figure2").stderr


def test_saved_sliders(project):
    file = project.root / "notebooks/explore.ipynb"
    notebook = json.loads(file.read_bytes())
    widget = {"output_type": "display_data", "metadata": {}, "data": {"text/plain": "VBox(…)"}}
    [cell for cell in notebook["cells"] if "outputs" in cell][-1]["outputs"] = [widget]
    file.write_text(json.dumps(notebook))
    result = project.make("check", "NOTEBOOKS=explore")
    assert result.returncode == 0, result.stderr


def test_the_advice_keeps_an_experiment_beside_an_earlier_one(project):
    earlier = project.root / "notebooks/figure2-Copy1.ipynb"
    earlier.write_text("an earlier experiment")
    project.edit("notebooks/figure2.ipynb", "b = 0.3  #", "b = 0.9  #")
    advice = project.make("check", "NOTEBOOKS=figure2").stderr
    assert run(re.search("cp .*", advice)[0].split(), project.root).returncode == 0
    assert "b = 0.9" in earlier.with_stem("figure2-Copy2").read_text()
    assert earlier.read_text() == "an earlier experiment"


@pytest.mark.filterwarnings("ignore")  # jupyter_client's own
def test_a_person_sees_a_slip_as_one_sentence_and_their_own_error_in_full():
    with run_kernel() as client:

        def traceback(code, by_hand=True):
            cell = f"from sirpaper import lesson\n{code}"
            options = {"allow_stdin": by_hand, "output_hook": str, "timeout": 120}
            return client.execute_interactive(cell, **options)["content"]["traceback"]

        assert len(traceback("lesson.Parameters(c=-0.1)", by_hand=False)) > 3
        assert traceback("lesson.Parameters(c=-0.1)") == [
            "ValueError: c must be 0 or more, got -0.1"
        ]
        assert traceback("lesson.Parameters(c=(0,2))") == [
            "TypeError: c = (0, 2) has a comma, which could mark decimals or thousands: "
            "write 0.3 or 1000"
        ]
        assert len(traceback("int('mine')")) > 1


@pytest.mark.filterwarnings("ignore")  # jupyter_client's own
def test_a_refusal_costs_no_variable_and_only_a_person_waits_after_it():
    with run_kernel() as client:

        def status(cell, by_hand=True):
            options = {"allow_stdin": by_hand, "output_hook": str, "stop_on_error": False}
            return client.execute_interactive(cell, timeout=120, **options)["content"]["status"]

        status("from types import SimpleNamespace\nfrom sirpaper import Model, lesson\nIn = 5")
        status("pauses = []\nlesson._front_end.time = SimpleNamespace(sleep=pauses.append)")
        for _ in range(2):
            assert status("lesson.Parameters(b=1)\nresults = [1]") == "ok"
        assert status("import math\nresults = results + [Model(-1, 1, 1, 1)]") == "error"
        assert status("assert (results, math.inf > 0, pauses) == ([1], True, [1])") == "ok"
        assert status("h = 0,05") == status("1 / 0") == status("1 / 0", by_hand=False) == "error"
        assert status("assert pauses == [1, 1, 1]") == "ok"
        assert status("lesson.Parameters(b=1)", by_hand=False) == "ok"  # whatever In holds


CELLS = ["b = 1", "# Parameters\nmine = 2", "from sirpaper import lesson\nlesson.Parameters(b=b)"]


@pytest.mark.filterwarnings("ignore")  # jupyter_client's own
def test_ones_own_parameters_cell_in_jupyter():
    with run_kernel() as client:
        for cell in CELLS:
            reply = client.execute_interactive(cell, allow_stdin=True, output_hook=str, timeout=120)
            assert reply["content"]["status"] == "ok"


def test_ones_own_parameters_cell_under_papermill(tmp_path):
    write_notebook(
        tmp_path / "own.ipynb", "# Parameters\nb = 1\nmine = 2", *CELLS[::-1], "b", CELLS[2]
    )
    assert (
        run([sys.executable, "-m", "papermill", "own.ipynb", "out.ipynb"], tmp_path).returncode == 0
    )
