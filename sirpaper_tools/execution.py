"""`sirpaper run`: execute a notebook with the papermill command, as the Makefile does."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from sirpaper import contract
from sirpaper_tools import catalogue, causes, files, limits, notebooks, report
from sirpaper_tools.failure import Failure
from sirpaper_tools.results import Run

PAPERMILL = "sirpaper_tools.patient_papermill"
OPTIONS = [
    *("--kernel", "python3", "--language", "python"),
    *("--start-timeout", str(limits.START_SECONDS)),
    *("--no-progress-bar", "--no-request-save-on-cell-execute"),
]


def run(source: Path, parameters: Sequence[str], formats: Sequence[str]) -> Run:
    """`parameters` are papermill's own options for them."""
    with tempfile.TemporaryDirectory() as scratch:
        copy, output = Path(scratch, "input.ipynb"), Path(scratch, "output.ipynb")
        figure_folder, log = Path(scratch, "figures"), Path(scratch, "log")
        figure_folder.mkdir()
        copy.write_bytes(source.read_bytes())  # papermill takes braces in a path for a template
        environment = os.environ | {
            "JUPYTER_DEFAULT_PROVISIONER_NAME": "sirpaper-private",
            "JUPYTER_PATH": str(Path(sys.prefix, "share/jupyter")),  # this Python's kernel
            "JUPYTER_DATA_DIR": scratch,
            contract.FIGURES: str(figure_folder),
            contract.FORMATS: " ".join(formats),
        }
        limit = ["--execution-timeout", str(limits.cell_seconds())]
        if not _papermill([str(copy), str(output), *parameters, *limit], environment, log):
            is_ours = source.parent == catalogue.FOLDER and catalogue.is_ours(source.stem)
            raise Failure(causes.in_executed(output, is_ours) or _with_its_log(log))
        figures = files.read_folder(figure_folder)
        notebook = notebooks.tidy(notebooks.load(output), list(figures))
    result = Run(notebook, figures, report.cells_as_html(source.stem, notebook))
    result.keep_images([source.parent, Path.cwd()], {})  # what it saves lands where it runs
    return result


def _papermill(arguments: list[str], environment: Mapping[str, str], log: Path) -> bool:
    command = [sys.executable, "-P", "-m", PAPERMILL, *arguments, *OPTIONS]
    with log.open("wb") as words:
        process = subprocess.Popen(command, stdout=words, stderr=words, env=environment)
    try:
        return process.wait() == 0
    except KeyboardInterrupt:  # it may have come to us alone
        process.send_signal(signal.SIGINT)
        process.wait()
        raise


def _with_its_log(log: Path) -> str:
    with tempfile.NamedTemporaryFile(suffix=".log", delete=False) as kept:
        kept.write(log.read_bytes())
    return f"{causes.in_log(log)}\n  The log is {kept.name}"
