"""The rates of each step between two reports. docs/methods.md states the method."""

import warnings
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from sirpaper import continuous, varying
from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning, Model, Trajectory
from sirpaper_outbreak import _clock
from sirpaper_outbreak._reading._counts import Counts

POOL = 7  # units of time
NEXT_TO_NOBODY = 0.1  # of one case
NOTHING_LEFT = (
    "the warm-up covers every row, so there are no rates. Add earlier rows, back to the first "
    "case, or the removed in place of c. If nobody was ill before the first row, put four rows "
    "of 0 before it"
)


@dataclass(frozen=True)
class Rates:
    """The rates of each step from one report to the next. A step that has none has nan.

    Attributes
    ----------
    t : array
        The start of each step, on the scale of `Counts.t`.
    dates : tuple of date, or None
        The same as dates, if the counts have them.
    b, c : array
        The rates that carry the scheme exactly through the step. They depend on its length.
    ratio : array
        b/c of the continuous model (1), which does not. Quote it as the step's R0.
    ratio_pooled : array
        The same over the steps that end within the last 7 units of time.
    warm_up : float or None
        For rebuilt counts, the t before which the steps have no rates.
    path : Trajectory
        The state at each report, from which the ratios come.

    Examples
    --------
    >>> path = continuous.solve(Model(b=0.3, c=0.2, x0=990, y0=10), t=[0, 7, 14])
    >>> weekly = rates(Counts(path.t, path.y, path.z, dates=None), population=1000)
    >>> (weekly.b / weekly.c).round(1), weekly.ratio.round(1)
    (array([3., 3.]), array([1.5, 1.5]))
    """

    t: Array
    dates: tuple[date, ...] | None
    b: Array
    c: Array
    ratio: Array
    ratio_pooled: Array
    warm_up: float | None
    path: Trajectory


def rates(counts: Counts, population: float) -> Rates:
    """The rates and their ratio b/c in each step from one report to the next, with no fitting.

    Parameters
    ----------
    counts : Counts
        What `read` gave, with the removed or with c.
    population : float
        Everyone. All who are neither infected nor removed count as susceptible.

    Returns
    -------
    Rates
        A negative rate comes with a DataWarning, and so does a step that can have no rates.

    Examples
    --------
    >>> path = continuous.solve(Model(b=0.3, c=0.2, x0=990, y0=10), t=[0, 7, 14])
    >>> rates(Counts(path.t, path.y, path.z, dates=None), population=1000).ratio.round(6)
    array([1.5, 1.5])
    """
    size = float(checks.number("population", population, positive=True))
    first = _clock.first_case(counts)
    path = _states(counts, first, size)
    dates = counts.dates[first:-1] if counts.dates else None
    starts = [str(day) for day in dates] if dates else [f"t = {t:g}" for t in path.t[:-1]]
    settled = int(np.searchsorted(path.t, counts.warm_up or path.t[0]))  # the first step to count
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # it names no dates
        b, c = varying.rates(path.x, path.y, path.z, np.diff(path.t))

    cases, nobody = _new_cases(path), path.y[:-1] == 0
    if counts.c and counts.z is not None:  # the counts are rebuilt
        nobody = _next_to_nobody(path)
        b[nobody & (cases != 0)] = c[nobody & (cases != 0)] = np.nan
        path = _follow(counts, path, size, counts.c)

    steps = np.arange(len(cases))
    ratio = _ratio(path, nobody, counts.c, since=steps)
    # Each step is pooled with those that end less than POOL before it, but not with the warm-up.
    ends = path.t[1:]
    pool_start = np.searchsorted(ends, ends - POOL, side="right").clip(min=settled)
    pooled = _ratio(path, nobody, counts.c, since=np.minimum(pool_start, steps))
    for values in (b, c, ratio, pooled):
        values[:settled] = np.nan

    if settled == len(steps):
        warnings.warn(NOTHING_LEFT, DataWarning, stacklevel=2)
    for where, what in (
        ((b < 0) | (c < 0), "a rate is negative, as after a revision,"),
        (nobody & (cases != 0) & (steps >= settled), "there are no rates, since nobody is active,"),
    ):
        if named := [starts[step] for step in np.flatnonzero(where)]:
            listed = ", ".join(named[:10]) + (", …" if len(named) > 10 else "")
            words = f"{what} in the step{'s' * (len(named) > 1)} from {listed}"
            warnings.warn(words, DataWarning, stacklevel=2)
    return Rates(path.t[:-1], dates, b, c, ratio, pooled, counts.warm_up, path)


