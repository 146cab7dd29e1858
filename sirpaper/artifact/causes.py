"""Why a tool failed, from the files in which it says so."""

import re
from pathlib import Path
from xml.etree import ElementTree

from sirpaper.artifact import limits, notebooks

MACHINERY_FAILED = "the machinery failed, which says nothing about any claim"
OTHER_OUTPUTS = "it does not reproduce its stored outputs"


def in_executed(file: Path) -> str | None:
    """The error that stopped a notebook under papermill, if one did."""
    written = file.exists() and file.stat().st_size
    for number, error in notebooks.errors(notebooks.load(file)) if written else ():
        return _raised(error["ename"], error["evalue"], f"code cell {number}")
    return None


def in_log(log: Path) -> str | None:
    """papermill's own complaint, if that is about a cell."""
    return _too_slow("a cell") if b"CellTimeoutError" in log.read_bytes() else None


def in_junit(file: Path) -> str | None:
    """What nbval found wrong with a cell, if it got that far."""
    failure = ElementTree.parse(file).find(".//failure") if file.exists() else None
    text = re.sub(r"(#x1B|\x1b)\[[\d;]*m", "", "" if failure is None else failure.text or "")
    if not (heading := re.search(r"^Cell (\d+): (.*)", text, re.MULTILINE)):
        return None
    place = f"code cell {int(heading[1]) + 1}"
    if heading[2] == "Cell outputs differ":
        return f"{OTHER_OUTPUTS}, in {place}"
    if heading[2] == "Cell execution caused an exception":
        kind, words = re.findall(r"^(\w+): (.+)", text, re.MULTILINE)[-1]  # the traceback's end
        return _raised(kind, words, place)
    if re.match(r"Timeout .* executing cell", heading[2]):
        return _too_slow(place)
    return f"{MACHINERY_FAILED}: {heading[2]}"


def machinery(log: Path) -> str:
    """No cell is to blame, so all that we know is the tool's last line."""
    lines = ["it left no word", *log.read_text("utf-8", "replace").strip().splitlines()]
    return f"{MACHINERY_FAILED}: {lines[-1].strip('= ')}"


def _too_slow(place: str) -> str:
    seconds = limits.cell_seconds()
    return (
        f"{place} did not end within {seconds} s. "
        f"To allow more, set CELL_SECONDS={10 * seconds}, for make or in the environment"
    )


def _raised(kind: str, words: str, place: str) -> str:
    if kind in ("ClaimFailed", "ValueError"):
        return words
    if kind == "SystemExit":
        return f"{place} ended the run early"
    if kind in ("MemoryError", "OSError"):  # not FileNotFoundError, which has a name of its own
        return f"{MACHINERY_FAILED}: {kind} {words}"
    return f"{kind} in {place}: {words}"
