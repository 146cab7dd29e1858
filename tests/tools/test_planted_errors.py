"""The notebooks alone must notice these."""

import json
import re
from dataclasses import replace

import pytest
from running import STORED, execute

import sirpaper
from sirpaper import claims


def assert_check_fails(project, notebook, message):
    result = project.make("check", f"NOTEBOOKS={notebook}")
    assert result.returncode
    assert message in result.stderr


@pytest.mark.parametrize(
    ("module", "function", "rate", "notebook", "claim"),
    [
        ("nsfd", "solve", "c", "figure2", "figure2"),
        ("nsfd", "iterate", "b", "exact_solution", "explicit-form"),
        ("nsfd", "limit", "c", "figure3", "figure3"),
        ("nsfd", "peak", "b", "long_term", "peak-threshold"),
        ("continuous", "solve", "b", "figure1", "figure1"),
        ("continuous", "limit", "c", "figure3", "figure3"),
        ("bohner", "iterate", "c", "counterexample", "counterexample"),
        ("splitting", "solve", "c", "splitting", "solved by (8)"),
    ],
)
def test_a_rate_one_percent_off(monkeypatch, module, function, rate, notebook, claim):
    right = getattr(getattr(sirpaper, module), function)

    def wrong(model, *arguments, **options):
        moved = replace(model, **{rate: getattr(model, rate) * 101 / 100})
        return right(moved, *arguments, **options)

    monkeypatch.setattr(getattr(sirpaper, module), function, wrong)
    with pytest.raises(claims.ClaimFailed, match=re.escape(f"{claim}' failed")):
        execute(STORED[notebook])


def test_nbval_alone_names_a_failed_claim(project):
    project.edit("sirpaper/nsfd.py", "x = x / (1 + force)", "x = x / (1.01 + force)")
    assert_check_fails(project, "figure2", "figure2: claim 'figure2' failed. The curve for c")


def test_a_figure_that_draws_the_wrong_curve(project):
    project.edit(
        "sirpaper/plots/_panels.py", "path.t, getattr(path, part), label", "path.t, path.x, label"
    )
    assert_check_fails(project, "figure1", "does not reproduce")
    assert "x_continuous" in (project.root / "build/logs/figure1.nbval.log").read_text()


def test_an_edited_stored_output(project):
    project.edit("notebooks/figure3.ipynb", "tend to α = 0.635955", "tend to α = 0.635956")
    assert_check_fails(project, "figure3", "does not reproduce its stored outputs, in code cell 6")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"outputs": [], "execution_count": None}, "its stored outputs have been stripped"),
        ({"outputs": []}, "its stored outputs have been stripped"),
        ({"execution_count": None}, "code cell 1 is stored as not executed"),
        ({"metadata": {"tags": ["nbval-ignore-output"]}}, "marked to escape nbval"),
    ],
)
def test_a_stripped_notebook(project, change, message):
    file = project.root / "notebooks/figure2.ipynb"
    notebook = json.loads(file.read_bytes())
    notebook["cells"] = [c | change if "outputs" in c else c for c in notebook["cells"]]
    file.write_text(json.dumps(notebook))
    assert_check_fails(project, "figure2", message)


def test_a_claim_that_no_notebook_checks(project):
    project.edit("notebooks/figure1.ipynb", "vnd.sirpaper.claim", "vnd.other")
    assert_check_fails(project, "start", "no notebook checks these claims: figure1")


def test_an_equation_that_no_notebook_checks(project):
    project.edit("notebooks/continuous_model.ipynb", "vnd.sirpaper.note", "vnd.other")
    assert_check_fails(project, "start", "no entry for these equations: (1), (2), (3)")


def test_a_ledger_page_that_has_drifted(project):
    project.edit("docs/claims.md", "**corrected**", "confirmed")
    assert_check_fails(project, "start", "docs/claims.md differs")
