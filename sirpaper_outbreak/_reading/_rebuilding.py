"""The active from the cases and a removal rate. docs/methods.md states the method."""

from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._series import Series

FADED = 0.05  # of the active
FIRST_ROWS = 4  # that show how fast earlier cases may have come; so four zeros need no warm-up
MOST_SPREAD = 3  # new cases in a time of 1/c, for each case so far


def active(series: Series, c: float, counting: str) -> tuple[Array, float]:
    """The active in each row, and the time at which their warm-up ends."""
    t, new = series.last_days(), np.diff(series.counts[:, 0], prepend=0)
    gaps, at_first = np.diff(t), new[0]
    if series.period == "month":  # unlike a week's, most of its cases are gone by its end
        at_first /= 1 + c * (t[0] - series.t[0] + 1)
    y = _remaining(np.append(at_first, new[1:]), gaps, c)

    if counting == "total" and not _lacks_earlier_cases(series.counts[:, 0], gaps, c):
        # The first total holds every earlier case, of whatever age.
        in_doubt = _remaining(np.append(y[0], np.zeros_like(gaps)), gaps, c)
    else:
        lengths = np.append(gaps[0], gaps)  # the first row is taken to be as long as the second
        fastest = (new / lengths)[:FIRST_ROWS].max()
        in_doubt = (y[0] + fastest / c) * np.exp(-c * (t - t[0]))
    return y, _end_of_warm_up(t, y, in_doubt)


def short_of_cases(series: Series, y: Array, c: float, empty: Array) -> Any:
    """For each row, whether its active may still lack many cases from the times that are `empty`.

    An empty cell is taken to hide as many as the larger of the counts beside it.
    """
    if not empty.size:
        return np.zeros(len(y), bool)
    t, new = series.last_days(), np.diff(series.counts[:, 0], prepend=0)
    hidden = np.diff(np.searchsorted(empty, t)) * np.maximum(new[:-1], new[1:])
    in_doubt = _remaining(np.append(0, hidden), np.diff(t), c)
    return in_doubt > FADED * abs(y)


def _remaining(new: Array, gaps: Array, c: float) -> Array:
    """How many of the cases up to each row are still active, by the second line of eq. (5)."""
    y = new.astype(float)
    for at, h in enumerate(gaps, 1):
        y[at] = (y[at - 1] + new[at]) / (1 + c * h)
    return y


def _lacks_earlier_cases(totals: Array, gaps: Array, c: float) -> bool:
    """Whether the first totals are too few to have infected those who follow.

    A season's totals are like that, as 0, 400, 790: they start from 0 while people are ill.
    """
    early = totals[:FIRST_ROWS]
    could_infect = MOST_SPREAD * early[:-1] * c * gaps[: len(early) - 1]
    return bool((np.diff(early) > could_infect).any())


def _end_of_warm_up(t: Array, y: Array, in_doubt: Array) -> float:
    """The first time at which the cases that cannot be dated no longer matter, or else the last."""
    has_faded = in_doubt <= FADED * y
    if not has_faded.any():
        return float(t[-1])
    return float(t[has_faded.argmax()])
