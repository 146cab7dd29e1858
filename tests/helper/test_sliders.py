"""The ipywidgets sliders, as a person in JupyterLab gets them."""

import re

import IPython.display
import pytest
from matplotlib.colors import same_color
from running import ONLY_Z, READINGS, READINGS_IN_ONES_OWN_UNIT, SMALL_READINGS, STORED, execute

from sirpaper import sliders

START = {"b": 3.0, "c": 0.1, "h": 6, "share": 0.2}


@pytest.fixture
def live(monkeypatch):
    """The slider and the box of each value, the ticks, and every call of `draw`."""

    def live(**start):
        drawn, shown = [], []
        monkeypatch.setattr(sliders, "someone_is_there", lambda: True)
        monkeypatch.setattr(IPython.display, "display", shown.append)
        sliders.show(lambda **values: drawn.append(values), ["nsfd"], until=60, **START | start)
        *rows, ticks, _ = shown[0].children
        return {name: row.children for name, row in zip(START, rows, strict=True)}, ticks, drawn

    return live


def test_every_control_redraws_with_its_value(live):
    rows, ticks, drawn = live()
    assert drawn == [START | {"schemes": ["nsfd"]}]  # b lies beyond its usual scale, and is kept
    for name, (slider, box) in rows.items():
        slider.value = 0.5
        assert drawn[-1] == drawn[-2] | {name: 0.5}
        box.value = 0.3217
        assert (drawn[-1][name], slider.value) == (0.3217, pytest.approx(0.31, abs=0.011))
    assert ticks.children[3].description == "earlier model (4)"
    ticks.children[2].value = True
    assert drawn[-1]["schemes"] == ["nsfd", "rk4"]


@pytest.mark.parametrize("name", START)
@pytest.mark.parametrize("value", [0.001, 0.125, 1 / 7, 1 / 800_001])
def test_any_start_is_kept_and_an_arrow_key_still_takes_the_usual_step(live, name, value):
    rows, _, drawn = live(**{name: value})
    slider, box = rows[name]
    assert slider.step == (0.05 if name == "h" else 0.01)
    slider.value += 1e-17  # a browser sends the position back, with its own noise
    assert drawn[-1][name] == value == pytest.approx(box.value, rel=5e-6)
    slider.value += slider.step
    assert drawn[-1][name] == box.value > value


def test_a_browsers_noise_crosses_no_threshold(live):
    rows, _, drawn = live(b=0.3)
    rows["c"][0].value = 0.1 + 0.2
    assert drawn[-1]["c"] == drawn[-1]["b"]


def test_the_lines_below_the_sliders_bring_their_positions_back(live, capsys, monkeypatch):
    rows, _, _ = live(share=1 / 7)
    rows["c"][0].value = 0.6
    pasted, started = {}, []
    exec("#" + capsys.readouterr().out.rpartition("#")[2], {}, pasted)
    monkeypatch.setattr(sliders, "show", lambda _, *ticked, **start: started.append(start))
    assert execute(STORED["explore"], **pasted).names["given"].schemes == ["nsfd"]
    assert started == [
        pytest.approx(START | {"c": 0.6, "share": 1 / 7, "until": 60, "population": 1})
    ]


@pytest.mark.parametrize(("x0", "y0"), [("49999", "1"), ("1", "49999"), ("0.99998", "0.00002")])
def test_the_lines_below_the_sliders_keep_the_readers_unit(live, capsys, x0, y0):
    population = float(x0) + float(y0)
    live(share=float(y0) / population, population=population)
    assert f"x0 = {x0}\ny0 = {y0}\n" in capsys.readouterr().out


def shown_by_explore(monkeypatch, **parameters):
    shown = []
    monkeypatch.setattr(IPython.display, "display", lambda *things, **_: shown.extend(things))
    execute(STORED["explore"], **parameters)
    return shown


def test_the_still_which_nbval_passes_over_is_what_the_code_draws(monkeypatch):
    figure, readings, note = shown_by_explore(monkeypatch)
    cell = STORED["explore"]["cells"][-2]
    assert "sliders.show(" in "".join(cell["source"])
    stored = ["".join(output["data"]["text/plain"]) for output in cell["outputs"]]
    if not stored[0].startswith("VBox"):  # unless a reader has saved the sliders there
        assert stored == [repr(figure), repr(readings), note["text/plain"]]
    assert "y = 0.291 at t = 12" in repr(readings)
    assert "y_euler: 4 points" in repr(figure)


@pytest.mark.parametrize(("values", "scheme", "words"), READINGS)
def test_the_readings(monkeypatch, values, scheme, words):
    start = {"x0": 1 - values["share"], "y0": values["share"], "schemes": [scheme]}
    figure, readings, _ = shown_by_explore(monkeypatch, **values, **start)
    assert "goes negative by t = 60" in repr(readings)
    assert words in repr(readings)
    of_x, of_y = figure.figure.axes
    assert not of_y.collections
    assert len(of_x.collections) == ("−" in words)
    for cross in of_x.collections:
        assert cross.get_offsets().tolist() == [[1, -0.5]]  # at the edge of the axis
        assert same_color(cross.get_edgecolor(), of_x.lines[-1].get_color())


def test_a_path_too_long_to_draw_whole_keeps_its_first_negative_step(monkeypatch):
    _, readings, _ = shown_by_explore(monkeypatch, t_end=10**6, schemes=["euler"])
    assert re.search(r"Euler: x = −\S+ at t = 18 ", repr(readings))


@pytest.mark.parametrize(("parameters", "words"), READINGS_IN_ONES_OWN_UNIT)
def test_the_readings_and_the_title_keep_the_readers_unit(monkeypatch, parameters, words):
    figure, readings, _ = shown_by_explore(monkeypatch, **parameters)
    assert words in repr(readings)
    assert re.search(r"start \((49,999; 1; 0|0.999999, 0.000001, 0)\)", repr(figure))
    assert figure.drawn("y_exact").max() > 0.3 * figure.figure.axes[1].get_ylim()[1]


@pytest.mark.parametrize(("share", "words"), SMALL_READINGS.items())
def test_a_small_share_has_its_digits(monkeypatch, share, words):
    _, readings, _ = shown_by_explore(monkeypatch, c=0.6, x0=1 - share, y0=share)
    assert words in repr(readings)


@pytest.mark.parametrize(
    ("share", "in_the_box"), [(1 / 8_000_001, 1.25e-7), (1 / 7, 0.142857), (1 - 1e-7, 0.9999999)]
)
def test_the_shares_box_is_short_and_the_start_keeps_all_its_digits(live, share, in_the_box):
    rows, _, drawn = live(share=share)
    assert rows["share"][1].value == in_the_box
    rows["c"][0].value = 0.6
    assert drawn[-1]["share"] == share


def test_a_negative_z_has_a_cross_at_the_end_of_both_curves(monkeypatch):
    figure, readings, _ = shown_by_explore(monkeypatch, **ONLY_Z, schemes=["rk4"])
    assert "RK4: z = −" in repr(readings)
    for axes in figure.figure.axes:
        (cross,) = axes.collections
        t, height = axes.lines[-1].get_xydata()[-1]
        assert cross.get_offsets().tolist() == [[t, min(height, axes.get_ylim()[1])]]
