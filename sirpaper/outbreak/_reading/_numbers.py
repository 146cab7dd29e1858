"""Numbers as people write them. One file has one decimal mark, and the other mark groups."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from sirpaper.outbreak._reading._cells import Cell

_MARKS = {".": "point", ",": "comma"}
_SPACES = " \u00a0\u202f\u2009'’"
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}([{group}{_SPACES}])(\d\d\d?\2)*\d{{3}}|(?=[{mark}]\d))"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}


def value(text: str, decimal: str) -> float | None:
    """The number that the text spells with this decimal mark, if it spells one."""
    text = text.replace("−", "-")
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    number = float(re.sub(rf"[^\deE+\-{decimal}]", "", text).replace(",", "."))
    return number if math.isfinite(number) else None


def is_number(text: str) -> bool:
    return any(value(text, mark) is not None for mark in _MARKS)


def decimal_mark(columns: Sequence[Sequence[Cell]], delimiter: str, notes: list[str]) -> str:
    """The mark that the cells prove or strongly suggest. A mere suggestion adds a note."""
    proofs: dict[str, Cell] = {}
    doubtful = None  # such as 1.234
    for cell in (cell for column in columns for cell in column if not cell.text.isdecimal()):
        point, comma = value(cell.text, "."), value(cell.text, ",")
        if (point is None) != (comma is None):
            proofs.setdefault("." if comma is None else ",", cell)
        elif point != comma:
            doubtful = doubtful or cell
    if len(proofs) == 2:
        first, second = sorted(proofs.values(), key=lambda cell: cell.row)
        raise second.error(f"uses . and , otherwise than {first.text!r} in row {first.row} does")
    if proofs or not doubtful:
        return next(iter(proofs), ".")

    # 821 then 1.049 is smooth only as thousands, and 5 then 6.125 only as decimals.
    rough = {mark: _roughness(columns, mark) for mark in _MARKS}
    if abs(rough["."] - rough[","]) > math.log(30):
        mark = min(rough, key=rough.__getitem__)
    elif delimiter == ",":  # a file with commas between its cells has decimal points
        mark = "."
    else:
        raise doubtful.error(
            "could be decimals or thousands: set decimal to the file's decimal mark, '.' or ','"
        )
    notes.append(
        f"{doubtful.text!r} in row {doubtful.row} is read as {value(doubtful.text, mark):g}, with "
        f"the {_MARKS[mark]} as the decimal mark; set decimal if that is wrong"
    )
    return mark


def _roughness(columns: Sequence[Sequence[Cell]], decimal: str) -> float:
    logs = (
        [math.log(abs(number)) for cell in column if (number := value(cell.text, decimal))]
        for column in columns
    )
    return sum(abs(after - before) for column in logs for before, after in pairwise(column))


def numbers(cells: Sequence[Cell], decimal: str, cause: str) -> list[float]:
    read = []
    for cell in cells:
        number = value(cell.text, decimal)
        if number is None:
            mark = f" with a decimal {_MARKS[decimal]}" if is_number(cell.text) else ""
            raise cell.error(cause + mark)
        read.append(number)
    return read
