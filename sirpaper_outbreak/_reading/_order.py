"""What the order of a file's rows says against its times, before sorting hides it."""

from collections.abc import Sequence
from datetime import date
from statistics import median_low

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._cells import Cell

# Where a count of months, of days in a month, of weeks or of days in a year runs out.
LAST_NUMBERS = {12, *range(28, 32), *range(50, 54), *range(360, 367)}
YEAR = 365.25  # days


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


def require_sound(t: Array, cells: Sequence[Cell], dated: bool) -> None:
    """Refuse times that start again, and a gap that only a mistyped time explains."""
    if len(t) < 3:
        return
    if np.sign(np.diff(t)).sum() < 0:  # the newest come first
        t, cells = t[::-1], cells[::-1]
    against = np.flatnonzero(np.diff(t) < 0)
    if against.size == 1 and t[-1] < t[0]:
        end, again = t[against[0] :][:2]
        cell = cells[against[0] + 1]
        if dated and 300 < end - again < YEAR:
            raise cell.error("is where the times start again: correct the years, or sort the rows")
        if not dated and end in LAST_NUMBERS and 1 <= again <= 3:
            raise cell.error(
                "is where the times start again: name a column of years in time too, as in "
                "year,week, or count on past the year's end. If no year ends there, sort the rows"
            )

    order = np.argsort(t)
    gaps = np.diff(t[order])
    usual = median_low(gaps)
    torn_apart = (np.diff(order) != 1) & (against.size <= max(1, len(t) / 4))
    by_whole_years = dated & (abs((gaps - usual + 2) % YEAR) < 4)
    suspect = (gaps > 10 * usual) & (torn_apart | by_whole_years)
    by_whole_months = (gaps[-1] - usual + 1.5) % (YEAR / 12) < 3
    suspect[-1] |= gaps[-1] > 30 * usual and (not dated or by_whole_months or gaps[-1] > 200)
    suspect[0] |= dated and gaps[0] > max(30 * usual, 200)  # a lone early case is ordinary
    if suspect.any():
        before, after = (cells[at] for at in order[suspect.argmax() :][:2])
        raise ValueError(
            f"the times jump from {before.text!r} in row {before.row} to {after.text!r} in row "
            f"{after.row}. Correct the one that is mistyped, or keep one side with first or last"
        )
