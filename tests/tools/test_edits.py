"""No edit is lost, and none is passed over, whatever its date and whenever it is saved."""

import json
import os
import re
import shlex
import sys

import nbformat
import pytest
from project import OURS, contents, sirpaper, start, worked_on, write_notebook

from sirpaper_tools import files, notebooks

# A cell that does what an editor does when its user saves, once there is something to save.
SAVE = "import os\nif os.path.exists('saved'):\n    os.replace('saved', {!r})"


def follow_advice(project, result):
    assert result.returncode
    return project.make(*shlex.split(re.search("make (accept .*)", result.stderr)[1]))


def edit_keeping_its_date(file, old, new):
    dates = file.stat()
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))
    os.utime(file, ns=(dates.st_atime_ns, dates.st_mtime_ns))


def printed(file):
    return [o["text"] for cell in notebooks.load(file)["cells"] for o in cell["outputs"]]


def test_a_version_that_is_moved_in_is_the_one_that_runs(project):
    mine = project.add("print('mine')")
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    edit_keeping_its_date(mine, "print('mine')", "assert 1 == 2")
    result = project.make("mine")
    assert "mine: AssertionError in code cell 1" in result.stderr
    assert "make accept" not in result.stderr  # it would only stop there again

    edit_keeping_its_date(mine, "assert 1 == 2", "print('hers')")
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    assert printed(mine) == [["hers\n"]]


def test_a_save_during_accept_stops_it_and_no_file_changes(project):
    mine, folder = project.add(SAVE.format("mine.ipynb")), project.root / "notebooks"
    write_notebook(folder / "saved", "print('newer')")
    write_notebook(folder / "figure2.ipynb", "b = 0.9")  # a pinned value, which accept puts back
    expected = contents(folder)
    expected["mine.ipynb"] = expected.pop("saved")
    result = project.make("accept", "NOTEBOOKS=figure2 mine")
    assert "notebooks/mine.ipynb changed while it ran, so nothing is stored" in result.stderr
    assert "Stored" not in result.stdout
    assert contents(folder) == expected

    assert follow_advice(project, result).returncode == 0
    assert printed(mine) == [["newer\n"]]
    assert notebooks.assigned(notebooks.load(folder / "figure2.ipynb")) == {"b": 0.3}


def test_a_save_during_papermill_survives_the_advice(project):
    mine = project.add(SAVE.format("mine.ipynb"))
    write_notebook(mine.with_name("saved"), "print('newer')")
    assert follow_advice(project, project.make("mine")).returncode == 0
    assert printed(mine) == [["newer\n"]]


def test_an_edited_module_is_accepted_even_with_its_old_date_and_size(project):
    mine = project.add("import myhelp\nprint(myhelp.WORD)")
    mine.with_name("myhelp.py").write_text("WORD = 'old'")
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0
    edit_keeping_its_date(mine.with_name("myhelp.py"), "old", "new")
    assert follow_advice(project, project.make("check", "NOTEBOOKS=mine")).returncode == 0
    assert printed(mine) == [["new\n"]]


def test_a_module_that_is_edited_during_a_run_and_put_back_leaves_it_stale(project):
    mine = project.add(SAVE.format("myhelp.py"), pinned=True)
    project.take_as_accepted(mine)
    mine.with_name("myhelp.py").write_text("old = 1")
    mine.with_name("saved").write_text("new = 1")
    assert project.make("mine").returncode == 0
    mine.with_name("myhelp.py").write_text("old = 1")
    assert "mine" in project.stale()


def test_content_decides_what_is_stale(built):
    for file in ("sirpaper/nsfd.py", "notebooks/figure2.ipynb", "Makefile"):
        (built.root / file).touch()
    assert built.stale() == []
    edit_keeping_its_date(built.root / "notebooks/figure2.ipynb", "faster", "slower")
    assert built.stale() == ["figure2"]
    edit_keeping_its_date(built.root / "sirpaper/nsfd.py", "scheme", "SCHEME")
    assert built.stale() == OURS


