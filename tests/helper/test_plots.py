from datetime import date
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from project import contents

from sirpaper import Model, nsfd, plots


def figure(values, title="title"):
    curves = [plots.Curve("y", range(len(values)), values), plots.Curve("dot", [0.5], [1 / 3])]
    return plots.Figure(plots.Panel("", curves, ylabel=title), title=title)


def test_the_text_form_sees_the_middle_of_a_curve_but_not_rounding():
    values = np.linspace(0, 1, 2001)
    dented = values.copy()
    dented[700:720] += 0.01
    assert repr(figure(values)) == repr(figure(values * (1 + 1e-15))) != repr(figure(dented))


def test_files_are_written_only_on_request(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure([2, 3]).publish("a")
    assert not contents(tmp_path)

    monkeypatch.setenv("SIRPAPER_FIGURES", str(tmp_path))
    figure([2, 3]).publish("a")
    with mpl.rc_context({"font.size": 30, "savefig.facecolor": "red"}):
        figure([2, 3]).publish("b")
    files = contents(tmp_path)
    assert files["a.csv"] == b"t,y,dot\n0,2,\n0.5,,0.33333333\n1,3,\n"
    assert (files["a.png"], files["a.pdf"]) == (files["b.png"], files["b.pdf"])


def drawn_text(drawing, folder):
    """The words that an SVG spells out. Mathematics is set letter by letter."""
    with mpl.rc_context({"svg.fonttype": "none"}):
        drawing.figure.savefig(folder / "drawn.svg")
    return [text.text for text in ElementTree.parse(folder / "drawn.svg").iterfind(".//{*}text")]


@pytest.mark.parametrize(
    ("words", "tex"), [(r"$\nonsense{$ <b>", True), ("US$ and AU$", True), ("$a$ b", False)]
)
def test_dollars_are_not_mathematics(tmp_path, words, tex):
    drawing = plots.Figure(plots.Panel("", ylabel=words), title=words, tex=tex)
    assert drawn_text(drawing, tmp_path).count(words) == 2


def test_a_letter_between_dollars_is_a_symbol_and_no_other_is(tmp_path):
    assert "rate $b$" not in drawn_text(figure([1, 2], "rate $b$"), tmp_path)
    assert "vitamin c" in drawn_text(figure([1, 2], "vitamin c"), tmp_path)


def test_a_short_logarithmic_axis_has_ticks(tmp_path):
    panel = plots.Panel("", [plots.Curve("y", [200, 900], [0, 1])], log="x")
    assert {"200", "500"} < set(drawn_text(plots.Figure(panel), tmp_path))


def test_a_restyled_figure_is_shown_and_saved_so(tmp_path):
    talk = figure([2, 3])
    before = talk._repr_mimebundle_()
    talk.figure.axes[0].set_xlabel("weeks")
    talk.savefig(tmp_path / "talk.svg", dpi=300)
    assert "weeks" in (tmp_path / "talk.svg").read_text()
    assert talk._repr_mimebundle_()[0] != before[0]


def test_the_layouts_of_other_figures_numbers(tmp_path, monkeypatch):
    monkeypatch.setenv("SIRPAPER_FIGURES", str(tmp_path))
    figure([2, 3]).publish("points", layout="points")
    field = plots.Field((0, 2, 0, 4), [[1, 2], [3, 4]])
    plots.Figure(plots.Panel("", ylabel="c", field=field)).publish("map", layout="map")
    files = contents(tmp_path)
    assert files["points.csv"].startswith(b"panel,curve,horizontal,vertical\na,y,0,2\na,y,1,3\n")
    assert files["map.csv"] == b"c,0.5,1.5\n1,1,2\n3,3,4\n"


def test_no_curve_can_cross_the_label_of_a_level():
    panel = plots.Panel("", [plots.Curve("y", [0, 1], [1, 0.02])], levels={"α ≈ 0.000898": 0})
    drawing = plots.Figure(panel).figure
    drawing.draw_without_rendering()
    (axes,) = drawing.axes
    label = axes.texts[0].get_window_extent()
    assert axes.get_window_extent().x1 < label.x0 < label.x1 < drawing.bbox.x1


@pytest.mark.parametrize("height", [3.8, 2.5])
def test_the_labels_of_close_levels_do_not_overlap(height):
    levels = {"capacity with tents": 680, "hospital capacity": 600, "beds": 610}
    drawing = plots.Figure(plots.Panel("", ylim=(0, 1000), levels=levels)).figure
    drawing.set_figheight(height)
    drawing.draw_without_rendering()
    top, bottom, middle = (text.get_window_extent() for text in drawing.axes[0].texts)
    assert bottom.y1 < middle.y0 < middle.y1 < top.y0 < top.y1 < drawing.bbox.y1


def test_labels_keep_their_lines_and_their_places_on_an_axis_that_is_upside_down():
    drawing = plots.Figure(plots.Panel("", ylim=(1, 0), levels={"a": 0.1, "ICU\nbeds": 0.5})).figure
    drawing.draw_without_rendering()
    first, second = drawing.axes[0].texts
    assert second.get_text() == "ICU\nbeds"
    assert second.get_window_extent().y1 < first.get_window_extent().y0


def test_zooming_keeps_the_order_of_the_csv(tmp_path, monkeypatch):
    monkeypatch.setenv("SIRPAPER_FIGURES", str(tmp_path))
    path = nsfd.solve(Model(0.2, 0.25, 49_995, 5), 1, range(9))
    panels = plots.zoomed(*(plots.compartments(name, path, "") for name in "ab"))
    plots.Figure(*panels, share="row").publish("town")
    assert len(panels) == 4
    assert (tmp_path / "town.csv").read_text().startswith("t,x_a,y_a,z_a,x_b,y_b,z_b\n")


def test_a_long_label_of_a_level_leaves_the_panels_their_width_and_nbval_its_text():
    label = "capacity of the intensive care units"
    panel = plots.Panel("", [plots.Curve("y", [0, 1], [0, 1])], levels={label: 0.5})
    drawing = plots.Figure(panel, panel)
    drawing.figure.draw_without_rendering()
    assert all(axes.get_position().width > 0.3 for axes in drawing.figure.axes)
    assert f"; {label}]" in repr(drawing)


def test_wrapping_splits_no_number_and_leaves_restyling_alone(tmp_path):
    panel = plots.Panel("", [plots.Curve("y", [0, 1], [0, 1])], levels={"all N=8,000,000,000": 1})
    drawing = plots.Figure(panel)
    assert "N=8,000,000,000" in drawn_text(drawing, tmp_path)
    (axes,) = drawing.figure.axes
    assert axes.get_legend_handles_labels() == ([], [])
    axes.texts[0].set_text(axes.texts[0].get_text() + " (2020)")
    assert "; all N=8,000,000,000 (2020)]" in repr(drawing)


def test_an_axis_of_years_has_no_commas(tmp_path):
    assert "1990" in drawn_text(plots.Figure(plots.Panel("", ylim=(1990, 2020))), tmp_path)


def test_an_axis_counts_people_in_full_and_can_still_be_restyled(tmp_path):
    drawing = figure([0, 8e6])
    assert "8,000,000" in drawn_text(drawing, tmp_path)
    drawing.figure.axes[0].ticklabel_format(axis="y", scilimits=(0, 0))
    assert "1e6" in drawn_text(drawing, tmp_path)


@pytest.mark.parametrize(("label", "text"), [(None, ""), (r"$\beta / \gamma = R_0$",) * 2])
def test_no_label_and_a_formula_are_not_wrapped(label, text):
    (axes,) = plots.Figure(plots.Panel("", levels={label: 0.5})).figure.axes
    assert axes.texts[0].get_text() == text


def labels(axis):
    axis.axes.figure.draw_without_rendering()
    return [label.get_text() for label in axis.get_ticklabels()]


def test_ticks_of_ones_own_keep_their_values():
    (axes,) = figure([0, 50_000]).figure.axes
    axes.set_yticks([3, 25_000, 50_000])
    assert labels(axes.yaxis) == ["3", "25,000", "50,000"]


def test_dates_and_the_names_of_bars_are_matplotlibs_to_write():
    dated, named = plots.Figure(plots.Panel(""), plots.Panel(""), share=False).figure.axes
    dated.plot([date(2020, 2, 15), date(2020, 8, 15)], [1, 2])
    named.bar(["North", "South"], [1, 2])
    assert "2020-03" in labels(dated.xaxis)
    assert labels(named.xaxis) == ["North", "South"]


def test_an_axis_wholly_below_a_millionth_has_a_power_of_ten(tmp_path):
    assert "1e−9" in drawn_text(plots.Figure(plots.Panel("", ylim=(0, 3e-9))), tmp_path)
