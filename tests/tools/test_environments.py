"""Which environment `make` uses, and that builds keep out of each other's way."""

import os
import re
import shlex
import signal
import sys

import install
import pytest
from project import MAKE, OURS, run, start


def plan(root, *arguments, **variables):
    result = run(["make", "--dry-run", *arguments], root, **{"CONDA_PREFIX": ""} | variables)
    assert result.returncode == 0, result.stderr
    return result.stdout


def script(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o755)


def test_a_users_venv_is_left_alone_and_ours_is_kept(project):
    (project.root / ".venv").mkdir()
    steps = plan(project.root, "begin")
    assert "into .venv-2." in steps
    assert not re.search(r"\.venv(?!-)", steps)

    (project.root / ".venv/made-by-sirpaper").touch()
    assert "into .venv." in plan(project.root, "begin")


def test_conda_is_used_only_if_it_has_the_project(project, tmp_path):
    prefix = tmp_path / "my conda"
    script(prefix / "bin/python", f'exec {shlex.quote(sys.executable)} "$@"')
    assert plan(project.root, "begin", CONDA_PREFIX=str(prefix)) == plan(project.root, "begin")

    (prefix / "lib/python3.11/site-packages/sirpaper-0.2.0.dist-info").mkdir(parents=True)
    assert '/bin/python" -m jupyterlab' in plan(project.root, "lab", CONDA_PREFIX=str(prefix))
    result = run(["make", "check", "NOTEBOOKS=start"], project.root, CONDA_PREFIX=str(prefix))
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("Using the active environment") == 1
    assert not list(project.root.glob(".venv*"))


def test_a_change_of_environment_makes_everything_stale(built, tmp_path):
    assert not built.stale()
    (tmp_path / "another-1.0.dist-info").mkdir()
    assert built.stale(PYTHONPATH=str(tmp_path)) == OURS


def stamp(root, python=sys.executable):
    steps = plan(root, "begin", f"PYTHON={shlex.quote(str(python))}")
    return re.search(r"touch (.venv-uv/ready\S*)", steps)[1]


def test_a_python_under_a_linked_prefix_is_the_same_python(project, tmp_path):
    (tmp_path / "link").symlink_to(sys.base_prefix)
    assert stamp(project.root, tmp_path / "link/bin/python3") == stamp(project.root)


def test_another_python_or_folder_means_another_environment(project):
    script(project.root / "python", "echo another version")
    here = stamp(project.root)
    assert here == stamp(project.root) != stamp(project.root, "./python")
    assert here != stamp(project.root.rename(project.root.with_name("moved")))


@pytest.mark.parametrize("target", ["all", "figure3", "clean"])
def test_an_old_python_is_told_so(project, target):
    script(project.root / "python", 'echo Python 3.9.0; test "$1" = --version')
    result = run(["make", target, "PYTHON=./python"], project.root)
    assert "needs Python 3.11 or newer, but ./python is: Python 3.9.0" in result.stderr
    assert not (project.root / ".venv-uv").exists()


def test_another_dependency_means_another_install_whatever_the_date(project):
    def installed():
        return re.search(r"touch (.venv/ready\S*)", plan(project.root, "begin"))[1]

    before = installed()
    project.edit("pyproject.toml", '"sympy>=1.13",', '"sympy>=1.13", "pandas",')
    assert installed() != before


def test_what_the_lock_lacks_is_installed_after_it(monkeypatch, tmp_path):
    commands = []

    def note(_, *command, given=""):
        commands.append(" ".join(command))
        return str(tmp_path)

    monkeypatch.setattr(install.Installer, "run", note)
    install.Installer().group("check", tmp_path / "venv", "debugpy")
    assert re.search("export --frozen.*--require-hashes.*--editable . --group check", str(commands))


def test_a_second_build_waits_and_a_killed_one_leaves_no_lock(project):
    project.on_kernel_start(
        "open(os.environ['STARTED'], 'w').close(); os._exit(time.sleep(9) or 1)"
    )
    os.mkfifo(started := project.root / "started")
    with start([*MAKE, "start"], project.root, STARTED=str(started)) as first:
        started.read_text()
        with start([*MAKE, "clean"], project.root) as second:
            assert any("Another build is running" in line for line in second.stdout)
            assert (project.root / "build/logs").exists()
            os.killpg(first.pid, signal.SIGKILL)
            second.communicate()
    assert second.returncode == 0
    assert not (project.root / "build/logs").exists()


@pytest.mark.parametrize("entry", ["absent", "index"])
def test_a_wrong_entry_in_the_contents_is_named(project, entry):
    (project.root / "notebooks/index.ipynb").touch()
    project.edit("notebooks/contents.toml", "[explore]", f"[{entry}]")
    assert re.search(f"lists {entry}, but|be called {entry}", project.make("all").stderr)


@pytest.mark.parametrize("entry", ["  [mine]", "[ mine ]", '["mine"]', "[mine]\n[mine.pinned]"])
def test_the_contents_are_read_as_toml(project, entry):
    project.add("a = 1")
    project.edit("notebooks/contents.toml", "[mine]", entry)
    result = project.make("accept", "NOTEBOOKS=mine")
    assert "papermill  mine" in result.stdout, result.stderr


@pytest.mark.parametrize("entry", ["[mine", "[absent]"])
def test_three_targets_need_no_contents(project, entry):
    project.edit("notebooks/contents.toml", "[explore]", entry)
    assert "make figure3" in project.make("help").stdout
    assert "jupyterlab" in plan(project.root, "lab")
    assert project.make("clean").returncode == 0