def _states(counts: Counts, first: int, population: float) -> Trajectory:
    if counts.y[:-1].max(initial=0) == 0:
        raise ValueError("there is nothing to take rates from: no case comes before the last row")
    t, y = counts.t[first:], counts.y[first:]
    if counts.z is not None and counts.z[first:].any():
        z = counts.z[first:]
    elif counts.z is None and counts.c:  # the third line of eq. (1)
        z = counts.c * np.cumsum([0, *np.diff(t) * (y[:-1] + y[1:]) / 2])
    else:
        raise ValueError("there are no rates from step to step without the removed, or c")
    if (most := (y + z).max()) > population:
        raise ValueError(
            f"the active and the removed reach {most:,.0f}, above the population of "
            f"{population:,.10g}. Correct the population, or c if you gave it"
        )
    return Trajectory(t, population - (y + z), y, z)


def _new_cases(path: Trajectory) -> Array:
    cases = -np.diff(path.x)
    cases[abs(cases) <= 2 * np.spacing(path.x[0] + path.y[0] + path.z[0])] = 0  # mere rounding
    return cases


def _next_to_nobody(path: Trajectory) -> Any:
    """Rebuilt counts never quite reach 0, and a new case after a lull is none of their doing."""
    cases = _new_cases(path)
    one_case = cases[cases > 0].min(initial=1)  # less than 1 if the counts are shares
    return path.y[:-1] < NEXT_TO_NOBODY * one_case


def _follow(counts: Counts, kept: Trajectory, population: float, c: float) -> Trajectory:
    """The infected of eq. (1), with the b in each step that infects as many as were reported."""
    path, earlier = kept, counts.earlier
    if earlier and earlier.z is not None:
        rows = np.hstack([[earlier.t, earlier.y, earlier.z], [kept.t, kept.y, kept.z]])
        path = Trajectory(rows[0], population - (rows[1] + rows[2]), rows[1], rows[2])
    cases, nobody = _new_cases(path), _next_to_nobody(path)
    y = [float(path.y[0])]
    for step, gap in enumerate(np.diff(path.t)):
        before, after = path.x[step : step + 2]
        if cases[step] > 0 and after > 0 and y[-1] > 0 and not nobody[step]:
            y.append(_infected_after(before, y[-1], after, c, gap))
        else:  # no new cases, a revision, or the first ones
            y.append(y[-1] * np.exp(-c * gap) + cases[step])
    infected = np.array(y[-len(kept.t) :])
    return Trajectory(kept.t, kept.x, infected, kept.y + kept.z - infected)


def _infected_after(x: float, y: float, x_after: float, c: float, gap: float) -> float:
    from scipy.optimize import brentq

    def state(b: float) -> Trajectory:
        return continuous.solve(Model(b, c, x, y), gap)

    too_fast = c + (1 + np.log((x + y) / x_after * x) - np.log(y)) / gap
    return float(state(brentq(lambda b: state(b).x - x_after, 0, too_fast)).y)


@np.errstate(all="ignore")  # a stretch in which nobody is removed has no finite ratio
def _ratio(path: Trajectory, nobody: Any, c: float | None, since: Any) -> Array:
    """b/c by an identity of eq. (1), over the stretch from the row `since` to each later row."""

    def change(values: Array) -> Array:
        difference: Array = values[1:] - values[since]
        return difference

    if c is None:
        ratio = change(-np.log(path.x)) / change(-np.log(path.x + path.y))  # +inf, not −inf
    else:
        ratio = 1 + change(np.log(path.y / path.x)) / change(path.t) / c
        ratio[np.isinf(ratio)] = np.nan  # the active or the susceptible have reached 0
    ratio[nobody[since]] = np.nan
    if c is not None:  # b is then 0, however few are left infected
        ratio[(change(np.cumsum([0, *_new_cases(path)])) == 0) & (path.x[1:] > 0)] = 0
    return ratio
