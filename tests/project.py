"""A scratch copy of the checkout, to build and to break."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from sirpaper_tools import baseline, catalogue, notebooks

ROOT = Path(__file__).parents[1]
OURS = [name for name in notebooks.NAMES if catalogue.is_ours(name)]
# A researcher's own notebooks in this checkout. Every build runs them, so the tests pass over them.
THEIRS = set(notebooks.NAMES) - set(OURS)
# The real Makefile, with the environment that runs the tests in place of its own.
MAKE = ["make", "ENVIRONMENT=current", f"PYTHON={shlex.quote(sys.executable)}"]
SOURCES = (
    "sirpaper",
    "sirpaper_outbreak",
    "sirpaper_tools",
    "notebooks",
    "figures",
    "docs",
    "examples",
    "pyproject.toml",
    "uv.lock",
    "Makefile",
    "make",
)


def environment(**variables):
    outer_make = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")
    return {name: value for name, value in os.environ.items() if name not in outer_make} | variables


def run(command, cwd, **variables):
    env = environment(**variables)
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)


def start(command, cwd, **variables):
    """In a session of its own, and with Ctrl-C at work even if the tests run in the background."""
    return subprocess.Popen(
        command,
        cwd=cwd,
        env=environment(**variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def sirpaper(*arguments, cwd, **variables):
    return run([sys.executable, "-m", "sirpaper", *arguments], cwd, **variables)


def worked_on(result):
    """Each tool that a build ran, with each notebook that it ran on."""
    assert result.returncode == 0, result.stderr
    lines = re.findall(r"^(papermill|nbval|nbconvert) +(.+)$", result.stdout, re.MULTILINE)
    return {(tool, name) for tool, names in lines for name in set(names.split()) - THEIRS}


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


def our_figures(root):
    """The files in figures/ that our notebooks made. A user's may lie beside them."""
    made = json.loads((root / "figures/.made.json").read_bytes())
    return {file: (root / "figures" / file).read_bytes() for name in OURS for file in made[name]}


def verdicts(folder):
    return {row["id"]: row["verdict"] for row in json.loads((folder / "claims.json").read_bytes())}


def write_notebook(file, *sources):
    """Code cells, of which the first holds the parameters."""
    import nbformat

    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    cells[0].metadata.tags = ["parameters"]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), file)


def tag(file, at, *tags):
    notebook = json.loads(file.read_bytes())
    notebook["cells"][at]["metadata"].setdefault("tags", []).extend(tags)
    file.write_text(json.dumps(notebook))


@dataclass
class Project:
    root: Path

    @classmethod
    def copy_of(cls, source, root, *extra):
        root.mkdir()
        for name in (*SOURCES, *extra):
            copy = shutil.copytree if (source / name).is_dir() else shutil.copy2
            copy(source / name, root / name)
        return cls(root)

    def make(self, *arguments, **variables):
        return run([*MAKE, *arguments], self.root, **variables)

    def add(self, *sources, pinned=False):
        """A user's notebook, `mine`, as part of the build."""
        write_notebook(self.root / "notebooks/mine.ipynb", *sources)
        entry = "[mine]\npinned = { b = 1 }" if pinned else "[mine]"
        self.edit("notebooks/contents.toml", "[explore]", f"{entry}\n\n[explore]")
        return self.root / "notebooks/mine.ipynb"

    def take_as_accepted(self, file):
        """For a notebook with no outputs, which saves running it."""
        file.write_text(file.read_text().replace('"execution_count": null', '"execution_count": 1'))
        record = self.root / "notebooks/accepted.json"
        entry = {file.stem: baseline.fingerprint(notebooks.load(file))}
        record.write_text(json.dumps(json.loads(record.read_bytes()) | entry))

    def stale(self, **variables):
        """The notebooks that papermill would run now."""
        assert self.make("begin", **variables).returncode == 0
        plan = self.make("--dry-run", "BEGUN=yes", "build/pages/list.txt", **variables).stdout
        names = re.findall(r'^echo "papermill  (.*)"', plan, re.MULTILINE)
        return [name for name in names if name not in THEIRS]

    def edit(self, file, old, new):
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new))

    def on_kernel_start(self, statement):
        """The build puts the checkout on the path, so Python finds this there."""
        (self.root / "sitecustomize.py").write_text(
            f"import os, sys, time\nif 'ipykernel_launcher' in sys.orig_argv:\n    {statement}\n"
        )