def test_content_decides_what_is_stale_in_a_linked_folder_of_modules(built, tmp_path):
    (tmp_path / "lib").mkdir()
    (built.root / "notebooks/lib").symlink_to(tmp_path / "lib")
    (tmp_path / "lib/round").symlink_to(built.root / "notebooks")
    assert built.stale() == []
    (tmp_path / "lib/helper.py").write_text("a = 1")
    assert built.stale() == OURS


def test_a_users_notebook_is_never_skipped_and_runs_for_no_other(project):
    project.take_as_accepted(project.add("assert open('../c.txt').read() == '0.1'"))
    (project.root / "c.txt").write_text("0.1")
    assert "mine holds" in project.make("mine").stdout
    (project.root / "c.txt").write_text("0.2")
    assert "mine: AssertionError" in project.make("mine").stderr
    assert "mine" not in project.make("--dry-run", "BEGUN=yes", "build/checked/start.xml").stdout


def test_no_run_of_ours_outlives_its_rejection(built):
    built.on_kernel_start("os._exit(1)")
    assert built.make("check", "NOTEBOOKS=figure2").returncode
    assert built.stale() == ["figure2"]


@pytest.mark.parametrize(
    ("file", "old", "result", "tools"),
    [
        ("style.css", "The way around", "style.css", []),
        ("page.html.j2", "Front page</a>", "start.html", []),
        ("cells.j2", "prose", "start.html", ["nbconvert"]),
    ],
)
def test_a_style_or_a_template_runs_no_notebook(built, file, old, result, tools):
    (built.root / "build/summary.txt").touch()  # or the copy's files all count as touched
    edit_keeping_its_date(built.root / "sirpaper_tools/templates" / file, old, f"edited {old}")
    assert {tool for tool, _ in worked_on(built.make("all"))} == set(tools)
    assert f"edited {old}" in (built.root / "build/report" / result).read_text()


def test_accept_changes_nothing_but_outputs(project, tmp_path):
    mine, elsewhere = project.add("print(1)"), tmp_path / "shared.ipynb"
    notebook = json.loads(mine.read_bytes())
    notebook["metadata"]["kernelspec"]["name"] = "my-kernel"
    notebook["cells"][0]["metadata"] |= {"editable": False, "scrolled": True}
    elsewhere.write_text(json.dumps(notebook))
    elsewhere.chmod(0o600)
    mine.unlink()
    mine.symlink_to(elsewhere)
    assert project.make("accept", "NOTEBOOKS=mine").returncode == 0

    stored = json.loads(elsewhere.read_bytes())
    assert printed(elsewhere) == [["1\n"]]
    assert stored["cells"][0] | {"outputs": [], "execution_count": None} == notebook["cells"][0]
    assert stored["metadata"]["kernelspec"] == notebook["metadata"]["kernelspec"]
    assert elsewhere.stat().st_mode & 0o777 == 0o600


DRAWS = "from sirpaper import plots\nplots.Figure(plots.Panel('', [])).publish('ward');"


def test_a_second_run_stops_at_an_edit_until_that_is_moved_away(tmp_path):
    def again(name="mine", *options):
        return sirpaper("run", f"{name}.ipynb", "-o", "out", *options, cwd=tmp_path).stderr

    write_notebook(tmp_path / "mine.ipynb", "a = 1", DRAWS)
    write_notebook(tmp_path / "other.ipynb", "a = 1")
    assert again("mine", "--format", "svg") == ""
    notebook, svg = tmp_path / "out/notebooks/mine.ipynb", tmp_path / "out/figures/ward.svg"
    notebook.write_text(notebook.read_text().replace("a = 1", "a = 1  # my remark"))
    svg.write_text(svg.read_text() + "<!-- my arrow -->")
    assert again("other") == again("out/notebooks/mine", "-o", "elsewhere") == ""

    assert re.search("been edited.*\n.*figures/ward.svg", again())  # this run would delete it
    assert "my arrow" in svg.rename(tmp_path / "kept.svg").read_text()
    assert again("out/notebooks/mine") == ""  # which keeps the remark
    assert "notebooks/mine.ipynb has been edited" in again()
    assert "my remark" in notebook.rename(tmp_path / "kept.ipynb").read_text()
    assert again() == ""


