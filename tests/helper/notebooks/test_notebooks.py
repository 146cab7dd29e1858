"""The notebooks as a text and as a proof. Their code runs in this process, which is quick."""

import ast
import re
import symtable
from itertools import pairwise

import pytest
from matplotlib.text import Text
from project import OURS, ROOT
from running import STORED, execute

from sirpaper_tools import catalogue, notebooks


@pytest.mark.parametrize("name", OURS)
def test_any_cell_can_run_twice_and_with_other_values(name):
    other = {"b": "1/3", "c": "1/3", "x0": 990, "y0": 10, "z0": 50}
    shown = execute(STORED[name], twice=True, **({} if name == "outbreak" else other)).shown
    assert shown[::2] == shown[1::2]


@pytest.mark.parametrize(
    "name", ["start", "figure1", "figure3", "counterexample", "varying_rates", "explore"]
)
def test_nobody_is_removed(name):
    assert not re.search(
        r"nan|= inf|\| inf \| inf", execute(STORED[name], b=2, c=0, x0=1, y0=1).text
    )


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("schemes", {"b": 2.5, "c": 0.5, "t_end": 365}, "NSFD 25%; Euler has broken down"),
        (
            "schemes",
            {"b": 1.1, "x0": 1, "y0": 1e-12, "t_end": 99},
            "NSFD 100%; Euler 99%, and goes",
        ),
        ("schemes", {"b": 1.97, "c": 0.06, "x0": 0.21, "y0": 0.79, "h": 13.5}, "RK4 has broken"),
        ("schemes", {"h": 200, "t_end": 400}, "splitting cannot take so long a step"),
        ("counterexample", {"b": 2.5, "c": 0.5}, "After t = 0, eq. (4) breaks down"),
        ("varying_rates", {"lockdown_day": 500}, "covers no day shown"),
        ("start", {"z0": 0.5}, "size, out of 1.5 in all"),
    ],
)
def test_extreme_values_get_true_words(name, values, words):
    assert words in execute(STORED[name], **values).text


CITY = {"x0": 8_000_000, "y0": 10}


@pytest.mark.parametrize("name", [name for name in OURS if name not in ("outbreak", "long_term")])
def test_a_city_is_never_written_with_an_exponent(name):
    ran = execute(STORED[name], **CITY)
    words = [line for line in "\n".join(ran.shown).splitlines() if not line.startswith("  ")]
    for figure in ran.figures:
        words.append(figure._repr_mimebundle_()[1]["image/png"]["alt"])
        words += [text.get_text() for text in figure.figure.findobj(Text)]  # the ticks too
    assert not re.findall(
        r".*\de\+?\d.*|.*\binf\b.*", "\n".join(words).replace("up to 3.3e+06", "")
    )


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("figure1", {"x0": 49900, "y0": 100}, ["y = 19,138 when", "(0; 0; 50,000)"]),
        ("figure3", {"x0": 49900, "y0": 100}, ["x(∞) = 49,800]", "α ≈ 49,797]"]),
        ("figure2", CITY, ["start (8,000,000; 10; 0)", "| 3,058,973 |"]),
        ("long_term", CITY, ["Figure: start (8,000,000; 10; 0)"]),
        ("varying_rates", {}, ["| ∞ |"]),
        ("figure1", {"c": 0.30001}, ["(just above 0, 0, 1)"]),
        ("figure2", {"c_values": [0.3, 0.30001]}, ["0.2 | 0 |\n", "0.2 | just above 0 |"]),
        ("figure3", {"c": 0.30001}, ["α just above 0]", "x(∞) just above 0."]),
    ],
)
def test_people_are_counted_as_a_person_would(name, values, words):
    text = execute(STORED[name], **values).text
    assert [each for each in words if each not in text] == []


SLOW_TOWN = {"x0": 49999, "y0": 1, "b": 0.22, "c": 0.2, "c_values": [0.2], "h": 1}
SMALL_OUTBREAK = {"x0": 49995, "y0": 5, "b": 0.2, "c": 0.25, "h": 1}


def test_the_gap_and_both_peaks_are_those_of_the_whole_epidemic():
    text = execute(STORED["figure1"], **SLOW_TOWN).text
    assert re.search(r"when t = 504\..*when t = 425.9\..* is 2.56% of", text, re.DOTALL)


@pytest.mark.parametrize("name", sorted(set(OURS) - {"outbreak", "long_term", "explore"}))
def test_a_figure_that_ends_before_the_peak_names_a_t_end_that_shows_it(name):
    t_end = float(re.search(r"set `t_end = (.*?)`", execute(STORED[name], **SLOW_TOWN).text)[1])
    ran = execute(STORED[name], **SLOW_TOWN, t_end=t_end)
    assert "set `t_end" not in ran.text
    lines = [line for axes in ran.figures[0].figure.axes for line in axes.lines]
    infected = [line for line in lines if re.match("y_(?!error|printed)", line.get_gid() or "")]
    assert infected and all(line.get_ydata()[-1] < line.get_ydata().max() for line in infected)


@pytest.mark.parametrize("name", ["start", "figure1", "figure3", "splitting", "varying_rates"])
def test_a_small_outbreak_can_be_read(name):
    ran = execute(STORED[name], **SMALL_OUTBREAK)
    for axes in ran.figures[0].figure.axes:
        bottom, top = axes.get_ylim()
        assert top - bottom < 50
    if name == "figure3":
        assert "30 ever fall ill in the discrete model, against 25" in ran.text


