"""Times as agencies write them: weeks and months, in one column or in several."""

import re
from calendar import monthrange
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from dateutil import parser

from sirpaper.outbreak._reading import _new_year
from sirpaper.outbreak._reading._cells import Cell, key, words

YEAR = r"(?:19|20)\d\d"
WEEK = re.compile(rf"({YEAR})-[Ww](\d\d?)")
ENGLISH = parser.parserinfo()

# A short word must stand alone: "mes" is in trimestre. A long one may be part of a compound, such
# as epiweek or Meldewoche.
_NUMBERED = "(no|nr|num|nummer|epi)?"
_WEEK_WORD = re.compile(
    rf"(w|\w*wk|\w*kw|(ano)?sem|se|ew|uge|uke){_NUMBERED}"
    r"|\w*(week(?!day|end)|woche(?!ntag)|semana|semaine|settiman|veck|viik|週|周)\w*"
)
_MONTH_WORD = re.compile(
    rf"(m|(year)?mon|(ano)?m[eêå]s|mes[ei]s?|mois){_NUMBERED}|\w*(month|monat|maand|mån[ae]d|月)\w*"
)
_OTHER_PERIOD = re.compile(
    r"((?<![a-z])(bi|tri|semi|half|two|four)|^\d)[\W_]?(week|wk|mon|seman)|biweek|fortnight"
)


@lru_cache  # every row asks about its column's name
def _period_named(name: str) -> str | None:
    """What a column's name says: "week", "month", some "other" period, or nothing."""
    if _OTHER_PERIOD.search(key(name)):
        return "other"
    if any(map(_MONTH_WORD.fullmatch, words(name))):
        return "month"
    return "week" if any(map(_WEEK_WORD.fullmatch, words(name))) else None


def spelt_out(cell: Cell) -> Cell:
    """2021-39 as 2021-W39, if the name of its column says week."""
    named = _period_named(cell.column) if re.fullmatch(rf"{YEAR}-\d\d?", cell.text) else None
    if named == "other":
        raise cell.error("is neither a week nor a month, by that name: give each row's last day")
    if named == "week":
        return cell._replace(text=cell.text.replace("-", "-W"))
    return cell


def joined(parts: Sequence[Cell]) -> Cell:
    """One cell from those of a year and a week, a year and a month, or a year, month and day."""
    year, period, *day = (part.text.removesuffix(".0").zfill(2) for part in parts)
    name = parts[1].column
    if number := ENGLISH.month(period.rstrip(".")):
        period = f"{number:02}"
    elif not day and _period_named(name) == "week":
        period = "W" + period.lstrip("Ww")
    elif not day and _period_named(name) != "month" and re.fullmatch(YEAR, year):
        raise ValueError(
            f"the name {name!r} says neither week nor month. Several columns of "
            "time are year and week, year and month, or year, month and day, in that order"
        )
    text = "-".join([year, period, *day]) if parts[0].text else ""
    return Cell(text, parts[0].row, ", ".join(part.column for part in parts))


def month(text: str) -> date | None:
    """The first day of 2031-03, March 2031 or 2031 Mar."""
    if match := re.fullmatch(rf"({YEAR})-(0[1-9]|1[0-2])", text):
        return date(int(match[1]), int(match[2]), 1)
    parts = sorted(re.split(r"[-/., ]+", text.rstrip(".")))  # the year first
    if len(parts) == 2 and re.fullmatch(YEAR, parts[0]) and (number := ENGLISH.month(parts[1])):
        return date(int(parts[0]), number, 1)
    return None


def period(text: str) -> str:
    """What a time stands for: a "week", a "month", or else a "day"."""
    if WEEK.fullmatch(text):
        return "week"
    return "month" if month(text) else "day"


def last_day(first_day: date, period: str) -> date:
    if period == "month":
        return first_day.replace(day=monthrange(first_day.year, first_day.month)[1])
    return first_day + timedelta(days=6 if period == "week" else 0)


def months(cells: Sequence[Cell]) -> list[date]:
    """The first day of each."""
    days = []
    for cell in cells:
        if not (day := month(cell.text)):
            raise _not_a("month", cell)
        days.append(day)
    return days


def weeks(cells: Sequence[Cell], notes: list[str]) -> list[date]:
    """The Monday of each."""
    pairs = _new_year.in_their_years([_week(cell) for cell in cells], cells, notes)
    years = range(min(pairs)[0], max(pairs)[0] + 1)
    long_in_iso = set(filter(_new_year.has_iso_week_53, years))
    long_in_file = {year for year, week in pairs if week == 53}
    for cell, (year, week) in zip(cells, pairs, strict=True):
        if week == 53 and year - 1 in long_in_file:
            raise cell.error("is a week 53 in two years running, which no calendar has: give dates")
    # American weeks have other long years. A file that shows one is counted by its own.
    long_years = long_in_file if long_in_file - long_in_iso else long_in_iso
    for year in sorted(long_years - long_in_file - {years[-1]}):
        notes.append(f"{year} has an ISO week 53, which the file lacks. If it should, give dates")
    long_in_america = set(filter(_new_year.has_american_week_53, years))
    is_american = long_in_america - {years[-1]} <= long_in_file <= long_in_america
    if not (long_in_file <= long_in_iso or is_american):
        notes.append(
            f"its years with a week 53, {sorted(long_in_file)}, fit neither the ISO nor the "
            "American calendar. Part of a week makes the rates and later dates wrong: give dates"
        )
    first = date.fromisocalendar(years[0], 1, 1)
    weeks_before = {y: 52 * (y - years[0]) + sum(each < y for each in long_years) for y in years}
    return [first + timedelta(weeks=weeks_before[year] + week - 1) for year, week in pairs]


def is_at_new_year(text: str) -> bool:
    match = WEEK.fullmatch(text)
    return bool(match and int(match[2]) in _new_year.OTHER_YEAR)


def _week(cell: Cell) -> _new_year.Week:
    match = WEEK.fullmatch(cell.text)
    if not match or not 1 <= int(match[2]) <= 53:
        raise _not_a("week", cell)
    return int(match[1]), int(match[2])


def _not_a(period: str, cell: Cell) -> ValueError:
    return cell.error(f"is not a {period} of the calendar. 2031-03 is a month, 2031-W03 a week")
