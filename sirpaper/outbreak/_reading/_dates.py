"""Dates as people write them. The hour is dropped, and day and month are never guessed."""

import difflib
import re
import warnings
from collections.abc import Sequence
from datetime import date, datetime
from itertools import pairwise

from dateutil import parser

from sirpaper.outbreak._reading import _calendar, _ranges
from sirpaper.outbreak._reading._calendar import ENGLISH
from sirpaper.outbreak._reading._cells import Cell

_CLOCK = r"(?:[T ,]+\d{1,2}(?:[:.h]\d\d| ?[AaPp]\.?[Mm]).*)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?{_CLOCK}")
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:T\d.*)?")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{{4}}|\d\d){_CLOCK}")
_PARTIAL = {
    "a day and a month with no year": re.compile(r"(0?[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])\.?"),
    "a year and a week or month": re.compile(r"(19|20)\d\d[-./]?W?(0[1-9]|[1-4]\d|5[0-3])"),
}
CLEARLY_SHORTER = 3  # times


def looks_like_date(text: str) -> bool:
    """True of a date, and of a mistyped one; false of a footnote or a day number."""
    forms = (_YEAR_FIRST, _COMPACT, _YEAR_LAST)
    if any(form.fullmatch(text) for form in forms) or _calendar.period(text) != "day":
        return True
    words = _words(text)
    known = all(ENGLISH.month(w) or ENGLISH.weekday(w) is not None or w.isupper() for w in words)
    return known and any(map(ENGLISH.month, words)) and any(map(str.isdigit, text))


def is_mistyped(text: str, beside: str) -> bool:
    """True of 3/16 beside 3/17/20, or Mrach 16 beside March 17. False of ISO 3166-1 or Pop 2020."""
    digits, words = re.findall(r"\d", text), _words(text)
    if re.match(r"\d+\W+\d", text) or (len(digits) > 2 and not words):
        return True
    months = [name for names in ENGLISH.MONTHS for name in names] if _words(beside) else []
    near = [difflib.get_close_matches(word.title(), months, cutoff=0.65) for word in words]
    return bool(digits) and any(near)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d]{3,}", text)


def refuse_partial_dates(cells: Sequence[Cell]) -> None:
    """Stop at a column such as 24.02 or 202045, which would pass for day numbers."""
    for what, pattern in _PARTIAL.items():
        if all(pattern.fullmatch(cell.text) for cell in cells):
            raise cells[0].error(f"looks like {what}: give dates, day numbers, 2031-W03 or 2031-03")


def dates(cells: Sequence[Cell], dayfirst: bool | None, notes: list[str]) -> list[date]:
    period = _calendar.period(cells[0].text)
    if period == "week":
        return _calendar.weeks(cells, notes)
    if period == "month":
        return _calendar.months(cells)
    days = _days(cells, dayfirst, notes)
    _ranges.check(cells, days, notes)
    return days


def _days(cells: Sequence[Cell], dayfirst: bool | None, notes: list[str]) -> list[date]:
    orders = {None: ["dmy", "mdy"], True: ["dmy"], False: ["mdy"]}[dayfirst]
    readings, errors = {}, []
    for order in [*orders, "ymd"] if all(map(_has_short_year, cells)) else orders:
        read: list[date] = []
        try:
            for cell in cells:
                read.append(_date(cell, order, read[-1].year if read else None))
        except ValueError as error:
            errors.append((len(read), error))
        else:
            readings[order] = read

    # 20-03-14 and 20-03-15 are a day apart or a year. Counts come by the day.
    year_first = readings.pop("ymd", None)
    if year_first and year_first not in readings.values():
        shortest = min(map(_length, readings.values()), default=365 * (len(cells) - 1))
        if _length(year_first) * CLEARLY_SHORTER < shortest and not (dayfirst and readings):
            notes.append(
                f"the dates are read with the year first: {cells[0].text!r} is {year_first[0]}"
            )
            return year_first
        elif _length(year_first) < shortest * CLEARLY_SHORTER:
            notes.append(
                f"{cells[0].text!r} is read with the year last, but could be {year_first[0]}. "
                "If it is, write the years in full"
            )
    if not readings:  # the order that got furthest stopped at the real mistake
        raise max(errors, key=lambda failure: failure[0])[1]
    one_way, *other_ways = readings.values()
    for cell, one, other in zip(
        cells, one_way, other_ways[0] if other_ways else one_way, strict=True
    ):
        if one != other:
            raise cell.error(
                f"could be {one} or {other}, and no other row tells day from month: "
                "set dayfirst to true or false"
            )
    return one_way


def _length(days: Sequence[date]) -> int:
    return sum(abs(after - before).days for before, after in pairwise(days))


def _has_short_year(cell: Cell) -> bool:
    return not re.search(r"\d{4}", re.sub(r"\d:\d\d.*", "", cell.text))


def _full_year(year: int, previous: int | None) -> int:
    """The year with these last digits nearest to the row before; at first, 1969 to 2068."""
    earliest = 1969 if previous is None else previous - 50
    return earliest + (year - earliest) % 100


def _date(cell: Cell, order: str, previous_year: int | None) -> date:
    if not looks_like_date(cell.text):
        raise cell.error("is not a date such as 2020-02-24, 24.02.2020 or Feb 24 2020")
    try:
        if match := _YEAR_FIRST.fullmatch(cell.text) or _COMPACT.fullmatch(cell.text):
            year, month, day = map(int, match.groups())
        elif match := _YEAR_LAST.fullmatch(cell.text):  # dateutil would swap them to fit
            year, month, day = (int(match[order.index(part) + 1]) for part in "ymd")
        else:
            year, month, day = _with_month_name(cell.text, year_first=order == "ymd")
        return date(_full_year(year, previous_year) if _has_short_year(cell) else year, month, day)
    except LookupError:
        raise cell.error(_ranges.REFUSAL) from None
    except (ValueError, OverflowError):
        raise cell.error("is not a date of the calendar") from None


def _with_month_name(text: str, year_first: bool) -> tuple[int, int, int]:
    if _ranges.SPELT_OUT.search(text):
        raise LookupError(text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", parser.UnknownTimezoneWarning)
        # Whatever dateutil has to fill in differs between the two.
        one, other = (
            parser.parse(text, default=default, dayfirst=not year_first, yearfirst=year_first)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))
        )
    if one != other:
        raise LookupError(text)
    return one.year, one.month, one.day
