"""Why a tool failed, from the files in which it says so."""

import re
from pathlib import Path
from xml.etree import ElementTree

from sirpaper.artifact import limits, notebooks

MACHINERY_FAILED = "the machinery failed, which says nothing about any claim"
OTHER_OUTPUTS = "it does not reproduce its stored outputs"
TAGGED = "papermill fails it in spite of the tag raises-exception: catch it with try and except."


def in_executed(file: Path) -> str | None:
    """The error that stopped a notebook under papermill, if one did."""
    if not (file.exists() and file.stat().st_size):
        return None
    for number, cell in enumerate(notebooks.code_cells(notebooks.load(file)), 1):
        place, metadata = f"code cell {number}", cell["metadata"]
        for error in notebooks.errors(cell):
            if "raises-exception" in metadata.get("tags", ()):
                return f"{error['ename']} in {place}: {error['evalue']}\n  {TAGGED}"
            return _raised(error["ename"], error["evalue"], place)
        printed = "".join(line for output in cell["outputs"] for line in output.get("text", ()))
        magic = re.search(r"UsageError: .*", printed)  # IPython shows it as no error
        if magic and metadata.get("papermill", {}).get("exception"):
            return f"{magic[0]}\n  Correct that magic in {place}, or %load_ext what provides it."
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


def in_conversion(log: Path) -> str | None:
    """Whose page nbconvert stopped at, if it began one."""
    begun = re.findall(r"Converting notebook .*/(.+)\.ipynb", log.read_text("utf-8", "replace"))
    return machinery(log, f"the page of {begun[-1]} cannot be made") if begun else None


def machinery(log: Path, what_failed: str = MACHINERY_FAILED) -> str:
    """No cell is to blame, so all that we know is the tool's last line."""
    lines = ["it left no word", *log.read_text("utf-8", "replace").strip().splitlines()]
    return f"{what_failed}: {lines[-1].strip('= ')}"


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
