"""The command hands a user's values on unchanged, or refuses what would go stale."""

import re
import sys
from fractions import Fraction

import pytest
import yaml
from project import ROOT, run, sirpaper, tag, write_notebook

from sirpaper import lesson
from sirpaper_tools import assignments, cli, notebooks

IN_BED = [1, 3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]


def test_a_column_named_like_a_number_is_the_one_that_is_fitted(tmp_path):
    rows = (f"{day},{count // 2},{count}\n" for day, count in enumerate(IN_BED))
    (tmp_path / "wards.csv").write_text("date,1.1,1.10\n" + "".join(rows))
    (tmp_path / "p.yaml").write_text("infected: 1.10\n")
    file = ["-p", "data=wards.csv", "-p", "population=763", "-p", "counting=active"]
    for words in (
        ["outbreak", *file, "-p", "infected", "1.10"],
        ["sirpaper-out/notebooks/outbreak.ipynb", "-p", "y0=1"],
        ["outbreak", *file, "-f", "p.yaml"],
    ):
        result = sirpaper("run", *words, cwd=tmp_path)
        assert (result.returncode, result.stderr) == (0, "")
        assert re.search(
            r"^6,[\d.]+,298,", (tmp_path / "sirpaper-out/figures/outbreak.csv").read_text(), re.M
        )


def test_a_notebook_reads_the_words_about_a_file_whatever_it_has_imported():
    call = "data='a', population=9, infected='1.10', removed='[1.10, 2]', where='{0.10: 1.10}'"
    program = f"from sirpaper import lesson; g = lesson.Parameters({call}); "
    program += "print(g.infected, g.removed, g.where)"
    printed = run([sys.executable, "-c", program], ROOT).stdout
    assert printed == "1.10 ['1.10', '2'] {'0.10': '1.10'}\n"


def test_data_that_are_no_path_get_no_rules_for_a_file():
    given = lesson.Parameters(data=[3, 8, 26], population=763, infected=5)
    assert (given.data, given.infected) == ([3, 8, 26], 5)


@pytest.fixture
def injected(tmp_path):
    """What papermill gets as YAML for a notebook of these cells, with these words after -p."""

    def injected(cells, *words):
        write_notebook(tmp_path / "mine.ipynb", *cells)
        chosen = {"mine": notebooks.load(tmp_path / "mine.ipynb")}
        return yaml.safe_load(assignments.share_out(words, [], chosen)["mine"][-1])

    return injected


def test_a_blank_in_a_later_file_leaves_the_value_of_an_earlier_one(tmp_path):
    (base := tmp_path / "base.yaml").write_text("c: 0.2")
    (over := tmp_path / "over.yaml").write_text("b: 0.5\nc:")
    chosen = {"figure1": notebooks.load(ROOT / "notebooks/figure1.ipynb")}
    values = yaml.safe_load(assignments.share_out([], [base, over], chosen)["figure1"][-1])
    assert (values["b"], values["c"]) == (0.5, 0.2)


def test_only_the_call_says_whether_a_name_is_about_a_file(injected):
    cell = "data = str('a.csv')\npopulation = 6 * 10**7\ninfected = 10\nb = 1"
    for_a_file = "%time 1\nlesson.Parameters(data=data, population=population, infected=infected)"
    assert injected([cell, for_a_file], "infected=1.10") == {"infected": "1.10"}
    assert injected([cell, "lesson.Parameters(b=b)"], "infected=20") == {"infected": 20}


def test_a_value_that_another_line_needs_is_refused_until_that_line_moves(tmp_path):
    def printed(cells, *options):
        write_notebook(tmp_path / "mine.ipynb", *cells, "print(x0, y0)")
        tag(tmp_path / "mine.ipynb", -1, "summary")
        result = sirpaper("run", "mine.ipynb", *options, cwd=tmp_path)
        return result.stderr or result.stdout

    (tmp_path / "p.yaml").write_text("y0: 0.5")
    for option in (["-p", "y0=0.5"], ["-f", "p.yaml"]):
        refusal = printed(["y0 = 0.2\nx0 = 1 - y0"], *option)
        assert re.search("`x0 = 1 - y0` .* default of y0. Move that line to a later cell", refusal)
    assert not (tmp_path / "sirpaper-out").exists()
    assert "0.5 0.5" in printed(["y0 = 0.2", "x0 = 1 - y0"], "-p", "y0=0.5")
    assert "0.4 0.5" in printed(["y0 = 0.2\nx0 = 1 - y0"], "-p", "y0=0.5", "-p", "x0=0.4")


@pytest.mark.parametrize(
    "line",
    [
        "rates = [b * k for k in (1, 2)]",
        "name = f'run {b}'",
        "if b > 1:\n    c = 2",
        "c, d = b, 0",
        "c = 1\nc -= b",
        "def f(t, b=b):\n    return b * t",
        "def f(t):\n    return b * t\nc = f(2)",
        "def f():\n    return g()\ndef g():\n    return b\nc = f()",
        "fs = {'a': lambda t: b * t}\nc = fs['a'](2)",
        "c = (lambda: b)()",
        "%matplotlib inline\nc = 2 * b",
    ],
)
@pytest.mark.parametrize("later", ["b", "lesson.Parameters(b=b)"])
def test_a_line_that_would_go_stale_is_found(injected, line, later):
    with pytest.raises(ValueError, match="default of b"):
        injected([f"b = 1\n{line}", later], "b=2")


@pytest.mark.parametrize(
    "line",
    [
        "label = 'b'  # not b",
        "c = dict(b=1)",
        "c = [b for b in (1, 2)]",
        "c = 2\nd = c.b",
        "def f(t):\n    return b * t",
        "f = lambda t: b * t",
        "fs = {'a': lambda t: b * t, 'none': lambda t: max(b, 0)}",
        "b = b / 100",
    ],
)
def test_a_line_that_follows_the_new_value_or_ignores_it_is_no_reason_to_refuse(injected, line):
    assert injected([f"b = 1\n{line}", "lesson.Parameters(b=b)"], "b=2") == {"b": 2}


def test_a_value_of_an_earlier_run_that_a_line_needs_is_refused_too(tmp_path, capsys):
    file = tmp_path / "mine.ipynb"
    write_notebook(file, "y0 = 0.2\nx0 = 1 - y0\nh = 1", "# Parameters\ny0 = 0.5")
    tag(file, 1, "injected-parameters")
    for options in ([], ["-p", "h=2"]):
        assert cli.main(["run", str(file), *options, "-o", str(tmp_path / "out")]) == 1
        assert "`x0 = 1 - y0`" in capsys.readouterr().err


def test_a_rate_may_be_one_over_a_decimal_number(injected):
    assert lesson.Parameters(c="1/2.5").exact("c") == Fraction(2, 5)
    assert lesson.Parameters(c=" 0.5 / 3.5").exact("c") == Fraction(1, 7)
    assert injected(["c = 1", "lesson.Parameters(c=c)"], "c=1/3.5") == {"c": "2/7"}


@pytest.mark.parametrize("text", ["fast", "1/0", "1/2/3", "1/3,5", "1e999/2", "30%"])
def test_text_that_is_no_number_is_told_how_to_write_one(text):
    with pytest.raises(ValueError, match=r"c must be a number such as 0\.3, 1e-3 or 1/3\.5"):
        lesson.Parameters(c=text)
