"""The notebooks' words and axes, for a rare disease and for a town that counts weekly."""

import re
from itertools import pairwise

import numpy as np
import pytest
from project import OURS, ROOT
from running import STORED, execute

from sirpaper import Model, lesson, nsfd, plots

RARE = {"x0": 0.99998, "y0": 0.00002}
TOWN = {"b": 0.12, "c": 0.08, "h": 7, "x0": 48_000, "y0": 12, "z0": 2000, "t_end": 400}


def ticks(axis):
    axis.axes.figure.draw_without_rendering()
    assert not axis.get_offset_text().get_text()
    return [label.get_text() for label in axis.get_ticklabels()]


@pytest.mark.parametrize(("x0", "y0"), [("0.99998", "0.00002"), ("0.9999999999", "0.0000000001")])
def test_figure3_tells_a_rare_diseases_limits_from_its_start(x0, y0):
    (figure,) = execute(STORED["figure3"], x0=float(x0), y0=float(y0)).figures
    assert f"start ({x0}, {y0}, 0)" in repr(figure)
    labels = [float(label) for label in re.findall(r"[=≈] ([\d.]+)]", repr(figure))]
    assert labels == pytest.approx(figure.levels(), abs=float(y0) / 10)
    for axes in figure.figure.axes[::2]:
        shown = [float(label.replace("−", "-")) for label in ticks(axes.yaxis)]
        assert shown == pytest.approx(axes.get_yticks(), abs=float(y0) / 100)
        assert "e" not in "".join(ticks(axes.yaxis))


@pytest.mark.parametrize("ends", [(0, 3e-20), (0, 4e30), (0, 2e6), (0.99996, 0.99998), (-1e-9, 0)])
def test_no_axis_needs_an_offset_and_no_labels_collide(ends):
    panel = plots.Panel("", [plots.Curve("y", ends, ends)])
    axes = plots.Figure(panel, panel).figure.axes[0]
    for axis in (axes.xaxis, axes.yaxis):
        shown = [float(label.replace("−", "-").replace(",", "")) for label in ticks(axis)]
        assert shown == pytest.approx(axis.get_ticklocs(), abs=np.ptp(ends) / 1000)
    boxes = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert not any(left.overlaps(right) for left, right in pairwise(boxes))


def test_a_limit_that_is_the_start_reads_like_the_start():
    assert lesson.escaped(Model(0, 1, **RARE), 0.99998, 3) == "0.99998"
    assert lesson.state(0.7999999, 1e-7, 0.2) == "(0.7999999, 0.0000001, 0.2)"
    assert (lesson.people(1e-10), lesson.people(9e-11)) == ("0.0000000001", "9e-11")


@pytest.mark.parametrize("name", ["figure1", "varying_rates"])
def test_a_long_step_is_explained_and_a_short_one_is_not(name):
    path = nsfd.iterate(Model(0.12, 0.08, 48_000, 12), 7, 1)
    measured = np.diff(np.log(path.y / path.x))[0] / 7
    assert (
        f"/h = {measured:.3g} in the scheme, but at b − c = 0.04"
        in execute(STORED[name], **TOWN).text
    )
    assert "slows" not in execute(STORED[name], **TOWN | {"h": 0.5}).text


def test_a_fading_epidemic_is_slowed_too_but_not_one_with_b_equal_to_c():
    assert "shrinks at the rate ln((1 + ch)/(1 + bh))/h = 0.094 " in lesson.slowed(
        Model(0.3, 0.6, 4, 1), 5
    )
    assert not lesson.slowed(Model(0.3, 0.3, 4, 1), 5)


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
