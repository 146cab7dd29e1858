"""A researcher's notebook, which knows nothing of ours."""

import json
import shutil
import sys
from base64 import b64encode

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from project import run, sirpaper, worked_on, write_notebook

from sirpaper import Model, lesson
from sirpaper_tools import notebooks

CELLS = [
    "b = 1\ntime = 1\ndata = None\nflag = 1",
    "import matplotlib.pyplot as plt\nplt.plot([1, 2]);  # quietly",
    "plt.plot([2, 1])",
    "from IPython.display import HTML, SVG, Math\nMath('a < b')",
    "HTML('<table><tr><td>bold</td></tr></table>')",
    "SVG('<svg xmlns=\"http://www.w3.org/2000/svg\"></svg>')",
    "import pandas\npandas.read_csv('beside.csv')",
    "import helper, warnings\nwarnings.warn('!')\nprint(repr([b, time, data, flag]), helper.WORD)",
]
ORDINARY = [
    "print(set('abcdefghijklmnop'))",
    "%config InlineBackend.figure_formats = ['svg']\n"
    "plt.imshow([[1, 2]]); plt.scatter([0, 1], [0, 1], c=[1, 2]); plt.bar(0, 1, hatch='/');",
    "!python -c \"import sys; print('prefix', sys.prefix)\"",
]
LINKS = """![a](my%20pictures/a.png) <img width=9 src='../b.svg'>
[here](my-talk.ipynb), [there](./figure3.ipynb#Two-limits), [far](https://example.org/a.ipynb)"""
PASTED = """![a](attachment:Screen%20Shot%20(2).png) <img src="attachment:a.png">
![gone](attachment:gone.png) `attachment:a.png`"""
ATTACHMENTS = {"Screen Shot (2).png": {"image/png": "MQ=="}, "a.png": {"image/png": "Mg=="}}
UNSHOWN = [
    {"application/vnd.plotly.v1+json": {}},
    {"application/vnd.plotly.v1+json": {}, "text/html": "<div></div><script>require()</script>"},
    {"application/vnd.other+json": {}},
]


def write_own(folder):
    write_notebook(folder / "mine.ipynb", *CELLS)
    (folder / "beside.csv").write_text("name\n<script>$x$</script>\n")
    (folder / "helper.py").write_text("WORD = '<b>'")


def test_one_entry_adds_a_users_notebook_to_the_build(project):
    write_own(project.root / "notebooks")
    mine = project.add(*CELLS, *ORDINARY)
    for target in (["accept", "NOTEBOOKS=mine"], ["mine"]):
        result = project.make(*target)
        assert result.returncode == 0, result.stderr
    assert mine.read_text().count('"image/png"') == 2
    assert "<dc:date>" in mine.read_text()
    assert f"prefix {sys.prefix}" in mine.read_text()


