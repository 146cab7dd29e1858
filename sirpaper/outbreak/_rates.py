"""The rates of each step between two reports. docs/methods.md states the method."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from sirpaper import continuous, varying
from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning, Model, Trajectory
from sirpaper.outbreak import _clock
from sirpaper.outbreak._reading._counts import Counts

POOL = 7  # units of time
NEXT_TO_NOBODY = 0.1  # of one case


@dataclass(frozen=True)
class Rates:
    """One value a step, from the first count above 0 on. It is nan where a step has none.

    Attributes
    ----------
    t : array
        The start of each step, on the scale of `Counts.t`.
    dates : tuple of date, or None
        The same as dates, if the counts have them.
    b, c : array
        The rates that carry the scheme exactly through the step. They depend on its length.
    ratio : array
        b/c of the continuous model (1), which does not.
    ratio_pooled : array
        The same over the steps that end within the last 7 units of time.
    warm_up : float or None
        For rebuilt counts, the t before which the rates may be far off.
    path : Trajectory
        The state at each report, from which the ratios come.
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
        A rate that is negative, or that a step lacks, comes with a DataWarning.

    Examples
    --------
    >>> path = continuous.solve(Model(b=0.3, c=0.2, x0=990, y0=10), t=[0, 7, 14])
    >>> rates(Counts(path.t, path.y, path.z, dates=None), population=1000).ratio.round(6)
    array([1.5, 1.5])
    """
    first = _clock.first_case(counts)
    path = _states(counts, first, float(checks.number("population", population, positive=True)))
    dates = counts.dates[first:-1] if counts.dates else None
    b, c = varying.rates(path.x, path.y, path.z, np.diff(path.t))

    cases = -np.diff(path.x)
    cases[abs(cases) <= 2 * np.spacing(float(population))] = 0  # the rounding of N − y − z
    nobody = path.y[:-1] == 0
    if counts.c is not None:
        # Rebuilt counts never quite reach 0, and a new case after a lull is none of their doing.
        one_case = cases[cases > 0].min(initial=1)  # less than 1 if the counts are shares
        nobody |= path.y[:-1] < NEXT_TO_NOBODY * one_case
        unexplained = nobody & (cases != 0)
        b[unexplained] = c[unexplained] = np.nan
        _warn_of_no_rates(unexplained, dates or [f"t = {t:g}" for t in path.t])
        path = _follow(path, cases, nobody, counts.c)

    steps = np.arange(len(cases))
    week = np.searchsorted(path.t[1:], path.t[1:] - POOL, side="right")
    ratio, pooled = (_ratio(path, cases, nobody, counts.c, since) for since in (steps, week))
    return Rates(path.t[:-1], dates, b, c, ratio, pooled, _clock.end_of_warm_up(counts), path)


def _states(counts: Counts, first: int, population: float) -> Trajectory:
    if counts.y[:-1].max(initial=0) == 0:
        raise ValueError("there is nothing to take rates from: no case comes before the last row")
    if counts.z is None or not counts.z[first:].any():
        raise ValueError("there are no rates from step to step: the counts have nobody as removed")
    t, y, z = counts.t[first:], counts.y[first:], counts.z[first:]
    if (most := (y + z).max()) > population:
        raise ValueError(
            f"the cases reach {most:,.10g}, above the population of {population:,.10g}"
        )
    return Trajectory(t, population - (y + z), y, z)


def _warn_of_no_rates(where: Any, starts: Any) -> None:
    named = [str(starts[step]) for step in np.flatnonzero(where)]
    if named:
        listed = ", ".join(named[:10]) + (", …" if len(named) > 10 else "")
        warnings.warn(
            f"no rates for the step{'s' * (len(named) > 1)} from {listed}: "
            "new cases come with next to nobody infected before them",
            DataWarning,
            stacklevel=3,
        )


def _follow(path: Trajectory, cases: Array, nobody: Any, c: float) -> Trajectory:
    """The infected of eq. (1), with the b in each step that infects as many as were reported."""
    y = [float(path.y[0])]
    for step, gap in enumerate(np.diff(path.t)):
        before, after = path.x[step : step + 2]
        if cases[step] > 0 and after > 0 and y[-1] > 0 and not nobody[step]:
            y.append(_infected_after(before, y[-1], after, c, gap))
        else:  # no new cases, a revision, or the first ones
            y.append(y[-1] * np.exp(-c * gap) + cases[step])
    infected = np.array(y)
    return Trajectory(path.t, path.x, infected, path.y + path.z - infected)


def _infected_after(x: float, y: float, x_after: float, c: float, gap: float) -> float:
    from scipy.optimize import brentq

    def state(b: float) -> Trajectory:
        return continuous.solve(Model(b, c, x, y), gap)

    too_fast = c + (1 + np.log((x + y) / x_after * x) - np.log(y)) / gap
    return float(state(brentq(lambda b: state(b).x - x_after, 0, too_fast)).y)


@np.errstate(all="ignore")  # a stretch in which nobody is removed has no finite ratio
def _ratio(path: Trajectory, cases: Array, nobody: Any, c: float | None, since: Any) -> Array:
    """b/c by an identity of eq. (1), over the stretch from the row `since` to each later row."""

    def change(values: Array) -> Array:
        difference: Array = values[1:] - values[since]
        return difference

    if c is None:
        ratio = change(-np.log(path.x)) / change(-np.log(path.x + path.y))  # +inf, not −inf
    else:
        ratio = 1 + change(np.log(path.y / path.x)) / change(path.t) / c
    ratio[nobody[since]] = np.nan
    if c is not None:  # b is then 0, however few are left infected
        ratio[(change(np.cumsum([0, *cases])) == 0) & (path.x[1:] > 0)] = 0
    return ratio
