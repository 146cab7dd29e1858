"""Ranges of days that pass for dates. May 4-10 is a week, or a day of 2010: its column tells."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import pairwise

from sirpaper_outbreak._reading._calendar import YEAR
from sirpaper_outbreak._reading._cells import Cell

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


def refuse_cell(cell: Cell, day: date) -> None:
    """Stop at a cell that was read as this day, but holds more than one."""
    # One of a pair must have become the year: dateutil reads the 1.7 of May 1.7 as 1.
    is_short_year = f"{day:%y}" in _pair(cell) and str(day.year) not in cell.text
    year = re.search(rf"(?<!\d){YEAR}(?!\d)", cell.text)
    has_another_year = year and int(year[0]) != day.year  # taken for a time of day
    has_two_dates = len(set(_IN_DIGITS.findall(cell.text))) > 1
    if (_pair(cell) and not is_short_year) or has_another_year or has_two_dates:
        raise cell.error(REFUSAL)


def refuse_column(read: Mapping[Cell, date]) -> None:
    """Stop at pairs whose second number behaves as a last day would, and not as a year."""
    days = sorted(read.values())
    leaps = any(
        before.year != after.year and (after - before).days > HALF_A_YEAR
        for before, after in pairwise(days)
    )
    only_the_month_changes = len({(day.day, day.year) for day in days}) == 1
    for cell in filter(_pair, read):
        if leaps or only_the_month_changes or _BEFORE_MONTH.match(cell.text):
            raise cell.error(f"could be a range of days, but a date {REFUSAL}, as in 2020-02-24")


def _pair(cell: Cell) -> tuple[str, ...]:
    match = _AFTER_MONTH.match(cell.text) or _BEFORE_MONTH.match(cell.text)
    return match.groups() if match else ()
