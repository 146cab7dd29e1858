"""The notebooks as a text and as a proof. Their code runs in this process, which is quick."""

import ast
import re
import symtable

import pytest
from project import ROOT

from sirpaper import claims
from sirpaper.artifact import notebooks
from sirpaper.lesson._published import VALUES

STORED = {name: notebooks.load(notebooks.path(name)) for name in notebooks.NAMES}


def execute(notebook, old="", new="", twice=False, **parameters):
    """The text of what each code cell ends on."""
    sources = ["".join(cell["source"]) for cell in notebooks.code_cells(notebook)]
    assert not old or sum(source.count(old) for source in sources) == 1
    names, shown = {}, []
    for number, source in enumerate(sources):
        *body, last = ast.parse(source.replace(old, new) if old else source).body
        if isinstance(last, ast.Expr):
            last = ast.parse(f"_ = {ast.unparse(last)}").body[0]
        for _ in range(2 if twice else 1):
            names["_"] = None
            exec(compile(ast.Module([*body, last], []), f"cell {number + 1}", "exec"), names)
            shown.append(repr(names["_"]))
        if number == 0:
            names |= {name: value for name, value in parameters.items() if name in names}
    return shown


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        pytest.param(
            "continuous_model",
            "KAPPA * sp.exp(-G(S))) -",
            "KAPPA * sp.exp(-2 * G(S))) -",
            id="a misquotation",
        ),
        pytest.param(
            "long_term",
            "trial = i / (i + 1)",
            "trial = 1 / (i + 1)",
            id="a witness off its hypotheses",
        ),
        pytest.param("long_term", "z0=0.2), 0.001", "z0=0.2), 0.1", id="a witness moved"),
        pytest.param(
            "exact_solution",
            "factors_at(steps[1:],",
            "factors_at(steps[1:] + 1,",
            id="drawn, not checked",
        ),
        pytest.param("continuous_model", "N: X0 + Y0 + Z0", "N: X0 + Y0 - Z0", id="hidden by a 0"),
        pytest.param(
            "counterexample", "B - (1 + C)  #", "B - (2 + C)  #", id="a narrowed hypothesis"
        ),
        pytest.param("long_term", "- 1, B * H / K", "- 1, 2 * B * H / K", id="a typed step"),
        pytest.param(
            "long_term", "U - sp.log(1 + U)", "U - 5 - sp.log(1 + U)", id="half an argument"
        ),
    ],
)
def test_a_small_change_to_a_formula_fails_a_check(name, old, new):
    with pytest.raises(claims.ClaimFailed):
        execute(STORED[name], old, new)


@pytest.mark.parametrize("name", notebooks.NAMES)
def test_any_cell_can_run_twice_and_with_other_values(name):
    other = {"b": "1/3", "c": "1/3", "x0": 990, "y0": 10, "z0": 50}
    shown = execute(STORED[name], twice=True, **({} if name == "outbreak" else other))
    assert shown[::2] == shown[1::2]


@pytest.mark.parametrize(
    "name", ["start", "figure1", "figure3", "counterexample", "varying_rates", "explore"]
)
def test_nobody_is_removed(name):
    assert "nan" not in " ".join(execute(STORED[name], b=2, c=0, x0=1, y0=1))


def test_an_alpha_that_underflows_is_supported_by_its_logarithm():
    shown = " ".join(execute(STORED["long_term"], c=0.3000001, h=100))
    log_alpha, log_floor = re.search(r"in the fading example: (\S+) ≥ (\S+)", shown).groups()
    assert float(log_floor) < float(log_alpha) < -800


def test_errors_lost_in_rounding_rank_nothing():
    shown = " ".join(execute(STORED["schemes"], c=0.3, x0=6e7, y0=1))
    assert "cannot rank" in shown
    assert "far more accurate" not in shown


def test_every_formula_in_prose_is_one_that_a_notebook_displays_and_checks():
    displayed = {"".join(t) for n in STORED.values() for t in notebooks.outputs(n, "text/markdown")}
    for name, notebook in STORED.items():
        prose = "\n".join("".join(c["source"]) for c in notebook["cells"] if "outputs" not in c)
        assert set(re.findall(r"\$\$.*?\$\$", prose, re.DOTALL)) <= displayed, name
        assert "[`" not in prose, f"{name} has a link that looks like code"


def bound_and_read(source):
    """The module-level names that a cell binds, and those that it reads."""
    tables = [symtable.symtable(source, "cell", "exec")]
    bound = {s.get_name() for s in tables[0].get_symbols() if s.is_assigned() or s.is_imported()}
    for node in ast.walk(ast.parse(source)):  # from Python 3.12 on, these count as the module's
        if isinstance(node, ast.comprehension):
            bound -= {name.id for name in ast.walk(node.target) if isinstance(name, ast.Name)}
    for table in tables:
        tables += table.get_children()
    read = {
        s.get_name() for t in tables for s in t.get_symbols() if s.is_global() and s.is_referenced()
    }
    return bound, read


@pytest.mark.parametrize("name", notebooks.NAMES)
def test_a_name_keeps_its_meaning(name):
    cells = [bound_and_read("".join(c["source"])) for c in notebooks.code_cells(STORED[name])]
    taken, parameters = set(), cells[0][0]
    for bound, _ in cells:
        assert not bound & taken
        taken |= bound
    # Only the second cell reads the parameters, so no later one can mix new values with old.
    assert not parameters & {each for _, read in cells[2:] for each in read}


@pytest.mark.parametrize("name", notebooks.NAMES)
def test_the_lesson_comes_first(name):
    notebook = STORED[name]
    folded = notebooks.tagged(notebook, "hide-input")
    for cell in notebooks.code_cells(notebook)[1:]:
        if cell in folded:
            assert cell["metadata"]["jupyter"]["source_hidden"]
            assert cell["source"][0].startswith("# ")
        else:
            assert len(cell["source"]) <= 8
    assert notebook["cells"][-1]["cell_type"] == "markdown"
    defaults = notebooks.defaults(notebook)
    assert all(defaults.get(key, value) == value for key, value in VALUES[name].items())


@pytest.mark.parametrize(
    "file", sorted(ROOT.glob("tests/released/notebooks/*")), ids=lambda f: f.stem
)
def test_a_released_notebook_still_runs(file):
    shown = " ".join(execute(notebooks.load(file)))
    settled = re.findall(
        r'claims.settle\(\s*"(\S+)"',
        "".join(s for c in notebooks.load(file)["cells"] for s in c["source"]),
    )
    assert shown.count("Confirmed") + shown.count("Correction") == len(settled)
