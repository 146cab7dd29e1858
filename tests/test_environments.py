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

    (project.root / ".venv/check.ready").touch()  # as every release has marked its own
    assert "into .venv." in plan(project.root, "begin")


def test_conda_is_used_only_if_it_has_the_project(project, tmp_path):
    prefix = tmp_path / "my conda"
    script(prefix / "bin/python", f'exec {shlex.quote(sys.executable)} "$@"')
    assert plan(project.root, "begin", CONDA_PREFIX=str(prefix)) == plan(project.root, "begin")

    (prefix / "lib/python3.11/site-packages/sirpaper-0.1.0.dist-info").mkdir(parents=True)
    assert '/bin/python" -m jupyterlab' in plan(project.root, "lab", CONDA_PREFIX=str(prefix))
    result = run(["make", "check", "NOTEBOOKS=start"], project.root, CONDA_PREFIX=str(prefix))
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("Using the active environment") == 1
    assert not list(project.root.glob(".venv*"))


def test_a_change_of_environment_makes_everything_stale(built, tmp_path):
    assert not built.stale()
    (tmp_path / "another-1.0.dist-info").mkdir()
    assert built.stale(PYTHONPATH=str(tmp_path)) == OURS


def test_another_python_or_folder_means_another_environment(project):
    def stamp(root, python=sys.executable):
        return re.search(r"touch (.venv-uv/ready\S*)", plan(root, "begin", f"PYTHON={python}"))[1]

    script(project.root / "python", "echo another version")
    here = stamp(project.root)
    assert here == stamp(project.root) != stamp(project.root, "./python")
    assert here != stamp(project.root.rename(project.root.with_name("moved")))


def test_an_old_python_is_told_so(project):
    script(project.root / "python", 'echo Python 3.9.0; test "$1" = --version')
    result = run(["make", "all", "PYTHON=./python"], project.root)
    assert "needs Python 3.11 or newer, but ./python is: Python 3.9.0" in result.stderr
    assert not (project.root / ".venv-uv").exists()


def test_another_dependency_means_another_install_whatever_the_date(project):
    def stamp():
        return re.search(r"touch (.venv/ready\S*)", plan(project.root, "begin"))[1]

    before = stamp()
    project.edit("pyproject.toml", '"sympy>=1.13",', '"sympy>=1.13", "pandas",')
    assert stamp() != before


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
