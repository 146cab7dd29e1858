"""Each exercise, done as its words say, and judged by the text or the figure that it shows."""

import re

import IPython.display
import numpy as np
import pytest
from running import STORED, execute

from sirpaper_tools import notebooks


def prose(name):
    return "\n".join("".join(c["source"]) for c in STORED[name]["cells"] if "outputs" not in c)


def settings(name):
    """What the notebook's "Try it" says to set, such as `h = 5`."""
    (exercise,) = re.findall(r"\*\*Try it.*", prose(name))
    values = {}
    exec("\n".join(re.findall(r"`(\w+ = .*?)`", exercise)), {}, values)
    assert values
    return values


def gap(figure, one, other):
    """The widest gap between two drawn curves, at the points of the second."""
    curves = {line.get_gid(): line.get_xydata().T for a in figure.figure.axes for line in a.lines}
    t, heights = curves[other]
    return abs(np.interp(t, *curves[one]) - heights).max()


def test_figure1_the_panels_drift_apart_but_nobody_is_negative_or_lost():
    (before,) = execute(STORED["figure1"]).figures
    (after,) = execute(STORED["figure1"], **settings("figure1")).figures
    assert gap(before, "x_continuous", "x_discrete") < 0.01
    assert gap(after, "x_continuous", "x_discrete") > 0.1
    groups = np.array([after.drawn(f"{part}_discrete") for part in "xyz"])
    assert groups.min() >= 0
    assert groups.sum(axis=0) == pytest.approx(1)
    assert groups[1].argmax() > 0


def test_figure2_the_new_curve_falls_from_the_first_step():
    ran = execute(STORED["figure2"], c_values=[0.05, 0.1, 0.2, 0.25])
    assert (np.diff(ran.figures[0].drawn("y_c=0.25")) < 0).all()
    assert "| 0.25 | 1.2 | 0 | 0.2 | 0 |" in ran.text


def test_figure3_the_dotted_line_collapses():
    figures = [execute(STORED["figure3"], c=c).figures[0] for c in (0.4, 0.33, 0.31)]
    labels = [float(re.search(r"α ≈ (.*?)]", repr(figure))[1]) for figure in figures]
    assert labels == pytest.approx([figure.levels()[1] for figure in figures], rel=0.005)
    assert labels[0] > 4 * labels[1] > 100 * labels[2] > 0


def test_counterexample_the_dot_moves_to_later_and_the_table_shows_why():
    def region(ran):
        chart = ran.figures[-1]
        (dot,) = chart.figure.axes[0].lines[0].get_xydata()
        return ran.names["regions"][int(chart.map_at(*dot))]

    assert region(execute(STORED["counterexample"])).endswith("at once")
    ran = execute(STORED["counterexample"], **settings("counterexample"))
    assert region(ran).endswith("later")
    assert "| 1 | 36/25 | -2/5 | -1/25 |" in ran.text


def test_schemes_the_link_leads_to_the_sliders():
    heading = re.search(r"\*\*Try it.*explore.ipynb#([\w-]+)", prose("schemes"))[1]
    sources = ["".join(cell["source"]) for cell in STORED["explore"]["cells"]]
    (at,) = (n for n, text in enumerate(sources) if f"## {heading.replace('-', ' ')}\n" in text)
    assert "sliders.show(" in sources[at + 1]


def test_schemes_a_phi_of_ones_own_beats_all_four_only_on_figure_1_and_is_of_first_order():
    tables = execute(STORED["schemes"], "h + 0.01 * h**2", "h + 0.11 * h**2").shown[-1]
    on_figure1, on_figure3 = re.findall(r"yours \| \S+ \| (\S+) \| (\S+)", tables)
    assert float(on_figure1[0]) < 0.0023 and float(on_figure3[0]) > 0.00404
    assert [float(on_figure1[1]), float(on_figure3[1])] == pytest.approx([1, 1], abs=0.05)


