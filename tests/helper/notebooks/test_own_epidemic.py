"""The notebooks' words and axes, for a rare disease and for a town that counts weekly."""

import re
from itertools import pairwise

import numpy as np
import pytest
from project import OURS, ROOT
from running import STORED, execute

from sirpaper import Model, State, lesson, nsfd, oracle, plots

RARE = {"x0": 0.99998, "y0": 0.00002}
TOWN = {"b": 0.12, "c": 0.08, "h": 7, "x0": 48_000, "y0": 12, "z0": 2000, "t_end": 400}


def ticks(axis):
    axis.axes.figure.draw_without_rendering()
    assert not axis.get_offset_text().get_text()
    return [label.get_text() for label in axis.get_ticklabels()]


@pytest.mark.parametrize(("x0", "y0"), [("0.99998", "0.00002"), ("0.999999", "0.000001")])
def test_figure3_tells_a_rare_diseases_limits_from_its_start(x0, y0):
    (figure,) = execute(STORED["figure3"], x0=float(x0), y0=float(y0)).figures
    assert f"start ({x0}, {y0}, 0)" in repr(figure)
    labels = [float(label) for label in re.findall(r"[=≈] ([\d.]+)]", repr(figure))]
    assert labels == pytest.approx(figure.levels(), abs=float(y0) / 10)
    for axes in figure.figure.axes[::2]:
        shown = [float(label.replace("−", "-")) for label in ticks(axes.yaxis)]
        assert shown == pytest.approx(axes.get_yticks(), abs=float(y0) / 100)
        assert "e" not in "".join(ticks(axes.yaxis))


@pytest.mark.parametrize("ends", [(0, 2e-6), (0, 2e6), (0, 150_000), (0.99996, 0.99998)])
def test_no_axis_needs_an_offset_and_no_labels_collide(ends):
    panel = plots.Panel("", [plots.Curve("y", ends, ends)])
    axes = plots.Figure(panel, panel).figure.axes[0]
    for axis in (axes.xaxis, axes.yaxis):
        shown = [float(label.replace("−", "-").replace(",", "")) for label in ticks(axis)]
        assert shown == pytest.approx(axis.get_ticklocs(), abs=np.ptp(ends) / 1000)
    boxes = [label.get_window_extent().padded(1) for label in axes.get_xticklabels()]
    assert not any(left.overlaps(right) for left, right in pairwise(boxes))


def test_a_limit_that_is_the_start_reads_like_the_start():
    assert lesson.escaped(Model(0, 1, **RARE), 0.99998, 3) == "0.99998"
    assert lesson.state(0.7999999, 1e-7, 0.2) == "(0.7999999, 0.0000001, 0.2)"
    assert (lesson.people(1e-10), lesson.people(9e-11)) == ("0.0000000001", "9e-11")


@pytest.mark.parametrize(
    "parameters",
    [TOWN, TOWN | {"h": 0.5}, {"b": 0.3, "c": 0.6, "h": 5}, {"b": 0.3, "c": 0.2, "h": 2}],
)
def test_figure1_gives_both_rates_of_y_over_x_and_says_only_that(parameters):
    ran = execute(STORED["figure1"], **parameters)
    model, h = ran.names["model"], parameters["h"]
    paths = nsfd.iterate(model, h, 1), oracle.integrate(model, np.array([0, h]))
    of_scheme, of_eq1 = (np.diff(np.log(path.y / path.x))[0] / h for path in paths)
    assert (
        f"The growth rate of y/x is ln((1 + bh)/(1 + ch))/h = {of_scheme:.3g} in the scheme, "
        f"and b − c = {of_eq1:.3g} in the continuous model."
    ) in ran.shown


def test_y_over_x_has_the_rate_0_for_b_equal_to_c_and_none_without_infected():
    assert "= 0 in the scheme, and b − c = 0 in" in lesson.slowed(Model(0.3, 0.3, 4, 1), 5)
    assert not lesson.slowed(Model(0.3, 0.1, 4, 0), 5)


@pytest.mark.parametrize(
    "name",
    ["start", "figure1", "figure3", "exact_solution", "splitting", "schemes", "varying_rates"],
)
def test_the_note_on_a_late_peak_names_the_time_at_which_the_figure_ends(name):
    ran = execute(STORED[name], **TOWN | {"t_end": 100})
    lines = [line for axes in ran.figures[0].figure.axes for line in axes.lines if line.get_gid()]
    end = max(line.get_xdata()[-1] for line in lines)
    assert end == (168 if name == "schemes" else 105)
    assert f"The figure ends at t = {end:g}, but" in ran.text


def test_a_peak_in_the_last_step_gets_no_note():
    assert lesson.late_peak(100, 7, State(105, 1, 1, 1)) is None


@pytest.mark.parametrize(
    "parameters",
    [
        {},
        {"lockdown_day": 70, "x0": 999_999, "y0": 1},
        {"lockdown_day": 0, "strength": 1},
        {"strength": 0.2},  # the peak comes within the lockdown
        {"lockdown_day": 5.7, "lockdown_length": 14, "strength": 0.7},
        TOWN,
    ],
)
def test_varying_rates_gives_the_peaks_that_an_ode_solver_finds(parameters):
    ran = execute(STORED["varying_rates"], **parameters)
    given, model = ran.names["given"], ran.names["model"]
    (line,) = re.findall("In the continuous model, .*", ran.text.replace(" **", "\n"))
    shown = re.findall(r"day ([\d.]+) \(y = ([\d.,]+)\)", line)
    for (day, height), strength in zip(shown, [given.strength, 0], strict=True):

        def b(t, strength=strength):
            return model.b * (1 - strength * (0 <= t - given.lockdown_day < given.lockdown_length))

        path = oracle.integrate(model, np.linspace(0, 400, 40_001), b)
        assert float(day) == pytest.approx(path.t[path.y.argmax()], abs=0.06)
        assert float(height.replace(",", "")) == pytest.approx(path.y.max(), rel=0.002)


def test_the_check_of_those_peaks_notices_a_second_wave_that_is_missed():
    old = "first_day + top.t))\n    return max(tops,"
    with pytest.raises(AssertionError, match="With it, against an ODE solver"):
        execute(STORED["varying_rates"], old, old.replace("(tops,", "(tops[:2],"))


def test_one_wild_point_flattens_no_panel_of_schemes_and_the_note_names_its_step():
    ran = execute(STORED["schemes"], **TOWN)
    figure = ran.figures[0]
    assert figure.drawn("y_rk4_h=42").min() < -100_000
    assert np.ptp(figure.figure.axes[3].get_ylim()) < 3 * figure.drawn("y_exact_h=42").max()
    assert "with the longest step, h = 84, the infected of the NSFD scheme peak" in ran.text


@pytest.mark.parametrize("name", OURS)
def test_a_notebook_names_the_files_of_its_mathematics(name):
    named = re.findall(r"`(sirpaper\S+\.py)`", "".join(STORED[name]["cells"][0]["source"]))
    assert named
    assert all((ROOT / file).is_file() for file in named)


def test_the_plain_eq_8_runs_when_it_is_copied_alone():
    sources, copied = ("".join(cell["source"]) for cell in STORED["figure3"]["cells"]), {}
    exec(next(source for source in sources if "def eq8" in source), copied)
    assert copied["eq8"](0.3, 0.6, 0.05, 0.8, 0.2, 0, 2000)[0] == pytest.approx(0.636, abs=5e-4)