def test_opening_and_saving_is_no_edit_but_a_remark_during_the_run_is(tmp_path):
    file = tmp_path / "out/notebooks/mine.ipynb"
    write_notebook(tmp_path / "mine.ipynb", SAVE.format(str(file)))
    assert sirpaper("run", "mine.ipynb", "-o", "out", cwd=tmp_path).returncode == 0
    saved = nbformat.read(file, 4)
    saved.metadata.language_info.version = "3.11"
    saved.cells[0].metadata |= {"trusted": True, "slideshow": {"slide_type": ""}}
    saved.cells.append(nbformat.v4.new_code_cell())
    nbformat.write(saved, file)
    assert sirpaper("run", "mine.ipynb", "-o", "out", cwd=tmp_path).returncode == 0

    saved.cells.append(nbformat.v4.new_markdown_cell("my note"))
    nbformat.write(saved, tmp_path / "saved")
    assert "has been edited" in sirpaper("run", "mine.ipynb", "-o", "out", cwd=tmp_path).stderr
    assert "my note" in file.read_text()


def test_line_ends_are_no_edit_and_all_edits_are_named_at_once(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "print('a\\r\\nb')", DRAWS)
    write_notebook(tmp_path / "other.ipynb", "a = 1")
    out = tmp_path / "sirpaper-out"
    for name in ("mine", "other", "mine"):
        assert sirpaper("run", f"{name}.ipynb", "--format", "svg", cwd=tmp_path).stderr == ""
        for file in out.rglob("*.*"):  # as git checks them out with core.autocrlf
            if file.suffix not in (".png", ".pdf"):
                file.write_bytes(re.sub(b"\r?\n", b"\r\n", file.read_bytes()))

    edited = ["claims.json", "figures/ward.csv", "figures/ward.svg"]
    for name in edited:
        (out / name).write_bytes((out / name).read_bytes() + b"remark")
    refusal = sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr
    assert re.findall("sirpaper-out/(.*)", refusal) == edited
    for name in edited:
        (out / name).unlink()
    assert sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr == ""


def test_a_record_of_the_bytes_as_written_still_holds(tmp_path):
    """Version 0.2.0 summed a file with its line ends."""
    write_notebook(tmp_path / "mine.ipynb", "a = 1")
    assert sirpaper("run", "mine.ipynb", cwd=tmp_path).returncode == 0
    record, page = (tmp_path / "sirpaper-out" / name for name in (".made.json", "report/mine.html"))
    page.write_bytes(page.read_bytes() + b"printed\r\n")
    as_written = {"report/mine.html": files.checksum(page.read_bytes())}
    record.write_text(json.dumps(json.loads(record.read_bytes()) | as_written))
    assert sirpaper("run", "mine.ipynb", cwd=tmp_path).stderr == ""


def test_runs_that_end_together_take_turns(tmp_path):
    names = ["one", "two", "three"]
    wait_for_all = f"while len(glob.glob('*.ready')) < {len(names)}:\n    time.sleep(0.01)"
    for name in names:
        ready = f"import glob, time\nopen('{name}.ready', 'w').close()"
        write_notebook(tmp_path / f"{name}.ipynb", ready, wait_for_all)
    command = [sys.executable, "-m", "sirpaper", "run"]
    runs = [start([*command, f"{name}.ipynb"], tmp_path) for name in names]
    assert [each.communicate()[1] for each in runs] == [""] * len(names)
    front = (tmp_path / "sirpaper-out/report/index.html").read_text()
    assert all(f"{name}.html" in front for name in names)
    assert sirpaper("run", "one.ipynb", cwd=tmp_path).stderr == ""


def test_a_run_that_waits_for_the_folder_says_so(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", "b = 1")
    with files.locked(tmp_path / "out"):
        (tmp_path / "out/notes.txt").touch()
        run = start([sys.executable, "-m", "sirpaper", "run", "mine.ipynb", "-o", "out"], tmp_path)
        said = run.stdout.readline()
    assert run.communicate()[1] == ""
    assert said == "Another run is using out. Waiting for it.\n"
