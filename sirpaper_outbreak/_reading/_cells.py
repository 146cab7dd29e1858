"""A cell that knows its place, so that a refusal or a note can name it."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from typing import NamedTuple

MISSING = {"", "-", "–", "—", "na", "n/a", "n.a.", "nan", "#n/a", "null"}
NOTES: ContextVar[list[str]] = ContextVar("notes")


def note(text: str) -> None:
    """Say how the file was read. `read` warns of it, unless the file is refused."""
    NOTES.get().append(text)


class Cell(NamedTuple):
    text: str
    row: int
    column: str
    across: bool = False  # its series runs along its row, so its column tells its time

    @property
    def is_missing(self) -> bool:
        return self.text.casefold() in MISSING

    def error(self, cause: str) -> ValueError:
        text = self.text if len(self.text) <= 60 else self.text[:60] + "…"
        return ValueError(f"row {self.row}, column {self.column!r}: {text!r} {cause}")


class Row(NamedTuple):
    """The time, then the counts. A `fault` refuses the file if the result uses this row."""

    cells: list[Cell]
    labels: Mapping[str, str]  # the other columns
    fault: str = ""

    @property
    def time(self) -> Cell:
        return self.cells[0]

    @property
    def cases(self) -> Cell:
        return self.cells[1]


def key(name: str) -> str:
    """A name or a value, less what people vary without meaning to."""
    return " ".join(unicodedata.normalize("NFKC", name).replace("\u200b", "").casefold().split())


def value_key(text: str) -> str:
    """A code matches with its leading zeros or without: YAML and spreadsheets drop them."""
    return re.sub(r"^0*(\d+)(\.0+)?$", r"\1", key(text))


def letters(label: str) -> str:
    """A label less its punctuation, so that Upper_Vale and Upper Vale* are alike."""
    return re.sub(r"[\W_]", "", value_key(label))


def words(name: str) -> tuple[str, ...]:
    """Those of `epi_week2` or `EpiWeek`, as keys."""
    return tuple(re.findall(r"[^\W\d_]+", key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))))


def listed(cells: Sequence[Cell]) -> str:
    numbers = list(dict.fromkeys(cell.row for cell in cells))
    if cells[0].across:
        return f"row {numbers[0]} at {quoted([cell.column for cell in cells])}"
    more = f" and {len(numbers) - 10} more" if len(numbers) > 10 else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:10]))}{more}"


def likewise(others: Sequence[Cell]) -> str:
    """What a refusal adds to name the other cells with the same fault, if there are any."""
    return f". The same holds for {listed(others)}" if others else ""


def refusal(cells: Sequence[Cell], cause: str, advice: str = "") -> ValueError:
    """One fault in all of these cells, spelt out for the first."""
    return cells[0].error(cause + likewise(cells[1:]) + (f". {advice}" if advice else ""))


def quoted(texts: Sequence[str], most: int = 8) -> str:
    more = ", …" if len(texts) > most else ""
    return ", ".join(repr(text[:60]) for text in texts[:most]) + more