def test_splitting_the_dots_sit_close_where_the_scheme_lags():
    (figure,) = execute(STORED["splitting"], **settings("splitting")).figures
    assert max(gap(figure, f"{part}_exact", f"{part}_splitting") for part in "xy") < 0.04
    assert gap(figure, "x_exact", "x_nsfd") > 0.25


def test_outbreak_the_fit_finds_what_the_file_was_drawn_with(monkeypatch, capsys):
    monkeypatch.chdir(notebooks.path("outbreak").parent)
    execute(STORED["outbreak"], **settings("outbreak"))
    printed = capsys.readouterr().out
    for name, truth in {"b": 0.36, "c": 0.12}.items():
        low, high = re.search(
            rf"^{name} = \S+, 95% interval (\S+) to (\S+)", printed, re.M
        ).groups()
        assert float(low) < truth < float(high)
    assert "size of the wave x0 = 3,980" in printed


def test_outbreak_the_stretches_fall_below_1_only_in_the_larger_population(monkeypatch, capsys):
    monkeypatch.chdir(notebooks.path("outbreak").parent)
    assert "Then set `removed = []` and `c = 0.12`" in prose("outbreak")

    def ratios(**population):
        execute(
            STORED["outbreak"], **settings("outbreak") | {"removed": [], "c": 0.12} | population
        )
        return [
            float(text) for text in re.findall(r"to 2021\S+: ([\d.]+)", capsys.readouterr().out)
        ]

    assert ratios() == pytest.approx([3] * 4, rel=0.2)
    assert max(ratios(population=50_000)[1:]) < 1


@pytest.fixture
def slide(monkeypatch):
    """The figure and the readings of `explore`, for a position of the sliders."""
    shown = []
    monkeypatch.setattr(IPython.display, "display", lambda *things, **_: shown.append(things))
    draw = execute(STORED["explore"]).names["draw"]

    def slide(b=0.3, c=0.1, h=6, share=0.2, schemes=("nsfd", "euler")):
        draw(b, c, h, share, schemes)
        figure, readings = shown[-1]
        return figure, repr(readings)

    return slide


def test_explore_1_find_0_636(slide):
    assert "| (0.636, " in slide(c=0.6, h=0.05)[1]


def test_explore_2_find_minus_1_2(slide):
    figure, readings = slide(b=1.5, h=1, share=0.4, schemes=["nsfd", "euler", "bohner"])
    assert "earlier model (4): x = −1.2 at t = 1" in readings
    assert figure.drawn("x_bohner")[-1] < figure.figure.axes[0].get_ylim()[0]


def test_explore_3_euler_breaks_just_past_1_over_b(slide):
    assert all("| none |" in slide(h=h)[1] for h in (1, 2, 3.3))
    for h in (3.35, 6, 15):
        figure, readings = slide(h=h)
        assert re.search(r"\| Euler: [^;]*$", readings)
        assert figure.drawn("x_nsfd").min() > 0


@pytest.mark.parametrize(
    ("h", "broken"),
    [
        (4, ["Euler"]),
        (6, ["Euler", "earlier model (4)"]),
        (15, ["Euler", "RK4", "earlier model (4)"]),
    ],
)
def test_explore_4_the_scheme_and_the_splitting_last_longest(slide, h, broken):
    _, readings = slide(h=h, schemes=["nsfd", "euler", "rk4", "bohner", "splitting"])
    assert re.findall(r"[|;] ([^|;]+): [xyz] = −", readings) == broken


@pytest.mark.parametrize("h", [0.05, 6, 15])
def test_explore_5_no_step_moves_the_threshold(slide, h):
    assert "| (0.000, " in slide(c=0.3, h=h)[1]
    assert "| (0.000, " not in slide(c=0.31, h=h)[1]


def test_explore_6_the_peak_jumps_to_the_start_while_the_exact_curve_rises(slide):
    assert "y = 0.201 at t = 3 " in slide(c=0.2, h=3)[1]
    figure, readings = slide(c=0.2, h=4)
    assert "y = 0.200 at t = 0 " in readings
    assert figure.drawn("y_exact").max() > 0.23
