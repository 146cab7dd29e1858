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


def test_variables_are_in_italics_but_names_are_not():
    def drawn(title):
        return figure([1, 2], title).figure.get_suptitle()

    assert drawn("(c) b = 0.3, R₀ at h") == "(c) $b$ = 0.3, $R$₀ at $h$"
    assert drawn("c.csv, x_total, t-test") == "c.csv, x_total, t-test"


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
