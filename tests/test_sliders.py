"""The ipywidgets sliders, as a person in JupyterLab gets them."""

import IPython.display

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
    ticks.children[2].value = True
    assert drawn[-1]["schemes"] == ["nsfd", "rk4"]
