"""Where a wave's clock starts, and what is known of the state then."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._counts import Counts

MISMATCH = 2  # the factor by which a given y0 may differ from the count at t = 0


@dataclass(frozen=True)
class Start:
    """Counts on the clock of a fit, which begins at t = 0.

    Attributes
    ----------
    t, y : array
        The times since the start, and the active at each.
    y0 : float or None
        The infected at the start, or None if they are to be fitted.
    z0 : float
        The removed at the start.
    origin : float
        The start, on the scale of `Counts.t`.
    day : date or None
        Its date, if the counts have dates.
    warm_up : float or None
        For rebuilt counts, the t before which y is too far off to use.

    Examples
    --------
    >>> clock = start(Counts(np.arange(4.0), np.array([0, 0, 3, 9.0]), z=None, dates=None))
    >>> clock.origin, clock.y0
    (2.0, None)
    """

    t: Array
    y: Array
    y0: float | None
    z0: float
    origin: float
    day: date | None
    warm_up: float | None


def start(counts: Counts, y0: float | None = None) -> Start:
    """Set the clock for `fit`, as the notebook does.

    Parameters
    ----------
    counts : Counts
        What `read` gave.
    y0 : float, optional
        The infected at t = 0, if known exactly. A row at t = 0 must then have from half to twice
        as many, or 0 if y0 is 1. Without y0, the clock starts at the first count above 0.

    Returns
    -------
    Start
        Its t, y, y0 and z0 are those arguments of `fit`.

    Examples
    --------
    >>> counts = Counts(np.arange(7.0), np.array([0, 0, 3, 9, 20, 14, 6.0]), z=None, dates=None)
    >>> start(counts).t
    array([0., 1., 2., 3., 4.])
    """
    if y0 is None:
        first = first_case(counts)
        origin = float(counts.t[first])
    else:
        _require_like_first_row(counts, float(checks.number("y0", y0, positive=True)))
        first, origin = 0, 0.0
    t, y = counts.t[first:] - origin, counts.y[first:]

    if counts.z is None:
        z0 = 0.0
    elif y0 is None or t[0] <= 0:
        z0 = float(counts.z[first])
    else:
        z0 = _removed_on_day_0(counts, counts.z, float(y0))
    day = counts.dates[first] if counts.dates else None
    warm_up = None if counts.warm_up is None else max(counts.warm_up - origin, 0)
    return Start(t, y, y0, z0, origin, day, warm_up)


def first_case(counts: Counts) -> int:
    """The first row with anybody infected."""
    return int(np.argmax(counts.y > 0))


def _require_like_first_row(counts: Counts, y0: float) -> None:
    """A file that begins a day after the first case would put y0 on the wrong day."""
    if counts.rebuilt:  # they get no fit, and their first rows are no counts of the active
        return
    for counted in counts.y[counts.t == 0]:
        not_yet_counted = counted == 0 and y0 == 1  # as when the first case is not yet in bed
        if not (not_yet_counted or y0 / MISMATCH <= counted <= y0 * MISMATCH):
            renumber = "" if counts.dates else ", and count the days from it"
            raise ValueError(
                f"y0 is {y0:,.10g}, but the row at t = 0 has {counted:,.10g}. If y0 belongs to "
                f"another day, begin the file with a row for that day{renumber}. If you do not "
                "know y0 exactly, leave it out"
            )


def _removed_on_day_0(counts: Counts, z: Array, y0: float) -> float:
    """The removed of the first row, less those since day 0."""
    t, y, rate = counts.t, counts.y, counts.removal_rate or 0
    steady_growth = np.geomspace(y0, y[0] or y0, 50)
    likely = max(float(z[0] - rate * t[0] * steady_growth.mean()), 0)
    fewest = max(float(z[0] - rate * t[0] * steady_growth.max()), 0)
    may_have_peaked = y.argmax() == 0 and (y[0] > y0 or t[0] > t[1] - t[0])
    if may_have_peaked:
        fewest = 0
    if likely - fewest > 0.01 * (y + z).max():
        raise ValueError(
            f"the first row is at t = {t[0]:g}, too late to tell how many were removed before "
            "t = 0. Add a row for t = 0, or leave y0 out"
        )
    return likely if fewest else 0
