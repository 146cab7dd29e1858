"""Dates as people write them. The hour is dropped, and day and month are never guessed."""

import re
import warnings
from collections.abc import Sequence
from datetime import date, datetime

from dateutil import parser

from sirpaper.outbreak._table import Cell

_CLOCK = r"(?:[T ,]+\d{1,2}[:.h]\d\d.*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?{_CLOCK}")
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:T\d.*)?")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{{4}}|\d\d){_CLOCK}")
_PARTIAL = {
    "a day and a month with no year": re.compile(r"(0?[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])\.?"),
    "a year and a week or month": re.compile(r"(19|20)\d\d[-./]?W?(0[1-9]|[1-4]\d|5[0-3])"),
}
_WORDS = parser.parserinfo()


def looks_like_date(text: str) -> bool:
    """True of a date, and of a mistyped one; false of a footnote or a day number."""
    if any(pattern.fullmatch(text) for pattern in (_YEAR_FIRST, _COMPACT, _YEAR_LAST)):
        return True
    words = re.findall(r"[^\W\d]{3,}", text)
    known = all(_WORDS.month(w) or _WORDS.weekday(w) is not None or w.isupper() for w in words)
    return known and any(map(_WORDS.month, words)) and any(map(str.isdigit, text))


def refuse_partial_dates(cells: Sequence[Cell]) -> None:
    """Stop at a column such as 24.02 or 202045, which would pass for day numbers."""
    for what, pattern in _PARTIAL.items():
        if all(pattern.fullmatch(cell.text) for cell in cells):
            raise cells[0].error(f"looks like {what}: give whole dates or day numbers")


def dates(cells: Sequence[Cell], dayfirst: bool | None) -> list[date]:
    firsts: dict[str, Cell] = {}  # a file of many regions repeats each date many times
    distinct = [cell for cell in cells if firsts.setdefault(cell.text, cell) is cell]
    readings, errors = [], []
    for order in (True, False) if dayfirst is None else (dayfirst,):
        read: list[date] = []
        try:
            read.extend(_date(cell, order) for cell in distinct)
        except ValueError as error:
            errors.append((len(read), error))
        else:
            readings.append(read)
    if not readings:  # the order that got furthest stopped at the real mistake
        raise max(errors, key=lambda failure: failure[0])[1]
    for cell, one, other in zip(distinct, readings[0], readings[-1], strict=True):
        if one != other:
            raise cell.error(
                f"could be {one} or {other}, and no other row tells day from month: "
                "set dayfirst to true or false"
            )
    by_text = dict(zip(firsts, readings[0], strict=True))
    return [by_text[cell.text] for cell in cells]


def _date(cell: Cell, dayfirst: bool) -> date:
    if not looks_like_date(cell.text):
        raise cell.error("is not a date such as 2020-02-24, 24.02.2020 or Feb 24 2020")
    try:
        if match := _YEAR_FIRST.fullmatch(cell.text) or _COMPACT.fullmatch(cell.text):
            return date(*map(int, match.groups()))
        if match := _YEAR_LAST.fullmatch(cell.text):  # dateutil would swap the two to fit
            first, second, year = map(int, match.groups())
            day, month = (first, second) if dayfirst else (second, first)
            return date(_WORDS.convertyear(year, len(match[3]) == 4), month, day)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", parser.UnknownTimezoneWarning)
            # Whatever dateutil has to fill in differs between the two.
            one, other = (
                parser.parse(cell.text, default=default, dayfirst=True).date()
                for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
            )
    except (ValueError, OverflowError):
        raise cell.error("is not a date of the calendar") from None
    if one != other:
        raise cell.error("lacks its day or its year")
    complete: date = one
    return complete
