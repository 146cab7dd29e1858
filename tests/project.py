"""A scratch copy of the checkout, to build and to break."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
BUILD = [sys.executable, "-m", "sirpaper.artifact.build"]
SOURCES = ("sirpaper", "notebooks", "figures", "docs", "pyproject.toml", "uv.lock", "Makefile")


def run(command, cwd, **variables):
    environment = os.environ | variables
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def sirpaper(*arguments, cwd, **variables):
    return run([sys.executable, "-m", "sirpaper", *arguments], cwd, **variables)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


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
        """What the Makefile runs once the environment is in place."""
        return run([*BUILD, *arguments], self.root, **variables)

    def edit(self, file, old, new):
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new))