def write_with_links(folder, name):
    """A notebook with a link of each kind, and outputs that only Jupyter can show."""
    (folder / "my pictures").mkdir(parents=True)
    (folder / "my pictures/a.png").write_bytes(b"first")
    (folder.parent / "b.svg").write_bytes(b"second")
    write_notebook(folder / f"{name}.ipynb", *(f"display({data}, raw=True)" for data in UNSHOWN))
    notebook = nbformat.read(folder / f"{name}.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell(LINKS))
    notebook.cells.append(nbformat.v4.new_markdown_cell(PASTED, attachments=ATTACHMENTS))
    nbformat.write(notebook, folder / f"{name}.ipynb")


def assert_whole(file, links):
    page = BeautifulSoup(file.read_text(), "html.parser")
    assert [image["src"] for image in page.select("main img")] == [
        "data:image/png;base64,Zmlyc3Q=",
        "data:image/svg+xml;base64,c2Vjb25k",
        "data:image/png;base64,MQ==",
        "data:image/png;base64,Mg==",
        "attachment:gone.png",
    ]
    assert page.select_one(".prose code").text == "attachment:a.png"
    assert [link["href"] for link in page.select(".prose a")] == links
    assert page.text.count("Open the executed notebook to see it") == len(UNSHOWN)


def test_a_users_page_in_the_report_is_whole(built):
    write_with_links(built.root / "notebooks", "my-talk")
    built.edit("notebooks/contents.toml", "[explore]", "[my-talk]\n\n[explore]")
    executed = built.root / "build/executed"
    ours = shutil.copytree(executed, built.root / "kept")
    assert built.make("accept", "NOTEBOOKS=my-talk").returncode == 0
    for name in notebooks.NAMES:  # a new entry makes them stale, but they would come out the same
        shutil.copy(ours / f"{name}.ipynb", executed)
        (built.root / f"build/checked/{name}.xml").touch()
    result = built.make("all")
    assert result.returncode == 0, result.stderr
    page = built.root / "build/report/my-talk.html"
    assert_whole(page, ["my-talk.html", "figure3.html#Two-limits", "https://example.org/a.ipynb"])
    assert 'id="Two-limits"' in page.with_name("figure3.html").read_text()

    picture, figure = built.root / "notebooks/my pictures/a.png", built.root / "figures/start.png"
    picture.unlink()
    picture.symlink_to(figure)
    drawn = b64encode(figure.read_bytes()).decode()
    figure.write_text("out of date")
    assert {name for _, name in worked_on(built.make("all"))} == {"my-talk"}
    assert drawn in page.read_text()


def test_a_users_page_stays_whole_through_a_second_run(tmp_path):
    write_with_links(tmp_path / "talk", "my-talk")
    write_notebook(tmp_path / "other.ipynb", "a = 1")
    for file in ("talk/my-talk.ipynb", "other.ipynb"):
        assert sirpaper("run", file, cwd=tmp_path).returncode == 0
        page = tmp_path / "sirpaper-out/report/my-talk.html"
        assert_whole(page, ["my-talk.html", "index.html", "https://example.org/a.ipynb"])


def test_a_page_that_cannot_be_made_is_named(project):
    mine = project.add("display({'image/png': ''}, metadata={'image/png': 5}, raw=True)")
    for result in (project.make("all", "NAMES=mine"), sirpaper("run", mine, cwd=project.root)):
        assert "the page of mine cannot be made: TypeError" in result.stderr


def test_a_users_parameters_need_not_be_ours():
    assert lesson.Parameters(b=1, c="1/2", x0=3, y0=4).model() == Model(1, 0.5, 3, 4, 0)
    with pytest.raises(ValueError, match="Parameters got no c"):
        lesson.Parameters(b=1, x0=3, y0=4).model()
    for data in ("absent.csv", [1, 2], None):
        assert lesson.Parameters(data=data, time=3).data == data
    given = lesson.Parameters(infected="10", removed=0)
    assert (given.infected, given.removed) == (10, 0)
    assert lesson.Parameters(data=np.arange(3)).data.size == 3


def test_a_users_outputs_reach_the_page_and_the_values_are_papermills(tmp_path):
    write_own(tmp_path)
    (tmp_path / "p.yaml").write_text("flag: no\n")
    options = ["-p", "b=-1", "-p", "time=20", "-p", "data", "absent.csv", "-f", "p.yaml"]
    result = sirpaper("run", "mine.ipynb", *options, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")

    page = BeautifulSoup((tmp_path / "sirpaper-out/report/mine.html").read_text(), "html.parser")
    assert "[-1, 20, 'absent.csv', False] <b>" in page.text
    assert len(page.select("main img")) == 3
    assert "a < b" in page.select_one(".result").text
    assert [cell.text for cell in page.select(".not-tex td")] == ["bold", "<script>$x$</script>"]
    assert "object>" not in page.text


def test_a_users_number_beside_the_papers_reaches_the_front_page(tmp_path):
    settle = "claims.settle('peak-threshold', claims.equal('n', 241, 241), beside=['p', '241'])"
    write_notebook(tmp_path / "mine.ipynb", "from sirpaper import claims", settle)
    result = sirpaper("run", "mine.ipynb", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")

    page = BeautifulSoup((tmp_path / "sirpaper-out/report/index.html").read_text(), "html.parser")
    assert [cell.text for cell in page.select(".beside tbody td")] == ["Eq. (20)", "p", "241"]


def test_a_misspelt_parameter_is_refused_when_black_has_wrapped_its_value(tmp_path):
    wrapped = "# Parameters\nc_value = [\n    0.1,\n    0.2,\n]\n"
    check = "from sirpaper import lesson\nlesson.Parameters(c_values=c_values)"
    write_notebook(tmp_path / "own.ipynb", "c_values = [1]", wrapped, check)
    result = run([sys.executable, "-m", "papermill", "own.ipynb", "out.ipynb"], tmp_path)
    assert "Did you mean 'c_values'?" in result.stderr


def test_a_notebook_that_an_editor_saved_again_passes(project):
    file = project.root / "notebooks/figure2.ipynb"
    notebook = json.loads(file.read_bytes()) | {"metadata": {"colab": {}}}
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"]) + "\n"
    file.write_text(json.dumps(notebook))
    result = project.make("figure2")
    assert result.returncode == 0, result.stderr


IN_A_WIDGET = """import ipywidgets
shown = ipywidgets.Output()
with shown:
    print('the', 'result')
    1 / 0
shown"""


def test_an_executed_notebook_keeps_what_a_widget_showed(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", IN_A_WIDGET)
    assert sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr == ""
    executed = nbformat.read(tmp_path / "sirpaper-out/notebooks/mine.ipynb", 4)
    view = executed.cells[0].outputs[0].data["application/vnd.jupyter.widget-view+json"]
    models = executed.metadata.widgets["application/vnd.jupyter.widget-state+json"].state
    printed, error = models[view.model_id].state.outputs
    assert ("".join(printed.text), error.ename) == ("the result\n", "ZeroDivisionError")


def test_the_stored_outputs_of_a_widget_are_the_same_from_run_to_run(project):
    mine = project.add("import ipywidgets\nw = ipywidgets.Output()\nw.append_stdout('result')\nw")
    stored = set()
    for target in ("accept", "check", "accept"):
        result = project.make(target, "NOTEBOOKS=mine")
        assert result.returncode == 0, result.stderr
        stored.add(mine.read_text())
    assert len(stored) == 1
    assert "widgets" in nbformat.read(project.root / "build/executed/mine.ipynb", 4).metadata
