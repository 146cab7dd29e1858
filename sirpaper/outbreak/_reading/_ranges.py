"""Ranges of days that pass for dates. May 4-10 is a week, or a day of 2010: its column tells."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from sirpaper.outbreak._reading._calendar import YEAR
from sirpaper.outbreak._reading._cells import Cell

REFUSAL = "needs one day and one year: give each row's last day"
SPELT_OUT = re.compile(r"\d[a-z]* ?(–|—|to) ?\d")  # dateutil reads no date that is written so
HALF_A_YEAR = 183  # days

# Two numbers that could be days, beside a month's name: May 4-10, 4th-10th May, Mon 4-Sun 10 May.
_DAY = r"(3[01]|[12]\d|0?[1-9])(?:st|nd|rd|th)?"
_PAIR = rf"{_DAY}[-/. ]+(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W*)?{_DAY}"
_HOUR = r"(?:[ap]\.?m|h)"
_AFTER_MONTH = re.compile(rf"\D*[a-z]\W*{_PAIR}(?![\d:]|(?:\.\d\d)? ?{_HOUR})", re.IGNORECASE)
_BEFORE_MONTH = re.compile(rf"\D*{_PAIR}\W*(?!{_HOUR})[a-z]", re.IGNORECASE)
_IN_DIGITS = re.compile(r"\d{4}-\d\d-\d\d|\d+/\d+/\d+|\d\d?[-.]\d\d?[-.](?:19|20)\d\d")


def check(cells: Sequence[Cell], days: Sequence[date], notes: list[str]) -> None:
    """Refuse a column of ranges that was read as these days. Doubt one that could be either."""
    read = list(zip(cells, days, strict=True))
    doubtful = [
        (cell, day) for cell, day in read if _holds_more(cell.text, day) or _lost_a_day(cell, day)
    ]
    pairs = [(cell, day) for cell, day in read if _pair(cell)]
    for cell, day in pairs:
        # Any other four digits may be a time of day, as in May 11-20 1930.
        if re.search(rf", *{YEAR}\b|{day.year}", cell.text):
            raise cell.error(f"looks like a range of days, but a date {REFUSAL}")
        if day.year % 100 < 10 and f"{day:%y}" not in _pair(cell):  # no year has one digit
            raise cell.error(REFUSAL)

    if pairs and _leaps(days):
        changes = sum(one.year != other.year for one, other in pairwise(days))
        is_yearly = len({(day.month, day.day) for day in days}) == 1
        if changes > (len(days) - 1) / 2 and not is_yearly:
            raise pairs[0][0].error(f"looks like a range of days, but a date {REFUSAL}")
        doubtful += pairs
    elif pairs:
        only_the_month_changes = len({(day.day, day.year) for day in days}) == 1
        if only_the_month_changes or _BEFORE_MONTH.match(pairs[0][0].text):
            doubtful += pairs

    if doubtful:
        cell, day = doubtful[0]
        notes.append(
            f"{cell.text!r} is read as the day {day}, but could be a range of days. "
            "If that day is wrong, give each row's last day, as in 2020-02-24"
        )


def _pair(cell: Cell) -> tuple[str, ...]:
    match = _AFTER_MONTH.match(cell.text) or _BEFORE_MONTH.match(cell.text)
    return match.groups() if match else ()


def _lost_a_day(cell: Cell, day: date) -> bool:
    """Whether neither number of a pair became the year. dateutil reads the 1.7 of May 1.7 as 1."""
    numbers = [int(number) for number in _pair(cell)]
    return bool(numbers) and day.year % 100 not in numbers


def _leaps(days: Sequence[date]) -> bool:
    """Whether the year changes other than by running on over New Year."""
    return any(
        before.year != after.year and (after - before).days > HALF_A_YEAR
        for before, after in pairwise(sorted(days))
    )


def _holds_more(text: str, day: date) -> bool:
    """Whether another year or a second date was taken for a time of day."""
    year = re.search(rf"(?<!\d){YEAR}(?!\d)", text)
    has_another_year = year is not None and int(year[0]) != day.year
    return has_another_year or len(set(_IN_DIGITS.findall(text))) > 1
