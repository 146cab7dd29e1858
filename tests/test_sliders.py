"""The ipywidgets sliders, as a person in JupyterLab gets them."""

import re

import IPython.display
import pytest
from running import READINGS, STORED, execute

from sirpaper import sliders

START = {"b": 3.0, "c": 0.1, "h": 6, "share": 0.2}


def test_every_control_redraws_with_its_value(monkeypatch):
    drawn, shown = [], []
    monkeypatch.setattr(sliders, "someone_is_there", lambda: True)
    monkeypatch.setattr(IPython.display, "display", shown.append)
    sliders.show(lambda **values: drawn.append(values), ["nsfd"], **START)
    assert drawn == [START | {"schemes": ["nsfd"]}]  # b lies beyond its usual scale, and is kept

    *bars, ticks, _ = shown[0].children
    for name, bar in zip(START, bars, strict=True):
        bar.value = 0.5
        assert drawn[-1] == drawn[-2] | {name: 0.5}
    assert bars[2].min == 0.05
    assert ticks.children[3].description == "earlier model (4)"
    ticks.children[2].value = True
    assert drawn[-1]["schemes"] == ["nsfd", "rk4"]


def live(monkeypatch, **start):
    drawn, shown = [], []
    monkeypatch.setattr(sliders, "someone_is_there", lambda: True)
    monkeypatch.setattr(IPython.display, "display", shown.append)
    sliders.show(lambda schemes, **values: drawn.append(values), [], **START | start)
    return dict(zip(START, shown[0].children, strict=False)), drawn


@pytest.mark.parametrize("name", START)
@pytest.mark.parametrize("value", [0.001, 0.004, 0.01, 0.125, 1 / 3, 0.99999, 1 / 800_001, 20.57])
def test_a_browser_has_no_start_to_round(monkeypatch, name, value):
    bars, drawn = live(monkeypatch, **{name: value})
    bar = bars[name]
    for position in (bar.value, 1):  # a typed 1 must lie on the scale too
        steps = (position - bar.min) / bar.step
        assert steps == pytest.approx(round(steps), abs=1e-6)
    assert float(format(bar.value, bar.readout_format)) == float(f"{value:.4g}")
    assert drawn[-1][name] == value


def test_the_usual_steps_stay_and_their_noise_crosses_no_threshold(monkeypatch):
    bars, drawn = live(monkeypatch, b=0.3)
    assert [bar.step for bar in bars.values()] == [0.01, 0.01, 0.05, 0.01]
    bars["c"].value = 0.1 + 0.2
    assert drawn[-1]["c"] == drawn[-1]["b"]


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
    for axes in figure.figure.axes:
        crosses = [point for marks in axes.collections for point in marks.get_offsets().tolist()]
        assert [t for t, _ in crosses] == ([1] if "−" in words else [])
        assert all(-0.5 <= height <= 1.25 for _, height in crosses)


def test_a_path_too_long_to_draw_whole_keeps_its_first_negative_step(monkeypatch):
    _, readings, _ = shown_by_explore(monkeypatch, t_end=10**6, schemes=["euler"])
    assert re.search(r"Euler: x = −\S+ at t = 18 ", repr(readings))


def test_a_rare_disease_does_not_read_like_none(monkeypatch):
    _, readings, _ = shown_by_explore(monkeypatch, c=0.6, h=1, x0=999_999, y0=1)
    assert "y = 1e-06 at t = 0 | (1.000, 0.000, 2.6e-06)" in repr(readings)
