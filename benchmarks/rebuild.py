"""`make all` against the same tools run as plain commands, in a copy of the checkout."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Row, best_times
from sirpaper_tools import notebooks
from sirpaper_tools.catalogue import ROOT


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "checkout")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".venv*", "build", ".*_cache"))

        def run(*command: str, **variables: str) -> None:
            subprocess.run(
                command, cwd=copy, env=os.environ | variables, check=True, capture_output=True
            )

        def make(target: str) -> None:
            run("make", target, "ENVIRONMENT=locked")  # the plain commands use .venv too

        def ours() -> None:
            shutil.rmtree(copy / "build", ignore_errors=True)
            make("all")

        def plain() -> None:
            tool, files = (".venv/bin/python", "-m"), [f"{name}.ipynb" for name in notebooks.NAMES]
            for file in files:
                run(
                    *tool,
                    "papermill",
                    f"notebooks/{file}",
                    f"{scratch}/{file}",
                    SIRPAPER_FIGURES=scratch,
                )
            sources = [f"notebooks/{file}" for file in files]
            run(*tool, "nbconvert", "--to", "html", *(f"{scratch}/{file}" for file in files))
            run(*tool, "pytest", "--nbval", "--nbval-current-env", "-c", os.devnull, *sources)

        make("begin")  # set up
        fast, slow = best_times(ours, plain, rounds=2)
        yield Row("`make all` from an empty build/", fast, "plain commands in series", slow)
        (idle,) = best_times(lambda: make("all"), rounds=10)
        yield Row("`make all` with nothing to do", idle)