def test_each_largest_error_names_its_span():
    spans = re.findall(r"largest errors? up to t = (\d+)", execute(STORED["schemes"]).text)
    assert spans[:2] == ["60", "100"]


def test_an_alpha_that_underflows_is_supported_by_its_logarithm():
    shown = execute(STORED["long_term"], c=0.3000001, h=100).text
    loss, most = re.search(r"against S: (\S+) ≤ (\S+)", shown).groups()
    assert 800 < float(loss) < float(most)


def test_errors_lost_in_rounding_rank_nothing():
    shown = execute(STORED["schemes"], c=0.3, x0=6e7, y0=1).text
    assert "cannot rank" in shown
    assert "times as accurate" not in shown


def test_for_c_2b_the_splitting_is_called_exact():
    assert "it is exact" in execute(STORED["schemes"], c=0.6).text


def test_errors_that_are_not_the_users_say_whose_they_are():
    table = execute(STORED["splitting"], b=1.5, h=1).shown[-1]
    assert re.search(r"Figure 1\s+\(b = 0.3, c = 0.1\).*6.0e-02", table, re.DOTALL)


def test_cases_alone_are_not_said_to_fix_no_rates():
    options = {"counting": "new", "infected": "new", "c": 0.2, "population": 1e7}
    ran = execute(STORED["outbreak"], data=str(ROOT / "tests/cases/growth_daily.csv"), **options)
    assert "Cases alone get no fit" in ran.text
    assert "fix no rates" not in ran.text


def test_every_formula_in_prose_is_one_that_a_notebook_displays_and_checks():
    cells = [cell for name in OURS for cell in STORED[name]["cells"]]
    displayed = {"".join(text) for text in notebooks.outputs(cells, "text/markdown")}
    for name in OURS:
        notebook = STORED[name]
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


@pytest.mark.parametrize("name", OURS)
def test_a_name_keeps_its_meaning(name):
    cells = [bound_and_read("".join(c["source"])) for c in notebooks.code_cells(STORED[name])]
    taken, parameters = set(), cells[0][0]
    for bound, _ in cells:
        assert not bound & taken
        taken |= bound
    # Only the second cell reads the parameters, so no later one can mix new values with old.
    assert not parameters & {each for _, read in cells[2:] for each in read}


@pytest.mark.parametrize("name", OURS)
def test_the_lesson_comes_first(name):
    notebook = STORED[name]
    folded = notebooks.tagged(notebook, "hide-input")
    for cell in notebooks.code_cells(notebook)[2:]:
        if cell in folded:
            assert cell["metadata"]["jupyter"]["source_hidden"]
            assert cell["source"][0].startswith("# ")
            assert len(cell["source"]) <= 30
        else:
            assert len(cell["source"]) <= 11
    assert notebook["cells"][-1]["cell_type"] == "markdown"


@pytest.mark.parametrize("name", OURS)
def test_the_cell_that_reads_the_parameters_is_open_and_does_no_more(name):
    introduction, _, cell = STORED[name]["cells"][:3]
    assert "".join(introduction["source"]).endswith("choose *Run › Run All Cells*.")
    assert not cell["metadata"]
    statements = ast.parse("".join(cell["source"])).body
    rest = [ast.unparse(s) for s in statements if not isinstance(s, ast.Import | ast.ImportFrom)]
    assert rest[0].startswith("given = lesson.Parameters(")
    assert set(rest[1:]) <= {"given.assume_positive()", "model = given.model()"}


@pytest.mark.parametrize("name", OURS)
def test_an_exercise_stands_below_the_figure_that_it_changes(name):
    for above, cell in pairwise(STORED[name]["cells"]):
        if re.search(r"\*\*Try it.*run all cells", "".join(cell["source"])):
            assert notebooks.outputs([above], "image/png")


def test_figure3s_interval_says_whose_it_is():
    assert re.search(r"paper's values.*\s+\$\$\s+0.6359", execute(STORED["figure3"], c=0.31).text)


def test_the_pinned_values_are_the_papers():
    captions = {
        "figure1": {"b": 0.3, "c": 0.1, "x0": 0.8, "y0": 0.2, "h": 0.05},
        "figure2": {"b": 0.3, "c_values": [0.05, 0.1, 0.2], "x0": 0.8, "y0": 0.2, "h": 0.05},
        "figure3": {"b": 0.3, "c": 0.6, "x0": 0.8, "y0": 0.2, "h": 0.05},
        "counterexample": {"b": 1.5, "c": 0.1, "x0": 0.6, "y0": 0.4, "h": 1},
    }
    for name, values in captions.items():
        pinned = catalogue.pinned(name)
        assert pinned == values | {"z0": 0, "t_end": pinned["t_end"]}


@pytest.mark.parametrize("name", OURS)
def test_a_notebook_holds_its_pinned_values_and_no_others(name):
    defaults, pinned = notebooks.assigned(STORED[name]), catalogue.pinned(name)
    assert pinned == {key: defaults[key] for key in pinned}
    assert name == "outbreak" or pinned == defaults  # the rest of outbreak's are about a file


@pytest.mark.parametrize("name", OURS)
def test_what_is_shown_is_no_typed_text(name):
    code = "\n".join("".join(cell["source"]) for cell in notebooks.code_cells(STORED[name]))
    for call in ast.walk(ast.parse(code)):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "proofs.show":
            right_sides = getattr(call.args[0], "values", [])
            assert not any(isinstance(side, ast.Constant | ast.JoinedStr) for side in right_sides)
