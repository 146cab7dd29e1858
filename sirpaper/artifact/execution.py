"""`sirpaper run`: execute notebooks through papermill's Python interface, with no make."""

import logging
import os
import sys
import tempfile
import threading
import traceback
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any

import papermill

from sirpaper.artifact import files, notebooks, report
from sirpaper.artifact.notebooks import MACHINERY_FAILED, Failure
from sirpaper.artifact.results import Run


def run(source: Path, parameters: Mapping[str, Any], formats: Sequence[str]) -> Run:
    logging.getLogger("papermill").setLevel(logging.ERROR)  # we have checked the parameters
    with tempfile.TemporaryDirectory() as scratch:
        output, figure_folder = Path(scratch, "output.ipynb"), Path(scratch, "figures")
        figure_folder.mkdir()
        kernel_log = output.with_suffix(".log")
        kernel_log.touch()
        os.environ.update(
            JUPYTER_DEFAULT_PROVISIONER_NAME="sirpaper-private",
            JUPYTER_PATH=str(Path(sys.prefix, "share/jupyter")),  # this Python's kernel
            JUPYTER_DATA_DIR=scratch,
            SIRPAPER_FIGURES=str(figure_folder),
            SIRPAPER_FORMATS=" ".join(formats),
            SIRPAPER_KERNEL_LOG=str(kernel_log),
        )
        # papermill would take braces in the user's path for a template.
        output.write_bytes(source.read_bytes())
        # In the main thread papermill would swallow Ctrl-C, and then report a dead kernel.
        done: Future[None] = Future()
        threading.Thread(target=_execute, args=(output, parameters, done), daemon=True).start()
        done.result()
        figures = files.read_folder(figure_folder)
        notebook = notebooks.tidy(notebooks.load(output), parameters, list(figures))
    return Run(notebook, figures, report.cells_as_html(notebook))


def _execute(file: Path, parameters: Mapping[str, Any], done: Future[None]) -> None:
    try:
        papermill.execute_notebook(
            file,
            file,
            dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            start_timeout=300,
            execution_timeout=600,
        )
    except papermill.PapermillExecutionError as error:
        plain = error.ename in ("ValueError", "ClaimFailed")
        where = "" if plain else f"{error.ename} in code cell {error.exec_count}: "
        done.set_exception(Failure(where + error.evalue))
    except Exception as error:
        cause = f"{MACHINERY_FAILED}: {error!r}"
        try:
            with tempfile.NamedTemporaryFile("w", suffix=".log", delete=False) as log:
                log.write(file.with_suffix(".log").read_text(errors="replace"))  # the kernel's
                traceback.print_exc(file=log)
            cause += f"\n  The log is {log.name}"
        finally:  # on a full disk there is no log
            done.set_exception(Failure(cause))
    else:
        done.set_result(None)
