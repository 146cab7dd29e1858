"""Fit the scheme to counts of the infected. docs/methods.md states the method."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning, Model
from sirpaper_outbreak._fitting import _estimate, _judging
from sirpaper_outbreak._fitting._result import NOT_DETERMINED, Fit

FEWEST_TO_FIT_Y0 = 5  # counts
STEPS = (0.05, 0.005, 5e-4, 5e-5, 5e-6, 5e-7)  # tried in turn, if the user gives no h


def fit(
    t: ArrayLike,
    y: ArrayLike,
    population: float,
    y0: float | None = None,
    h: float | None = None,
    *,
    z0: float = 0,
    removal_rate: float | None = None,
) -> Fit:
    """The constant rates that best match counts of the infected. Only a closed group prints them.

    Parameters
    ----------
    t, y : array
        Times from 0 on, and how many are infected at each: not new cases, not a running total.
    population : float
        Everyone. Without `y0` it is the most that the wave may reach.
    y0 : float, optional
        The infected at t = 0, if known exactly. Then everyone else is susceptible, and b and c
        minimise the sum of squares. Without it, b, c, y0 and x0 maximise a likelihood for counts.
        The rates with y0 are withheld unless that other fit bears them out.
    h : float, optional
        The scheme's step. By default it is 0.05, or as much shorter as the rates need.
    z0 : float, optional
        The removed at t = 0.
    removal_rate : float, optional
        A second c, such as `Counts.removal_rate`. It can contradict the fit.

    Returns
    -------
    Fit
        Look at its `withheld` before you quote a rate. If it is not `identified`, it also warns.

    Examples
    --------
    >>> in_bed = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    >>> school = fit(range(1, 15), in_bed, population=763, y0=1)
    >>> print(f"{school.model.r0:.2f}")
    3.57
    """
    times, counts, room = checked(t, y, population, y0, z0)
    if removal_rate is not None:
        removal_rate = float(checks.number("removal_rate", removal_rate, positive=True))
    steps = STEPS if h is None else (float(checks.number("h", h, positive=True)),)
    fit_to = partial(_at_first_short_step, steps=steps, room=room, z0=z0, second_c=removal_rate)
    result = fit_to(times, counts, y0)
    if y0 is not None and not result.withheld:
        first = np.argmax(counts > 0)  # where `start` would begin without y0
        has_enough = np.unique(times[first:]).size >= FEWEST_TO_FIT_Y0
        without_y0 = fit_to(times[first:] - times[first], counts[first:]) if has_enough else None
        result = _judging.held_against(result, without_y0)

    if not result.identified:
        warnings.warn(f"{NOT_DETERMINED}: {result.withheld}", DataWarning, stacklevel=2)
    elif not result.withheld and not 1 / 1.25 <= _effect_of_step(result) <= 1.25:
        warnings.warn(
            f"h = {result.h:g} is too long for these rates: the scheme's R0 is "
            f"{result.model.r0:.3g}, and the continuous one {result.continuous.r0:.3g}. "
            "Leave h out for a shorter one",
            DataWarning,
            stacklevel=2,
        )
    return result


def _at_first_short_step(
    t: Array,
    y: Array,
    y0: float | None = None,
    *,
    steps: Sequence[float],
    room: float,
    z0: float,
    second_c: float | None,
) -> Fit:
    """The fit at the first of these steps that hardly moves R0, or else at the last."""
    for h in steps:
        if y0 is None:
            found = _estimate.from_unknown_start(t, y, h, room, float(z0))
        else:
            start = Model(0, 0, room - float(y0), float(y0), float(z0))
            found = _estimate.from_known_start(t, y, h, start)
        result = _judging.judged(t, y, found, room, second_c)
        if result.one_way or abs(_effect_of_step(result) - 1) <= 0.05:
            break
    return result


def _effect_of_step(result: Fit) -> float:
    return float(result.model.r0) / float(result.continuous.r0)


def checked(
    t: ArrayLike, y: ArrayLike, population: float, y0: float | None, z0: float
) -> tuple[Array, Array, float]:
    """The counts in the order of time, and the population less those removed at the start."""
    times, counts = checks.array("t", t), checks.array("y", y)
    total = float(checks.number("population", population, positive=True))
    if not counts.any():
        raise ValueError("the counts y are 0 throughout: there is no outbreak to fit")
    infected = 0.0 if y0 is None else float(checks.number("y0", y0, positive=True))
    removed = float(checks.number("z0", z0))
    if times.ndim != 1 or times.shape != counts.shape:
        raise ValueError(f"t and y must be lists of one length, got {times.shape}, {counts.shape}")
    if y0 is None and (distinct := np.unique(times).size) < FEWEST_TO_FIT_Y0:
        raise ValueError(f"too few counts: a fit needs five, and got {distinct}. Add more rows")
    if (later := np.unique(times[times > 0]).size) < 3:
        raise ValueError(
            f"too few counts: a fit needs five, and got {later} after t = 0. Add more rows"
        )
    if counts.max() > total:
        raise ValueError(f"y reaches {counts.max():g}, above the population of {total:g}")
    if infected + removed >= total:
        raise ValueError(
            f"y0 = {infected:g} and z0 = {removed:g} leave none of population = {total:g} to infect"
        )
    order = np.argsort(times, kind="stable")
    return times[order], counts[order], total - removed
