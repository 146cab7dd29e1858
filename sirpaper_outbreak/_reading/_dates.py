"""Dates as people write them. The hour is dropped, and day and month are never guessed."""

import difflib
import re
import warnings
from collections.abc import Sequence
from datetime import date, datetime
from itertools import pairwise

from dateutil import parser

from sirpaper_outbreak._reading import _calendar, _order, _ranges
from sirpaper_outbreak._reading._calendar import ENGLISH
from sirpaper_outbreak._reading._cells import Cell, note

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
    """True of 3/16, 12 (prov.), or Mrach 16 beside March 17. False of ISO 3166-1 or Pop 2020."""
    digits, words = re.findall(r"\d", text), _words(text)
    if re.match(r"\d+\W+\d|\d+ ?[(*]", text) or (len(digits) > 2 and not words):
        return True
    if words and _shape(text) == _shape(beside):  # as with a month's name in another language
        return True
    months = [name for names in ENGLISH.MONTHS for name in names] if _words(beside) else []
    near = [difflib.get_close_matches(word.title(), months, cutoff=0.65) for word in words]
    return bool(digits) and any(near)


def _shape(text: str) -> str:
    return re.sub(r"\w+", lambda part: "0" if part[0].isdigit() else "a", text)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d]{3,}", text)


def refuse_partial_dates(cells: Sequence[Cell]) -> None:
    """Stop at a column such as 24.02 or 202045, which would pass for day numbers."""
    for what, pattern in _PARTIAL.items():
        if all(pattern.fullmatch(cell.text) for cell in cells):
            raise cells[0].error(f"looks like {what}: give dates, day numbers, 2031-W03 or 2031-03")


def dates(cells: Sequence[Cell], dayfirst: bool | None) -> tuple[str, list[date | ValueError]]:
    """The period that the cells stand for, and the first day of each or why it has none."""
    period = _calendar.period(next(cell.text for cell in cells if looks_like_date(cell.text)))
    if period != "day":
        return period, _calendar.weeks(cells) if period == "week" else _calendar.months(cells)
    days = _days(cells, dayfirst)
    read = {cell: day for cell, day in zip(cells, days, strict=True) if isinstance(day, date)}
    _ranges.refuse_column(read)
    swapped = set(_order.swapped(list(read.values())))
    for at, day in enumerate(days):
        if day in swapped:
            days[at] = cells[at].error(
                "seems to have day and month swapped, as a spreadsheet leaves days 1 to 12. "
                "Write every date in one order, as in 2020-02-24"
            )
    return period, days


def _days(cells: Sequence[Cell], dayfirst: bool | None) -> list[date | ValueError]:
    orders = {None: ["dmy", "mdy"], True: ["dmy"], False: ["mdy"]}[dayfirst]
    if all(map(_has_short_year, cells)):
        orders.append("ymd")
    readings = {order: _read(cells, order) for order in orders}
    valid = {order: [day for day in readings[order] if isinstance(day, date)] for order in orders}
    most = max(map(len, valid.values()))
    best = [order for order in orders if len(valid[order]) == most]
    year_last = [order for order in best if order != "ymd"]

    # 20-03-14 and 20-03-15 are a day apart or a year. Counts come by the day.
    if "ymd" in best and all(valid["ymd"] != valid[order] for order in year_last):
        text, day, length = cells[0].text, readings["ymd"][0], _length(valid["ymd"])
        shortest = min((_length(valid[order]) for order in year_last), default=365 * (most - 1))
        if length * CLEARLY_SHORTER < shortest and not (dayfirst and year_last):
            note(f"the dates are read with the year first: {text!r} is {day}")
            return readings["ymd"]
        if year_last and abs(length - shortest) <= 3:  # the rates are the same either way
            note(f"{text!r} is read with the year last, but could be {day}")
        elif year_last and length < shortest * CLEARLY_SHORTER and dayfirst is None:
            raise cells[0].error(f"could have its year first, as {day}: write the years in full")
    one_way, *other_ways = year_last or orders[:1]
    for other_way in other_ways:
        for cell, one, other in zip(cells, readings[one_way], readings[other_way], strict=True):
            if isinstance(one, date) and isinstance(other, date) and one != other:
                raise cell.error(
                    f"could be {one} or {other}, and no other row tells day from month: "
                    "set dayfirst to true or false"
                )
    return readings[one_way]


def _read(cells: Sequence[Cell], order: str) -> list[date | ValueError]:
    days: list[date | ValueError] = []
    year = None
    for cell in cells:
        try:
            day = _date(cell, order, year)
            _ranges.refuse_cell(cell, day)
        except ValueError as error:
            days.append(error)
        else:
            days.append(day)
            year = day.year
    return days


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
        raise _calendar.unreadable(cell, "not a date such as 2020-02-24, 24.02.2020 or Feb 24 2020")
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
