"""Times as agencies write them: weeks and months, in one column or in several."""

import re
from calendar import monthrange
from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from dateutil import parser

from sirpaper_outbreak._reading import _new_year
from sirpaper_outbreak._reading._cells import Cell, key, words

YEAR = r"(?:19|20)\d\d"
WEEK = re.compile(rf"({YEAR})-[Ww](\d\d?)")
ENGLISH = parser.parserinfo()
# Such as 3. März 2031, mars-31 or 2031-Mai, but not Week 12.
_WITH_A_NAME = re.compile(
    r"(?i)(?:\d+\W*(?:de )?)?(?!week|day|total)([^\W\d]{3,10})(?:\W+(?:de )?\d{2,4}|\W+\d+\W+\d+)?"
)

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


def months(cells: Sequence[Cell]) -> list[date | ValueError]:
    """The first day of each, or why it has none."""
    return [month(cell.text) or _not_a("month", cell) for cell in cells]


def weeks(cells: Sequence[Cell]) -> list[date | ValueError]:
    """The Monday of each, or why it has none."""
    matches = {at: WEEK.fullmatch(cell.text) for at, cell in enumerate(cells)}
    written = {at: (int(m[1]), int(m[2])) for at, m in matches.items() if m and 0 < int(m[2]) < 54}
    days: list[date | ValueError] = [_not_a("week", cell) for cell in cells]
    if not written:
        return days
    read = _new_year.in_their_years(list(written.values()))
    long_years, faults = _new_year.judged(read)
    first_year = min(read)[0]
    for at, (year, week) in zip(written, read, strict=True):
        extra = sum(each < year for each in long_years)
        since = timedelta(weeks=52 * (year - first_year) + extra + week - 1)
        days[at] = date.fromisocalendar(first_year, 1, 1) + since
        if fault := faults.get((year, week)):
            days[at] = cells[at].error(fault)
    return days


def _not_a(period: str, cell: Cell) -> ValueError:
    return unreadable(cell, f"not a {period} of the calendar. 2031-03 is a month, 2031-W03 a week")


def unreadable(cell: Cell, what: str) -> ValueError:
    """The refusal of a time. A month's name in another language gets its own."""
    spelt = _WITH_A_NAME.fullmatch(cell.text)
    if spelt and any(map(str.isdigit, cell.text)) and not ENGLISH.month(spelt[1]):
        return cell.error(
            f"is not a date: {spelt[1]!r} is no month's name in English. Write months in "
            "English, or as numbers"
        )
    return cell.error(f"is {what}")
