"""Why a tool failed, from the files in which it says so."""

import errno
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from sirpaper_tools import limits, notebooks

MACHINERY_FAILED = "the machinery failed, which says nothing about any claim"
OTHER_OUTPUTS = "it does not reproduce its stored outputs"
CLOSE = "They may be incomplete. In a cell, wait for each thread or pool, and close each file."
TAGGED = "papermill ignores the tag raises-exception: catch the error with try and except."
NO_ROOM = ("MemoryError", *(f"OSError: [Errno {n}]" for n in (errno.ENOSPC, errno.EDQUOT)))


def in_executed(file: Path, is_ours: bool = False) -> str | None:
    """The error that stopped a notebook under papermill, if one did."""
    if not (file.exists() and file.stat().st_size):
        return None
    for place, cell in notebooks.numbered(notebooks.load(file)):
        for error in notebooks.errors(cell):
            if is_ours and error["ename"] in ("ValueError", "TypeError"):
                return str(error["evalue"])  # a refusal, which names its parameter or its file
            if error["ename"] == "SystemExit":
                continue
            cause = _raised(error["ename"], error["evalue"], place)
            is_tagged = "raises-exception" in cell["metadata"].get("tags", ())
            return f"{cause}\n  {TAGGED}" if is_tagged else cause
        if notebooks.errors(cell) or cell["metadata"].get("papermill", {}).get("exception"):
            return notebooks.ended_early(place, cell)  # IPython only prints some kinds of error
    return None


def in_junit(file: Path, notebook: notebooks.Notebook) -> str | None:
    """What nbval found wrong with a cell of this notebook, if it got that far."""
    failure = ElementTree.parse(file).findtext(".//failure", "") if file.exists() else ""
    text = re.sub(r"#x1B\[[\d;]*m", "", failure)  # without its colours
    if not (heading := re.search(r"^Cell (\d+): (.*)", text, re.MULTILINE)):
        return None
    place, _ = notebooks.numbered(notebook)[: int(heading[1]) + 1][-1]  # safe if edited meanwhile
    if heading[2] == "Cell outputs differ":
        return f"{OTHER_OUTPUTS}, in {place}"
    if re.match(r"Timeout .* executing cell", heading[2]):
        return _too_slow(place)
    # No line of the frames above an error begins with a lone name.
    frames = re.split(r"\nTraceback:\n|Traceback \(most recent call last\)", text)[1:]
    error = re.search(r"^([^\W\d][\w.]*)(?:: ?|$)(.*)", "".join(frames[-1:]), re.MULTILINE)
    return _raised(error[1], error[2], place) if error else f"{heading[2]}, in {place}"


def in_log(log: Path) -> str:
    """No cell has raised an error, so all that we know is what the tool said."""
    text = log.read_text("utf-8", "replace")
    if left_open := re.search(f"{limits.LEFT_OPEN}.*", text):
        return f"{left_open[0]}\n  {CLOSE}"
    if "CellTimeoutError" in text:
        return _too_slow("a cell")
    last_line = ["it left no word", *text.strip().splitlines()][-1].strip("= ")
    if pages := re.findall(r"Converting notebook .*/(.+)\.ipynb", text):
        return f"the page of {pages[-1]} cannot be made: {last_line}"
    return f"{MACHINERY_FAILED}: {last_line}"


def _too_slow(place: str) -> str:
    seconds = limits.cell_seconds()
    return (
        f"{place} did not end within {seconds} s. "
        f"To allow more, set CELL_SECONDS={10 * seconds}, for make or in the environment"
    )


def _raised(kind: str, words: str, place: str) -> str:
    if kind == "ClaimFailed":
        return words
    named = f"{kind} in {place}: {words}".removesuffix(": ")
    if kind == "ModuleNotFoundError":
        return f"{named}\n  {_how_to_install()}"
    return f"{MACHINERY_FAILED}: {named}" if f"{kind}: {words}".startswith(NO_ROOM) else named


def _how_to_install() -> str:
    if Path(sys.prefix, "made-by-sirpaper").exists():  # make/install.mk leaves that mark
        return (
            "The build installs its own environment. "
            "Add the package to `dependencies` in pyproject.toml, and run make again."
        )
    return f"Install the package into the environment that runs the notebook, {sys.prefix}."
