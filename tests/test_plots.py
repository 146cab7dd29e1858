import matplotlib as mpl
import numpy as np
from project import contents

from sirpaper import plots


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


def test_dollars_are_not_mathematics():
    assert r"$\nonsense{$ <b>" in repr(figure([1, 2], r"$\nonsense{$ <b>"))
