"""A researcher's notebook, which knows nothing of ours."""

import json
import sys

from bs4 import BeautifulSoup
from project import run, sirpaper, write_notebook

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


def write_own(folder):
    write_notebook(folder / "mine.ipynb", *CELLS)
    (folder / "beside.csv").write_text("name\n<script>$x$</script>\n")
    (folder / "helper.py").write_text("WORD = '<b>'")


def test_one_entry_adds_it_to_the_build(project):
    write_own(project.root / "notebooks")
    project.edit("notebooks/contents.toml", "[explore]", "[mine]\n\n[explore]")
    for target in (["accept", "NOTEBOOKS=mine"], ["mine"]):
        result = project.make(*target)
        assert result.returncode == 0, result.stderr
    assert (project.root / "notebooks/mine.ipynb").read_text().count('"image/png"') == 2


def test_its_outputs_reach_its_page_and_its_values_are_papermills(tmp_path):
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


def test_its_number_beside_the_papers_reaches_the_front_page(tmp_path):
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
