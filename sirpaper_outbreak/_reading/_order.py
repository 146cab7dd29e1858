"""What the order of a file's rows says against its times, before sorting hides it."""

from collections.abc import Sequence
from datetime import date
from statistics import median_low
from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._cells import Cell

# Where a count of months, of days in a month, of weeks or of days in a year runs out.
LAST_NUMBERS = {12, *range(28, 32), *range(50, 54), *range(360, 367)}
YEAR = 365.25  # days
ALMOST_A_YEAR = 300  # days
WIDE, VERY_WIDE = 10, 30  # times the usual gap between two rows
LONGEST_WAIT = 200  # days. A lone case up to that long before or after the rest is ordinary.


def swapped(days: Sequence[date]) -> list[date]:
    """The dates among these that a spreadsheet seems to have turned round.

    It swaps day and month where it can, in days 1 to 12. Swapping them back restores the order.
    """
    back = [date(day.year, day.day, day.month) if day.day <= 12 else day for day in days]
    if _is_in_order(days) or not _is_in_order(back):
        return []
    if max(back) - min(back) >= max(days) - min(days):
        return []
    return [day for day, restored in zip(days, back, strict=True) if day != restored]


def _is_in_order(days: Sequence[date]) -> bool:
    return list(days) in (sorted(days), sorted(days, reverse=True))


def has_a_mistyped_month(days: Array) -> bool:
    """Whether the last of these days comes far too late, on the day of the month that was due.

    An example is 23 March, 24 March, 25 April.
    """
    if len(days) < 3:
        return False
    usual = median_low(np.diff(days))
    due, last = date.fromordinal(int(days[-2] + usual)), date.fromordinal(int(days[-1]))
    return bool((last - due).days > WIDE * usual and last.day == due.day)


def require_sound(t: Array, cells: Sequence[Cell], dated: bool) -> None:
    """Refuse times that start again, and a gap that only a mistyped time explains."""
    if len(t) < 3:
        return
    if np.sign(np.diff(t)).sum() < 0:  # the newest come first
        t, cells = t[::-1], cells[::-1]
    _require_no_restart(t, cells, dated)
    _require_no_jump(t, cells, dated)


def _require_no_restart(t: Array, cells: Sequence[Cell], dated: bool) -> None:
    """Weeks 51, 52, 1, 2 would be sorted as 1, 2, 51, 52."""
    steps_back = np.flatnonzero(np.diff(t) < 0)
    if steps_back.size != 1 or t[-1] >= t[0]:
        return
    at = steps_back[0]
    end, again, cell = t[at], t[at + 1], cells[at + 1]
    if dated and ALMOST_A_YEAR < end - again < YEAR:
        raise cell.error("is where the times start again: correct the years, or sort the rows")
    if not dated and end in LAST_NUMBERS and 1 <= again <= 3:
        raise cell.error(
            "is where the times start again: name a column of years in time too, as in "
            "year,week, or count on past the year's end. If no year ends there, sort the rows"
        )


def _require_no_jump(t: Array, cells: Sequence[Cell], dated: bool) -> None:
    """Among the days of March 2031, a row of 2013 is sorted far away from its neighbours."""
    order = np.argsort(t)
    gaps = np.diff(t[order])
    usual = median_low(gaps)

    is_mostly_in_order = np.count_nonzero(np.diff(t) < 0) <= max(1, len(t) / 4)
    apart_in_the_file = (np.diff(order) != 1) & is_mostly_in_order
    is_wrong_year = dated & _is_whole_years(gaps - usual)
    suspect = (gaps > WIDE * usual) & (apart_in_the_file | is_wrong_year)
    # A slip in the first or the last row can leave the order as it is. Plain numbers have no
    # known unit, so there a wait is long only if it outlasts the rest of the file.
    # Plain numbers may begin with a lone 0 for the first case, so only dates are judged there.
    longest = max(VERY_WIDE * usual, LONGEST_WAIT if dated else gaps[:-1].sum())
    suspect[0] |= dated and gaps[0] > longest
    suspect[-1] |= gaps[-1] > longest
    if suspect.any():
        jumps = [
            f"from {cells[before].text!r} in row {cells[before].row} "
            f"to {cells[after].text!r} in row {cells[after].row}"
            for before, after in zip(order[:-1][suspect], order[1:][suspect], strict=True)
        ]
        raise ValueError(
            f"the times jump {', and '.join(jumps[:10])}. Correct the one that is mistyped, or "
            "keep one side with first or last"
        )


def _is_whole_years(days: Array) -> Any:
    """Give or take two days."""
    return abs(days - YEAR * np.round(days / YEAR)) < 2
