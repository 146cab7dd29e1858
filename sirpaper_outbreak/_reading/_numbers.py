"""Numbers as people write them. One file has one decimal mark, and the other mark groups."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from sirpaper_outbreak._reading._cells import Cell, note, refusal

Columns = Sequence[Sequence[Cell]]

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


def counts(cells: Sequence[Cell], decimal: str) -> list[float]:
    """The number in each cell, or nan where it is missing."""
    numbers, unreadable = [], []
    for cell in cells:
        number = math.nan if cell.is_missing else value(cell.text, decimal)
        if number is None:
            unreadable.append(cell)
        else:
            numbers.append(number)
    if unreadable:
        mark = f" with a decimal {_MARKS[decimal]}" if is_number(unreadable[0].text) else ""
        raise refusal(unreadable, f"is not a number{mark}")
    return numbers


def decimal_mark(used: Columns, others: Columns, delimiter: str) -> str:
    """The mark of the `used` cells. The file's other cells are witnesses, unless they disagree."""
    try:
        return _mark([*used, *others], delimiter)
    except ValueError:
        return _mark(used, delimiter)


def _mark(columns: Columns, delimiter: str) -> str:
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
    if not doubtful:
        return next(iter(proofs), ".")

    # 821 then 1.049 is smooth only as thousands, and 5 then 6.125 only as decimals.
    rough = {mark: _roughness(columns, mark) for mark in _MARKS}
    is_clear = abs(rough["."] - rough[","]) > math.log(30)
    smooth = min(rough, key=rough.__getitem__)
    for mark, proof in proofs.items():
        if is_clear and smooth != mark:
            raise proof.error(
                f"has a decimal {_MARKS[mark]}, but {doubtful.text!r} in row {doubtful.row} looks "
                f"like thousands. Put back any lost zeros. If it is right, set decimal to {mark!r}"
            )
        return mark
    if not is_clear and not (delimiter == "," and "," in doubtful.text):  # a quoted "1,100"
        raise doubtful.error(
            "could be decimals or thousands: set decimal to the file's decimal mark, '.' or ','"
        )
    mark = smooth if is_clear else "."
    note(f"{doubtful.text!r} in row {doubtful.row} is read as {value(doubtful.text, mark):g}")
    return mark


def _roughness(columns: Columns, decimal: str) -> float:
    """How much the cells that are numbers with either mark jump about, if read with this one."""
    total = 0.0
    for column in columns:
        readings = ({mark: value(cell.text, mark) for mark in _MARKS} for cell in column)
        logs = [math.log(abs(each[decimal] or 1)) for each in readings if all(each.values())]
        total += sum(abs(after - before) for before, after in pairwise(logs))
    return total
