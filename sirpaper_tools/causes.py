"""Why a tool failed, from the files in which it says so."""

import errno
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from sirpaper_tools import limits, notebooks

MACHINERY_FAILED = "the machinery failed, which says nothing about any claim"
OTHER_OUTPUTS = "it does not reproduce its stored outputs"
TAGGED = "papermill fails it in spite of the tag raises-exception: catch it with try and except."
NOT_INSTALLED = (
    "The build installs its own environment. "
    "Add the package to `dependencies` in pyproject.toml, and run make again."
)
CLOSE = "They may be incomplete. In a cell, wait for each thread or pool, and close each file."
NO_ROOM = tuple(f"[Errno {number}]" for number in (errno.ENOSPC, errno.EDQUOT, errno.ENOMEM))


def in_executed(file: Path, is_ours: bool = False) -> str | None:
    """The error that stopped a notebook under papermill, if one did."""
    if not (file.exists() and file.stat().st_size):
        return None
    for place, cell in notebooks.numbered(notebooks.load(file)):
        metadata = cell["metadata"]
        for error in notebooks.errors(cell):
            kind, words = error["ename"], error["evalue"]
            if "raises-exception" in metadata.get("tags", ()):
                return f"{_named(kind, words, place)}\n  {TAGGED}"
            if is_ours and kind == "ValueError":
                return str(words)  # a refusal, which names its parameter or its file
            if kind == "SystemExit":
                return notebooks.ended_early(place, cell)
            return _raised(kind, words, place)
        if metadata.get("papermill", {}).get("exception"):
            return _printed_error(cell, place)
    return None


def _printed_error(cell: notebooks.Cell, place: str) -> str | None:
    """IPython only prints these two kinds of error."""
    printed = notebooks.printed(cell)
    if magic := re.search(r"UsageError: .*", printed):
        return f"{magic[0]}\n  Correct that magic in {place}, or %load_ext what provides it."
    if group := re.search(r"\| (\w*ExceptionGroup): (.*)", printed):
        return _named(group[1], group[2], place)
    return None


def in_log(log: Path) -> str | None:
    """A tool's own complaint, if the notebook is to blame for it."""
    text = log.read_text("utf-8", "replace")
    if left_open := re.search(f"{limits.LEFT_OPEN}.*", text):
        return f"{left_open[0]}\n  {CLOSE}"
    return _too_slow("a cell") if "CellTimeoutError" in text else None


def in_junit(file: Path, notebook: notebooks.Notebook) -> str | None:
    """What nbval found wrong with a cell of this notebook, if it got that far."""
    failure = ElementTree.parse(file).find(".//failure") if file.exists() else None
    text = re.sub(r"#x1B\[[\d;]*m", "", "" if failure is None else failure.text or "")  # colours
    if not (heading := re.search(r"^Cell (\d+): (.*)", text, re.MULTILINE)):
        return None
    place, _ = notebooks.numbered(notebook)[: int(heading[1]) + 1][-1]  # safe if edited meanwhile
    if heading[2] == "Cell outputs differ":
        return f"{OTHER_OUTPUTS}, in {place}"
    if heading[2] == "Cell execution caused an exception":
        return _raised(*_last_error(text.partition("\nTraceback:\n")[2]), place)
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


def _last_error(traceback: str) -> tuple[str, str]:
    """Its kind and its words. No line of the frames above them begins with a lone name."""
    last_of_chain = traceback.split("Traceback (most recent call last)")[-1]
    found = re.search(r"^([^\W\d][\w.]*)(?::|$)(.*)", last_of_chain, re.MULTILINE)
    return (found[1], found[2].strip()) if found else ("an error", "")


def _raised(kind: str, words: str, place: str) -> str:
    if kind == "ClaimFailed":
        return words
    if kind == "SystemExit":
        return f"{place} ended the run early"
    if kind == "ModuleNotFoundError" and Path(sys.prefix, "made-by-sirpaper").exists():
        return f"{_named(kind, words, place)}\n  {NOT_INSTALLED}"
    if kind == "MemoryError" or (kind == "OSError" and words.startswith(NO_ROOM)):
        return f"{MACHINERY_FAILED}: {_named(kind, words, place)}"
    return _named(kind, words, place)


def _named(kind: str, words: str, place: str) -> str:
    words = re.sub(r"\((\d+\.py|<tokenize>), line", "(line", words)  # a cell has no file
    return f"{kind} in {place}: {words}" if words else f"{kind} in {place}"
