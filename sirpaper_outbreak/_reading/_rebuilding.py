"""The active from the cases and a removal rate. docs/methods.md states the method."""

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._series import Series

FADED = 0.02  # of the active


def active(series: Series, c: float) -> tuple[Array, float]:
    """The active in each row, and the time at which their warm-up ends."""
    t, new = series.last_days(), np.diff(series.counts[:, 0], prepend=0)
    gaps, y = np.diff(t), new.copy()
    if series.period == "month":  # most of the first one's cases are gone by its end
        y[0] /= 1 + c * (t[0] - series.t[0] + 1)
    for at, h in enumerate(gaps, 1):  # the second line of eq. (5)
        y[at] = (y[at - 1] + new[at]) / (1 + c * h)
    return y, _end_of_warm_up(t, new, y, c)


def _end_of_warm_up(t: Array, new: Array, y: Array, c: float) -> float:
    """The first time at which the cases that the file cannot date no longer matter."""
    gaps = np.diff(t)
    # Cases before the first row may have come three times as fast as just after it.
    pace = 3 * (new[1:4] / gaps[:3]).max()
    unknown = (y[0] + pace / c) * np.exp(-c * (t - t[0]))
    # A first total may hold old cases, which the scheme removes more slowly than that.
    old = max(y[0] - new[1:4].max(), 0) * np.cumprod([1, *(1 / (1 + c * gaps))])
    has_faded = np.maximum(unknown, old) < FADED * y
    if not has_faded.any():
        return float(t[-1])
    return float(t[has_faded.argmax()])
