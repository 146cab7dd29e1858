"""Times as agencies write them: weeks and months, in one column or in several."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from sirpaper.outbreak._reading._cells import Cell, key

WEEK = re.compile(r"((?:19|20)\d\d)-[Ww](\d\d?)")
MONTH = re.compile(r"((?:19|20)\d\d)-(0[1-9]|1[0-2])")
WEEK_NAME = re.compile(r"week|wk|woche|kw|sem|settim|uge|uke|veck|viik|週|周|^w$")
MONTH_NAME = re.compile(r"mon|m[eêå]s|mois|maand|månad|måned|月|^m$")


def joined(parts: Sequence[Cell]) -> Cell:
    """One cell from those of a year and a week, a year and a month, or a year, month and day."""
    year, *rest = (part.text.removesuffix(".0").zfill(2) for part in parts)
    if len(parts) == 2 and not MONTH_NAME.search(key(parts[1].column)):
        if not WEEK_NAME.search(key(parts[1].column)):
            raise ValueError(
                f"the name {parts[1].column!r} says neither week nor month. Several columns of "
                "time are year and week, year and month, or year, month and day, in that order"
            )
        rest = ["W" + rest[0].lstrip("Ww")]
    text = "-".join([year, *rest]) if parts[0].text else ""
    return Cell(text, parts[0].row, ", ".join(part.column for part in parts))


def months(cells: Sequence[Cell]) -> list[date]:
    """The first day of each."""
    name = key(cells[0].column)
    if WEEK_NAME.search(name) and not MONTH_NAME.search(name):
        raise cells[0].error("would be read as a month: write a week as 2031-W03")
    return [date(year, month, 1) for year, month in _pairs(cells, MONTH, "month", 12)]


def weeks(cells: Sequence[Cell], notes: list[str]) -> list[date]:
    """The Monday of each."""
    pairs = _pairs(cells, WEEK, "week", 53)
    years = range(min(pairs)[0], max(pairs)[0] + 1)
    long_in_iso = {year for year in years if date(year, 12, 28).isocalendar().week == 53}
    long_in_file = {year for year, week in pairs if week == 53}
    # American weeks have other long years. A file that shows one is counted by its own.
    long_years = long_in_file if long_in_file - long_in_iso else long_in_iso
    for year in sorted(long_years - long_in_file - {years[-1]}):
        notes.append(f"{year} has an ISO week 53, which the file lacks. If it should, give dates")
    first = date.fromisocalendar(years[0], 1, 1)
    weeks_before = {y: 52 * (y - years[0]) + sum(each < y for each in long_years) for y in years}
    return [first + timedelta(weeks=weeks_before[year] + week - 1) for year, week in pairs]


def _pairs(cells: Sequence[Cell], form: re.Pattern[str], unit: str, most: int) -> list[list[int]]:
    pairs = []
    for cell in cells:
        match = form.fullmatch(cell.text)
        if not match or not 1 <= int(match[2]) <= most:
            raise cell.error(
                f"is not a {unit} of the calendar. 2031-03 is a month, 2031-W03 a week"
            )
        pairs.append([int(match[1]), int(match[2])])
    return pairs
