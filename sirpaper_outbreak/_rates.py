"""The rates of each step between two reports. docs/methods.md states the method."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import median_low
from typing import Any

import numpy as np

from sirpaper import continuous, lesson, varying
from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning, Model, Trajectory
from sirpaper_outbreak import _clock, _identities, _stretches
from sirpaper_outbreak._reading._counts import Counts

POOL = 7  # units of time
LONGEST_ILLNESS = 100  # days
LONG_GAP = 3  # times both the usual gap between rows and 1/c
NEXT_TO_NOBODY = 0.1  # of one case
# Why a step has no rates.
WARM_UP = "the warm-up has not ended"
NOBODY = "nobody is active"
EMPTY_CELL = "an empty cell hides cases"
AFTER_A_GAP = "a long gap comes before"
NOTHING_LEFT = (
    "the warm-up covers every row, so there are no rates. Add earlier rows, back to the first "
    "case. If nobody was ill before the first row, put four rows of 0 before it"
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
        b/c of the continuous model (1), which does not. From the removed it is the new cases for
        each removal, times (x + y)/x, which is no R0 if recoveries are declared late.
    ratio_pooled : array
        The same over the steps with rates that end within the last 7 units of time.
    stretches : list of (start, end, ratio)
        With the user's c, b/c over each of up to eight stretches of the rows, or nan if the counts
        cannot bear it. Their ends are dates, or times on the scale of `Counts.t`.
    why_no_ratio : list of str
        For each stretch, why its ratio is nan. The text is empty if it has one.
    why_no_stretches : str
        Why there are no stretches, as with the removed in place of c. Empty if there are some.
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
    stretches: list[tuple[date | float, date | float, float]]
    why_no_ratio: list[str]
    why_no_stretches: str
    warm_up: float | None
    path: Trajectory


def rates(counts: Counts, population: float) -> Rates:
    """The rates and their ratio b/c in each step from one report to the next, with no fitting.

    Parameters
    ----------
    counts : Counts
        What `read` gave, with the removed or with c. With dates, removed that keep a case active
        for over 100 days are refused as incomplete.
    population : float
        Everyone. All who are neither infected nor removed count as susceptible.

    Returns
    -------
    Rates
        A negative rate comes with a DataWarning, and so does a step whose counts are in doubt.

    Examples
    --------
    >>> path = continuous.solve(Model(b=0.3, c=0.2, x0=990, y0=10), t=[0, 7, 14])
    >>> rates(Counts(path.t, path.y, path.z, dates=None), population=1000).ratio.round(6)
    array([1.5, 1.5])
    """
    size = float(checks.number("population", population, positive=True))
    first = _clock.first_case(counts)
    path = _states(counts, first, size)
    _require_complete_removed(counts)
    times: Sequence[date | float] = counts.dates[first:] if counts.dates else path.t.tolist()
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # said below, with dates
        b, c = varying.rates(path.x, path.y, path.z, np.diff(path.t))

    without_rates = _why_no_rates(counts, path)
    for reason, steps in without_rates.items():
        if reason != NOBODY or counts.rebuilt:  # a counted 0 is exact, and gives b = ∞
            b[steps] = c[steps] = np.nan
    _warn("a rate is negative, as after a revision,", (b < 0) | (c < 0), times)
    _explain(without_rates, times)

    is_sound = ~np.any(list(without_rates.values()), axis=0)
    if counts.c:
        has_no_cases = _new_cases(path) == 0
        if counts.rebuilt:
            path = _follow(counts, path, size, counts.c)  # the ratios need eq. (1)'s infected
        changes = _identities.from_c(path, counts.c, has_no_cases, is_sound)
    else:
        changes = _identities.from_removed(path, is_sound)
    stretches, why_no_stretches = _stretches.of(counts, path, changes)
    return Rates(
        t=path.t[:-1],
        dates=counts.dates[first:-1] if counts.dates else None,
        b=b,
        c=c,
        ratio=changes.ratio(),
        ratio_pooled=_pooled(changes, path.t),
        stretches=[(times[each.first_row], times[each.last_row], each.ratio) for each in stretches],
        why_no_ratio=[each.why_no_ratio for each in stretches],
        why_no_stretches=why_no_stretches,
        warm_up=counts.warm_up,
        path=path,
    )


def _require_complete_removed(counts: Counts) -> None:
    """Many countries counted their dead but not their recovered, which makes b/c far too high."""
    if counts.c or not counts.dates:
        return
    days = 1 / counts.removal_rate if counts.removal_rate else np.inf
    if days > LONGEST_ILLNESS:
        lasting = f"{lesson.number(days, 3)} days" if days < np.inf else "ever"
        raise ValueError(
            f"there are no ratios, since the removed seem incomplete: they keep a case active for "
            f"{lasting}. Leave removed out, and give c, which is 1/7 if a case infects others for "
            "seven days. If a case does last that long, give the times as plain numbers"
        )


def _why_no_rates(counts: Counts, path: Trajectory) -> dict[str, Any]:
    """Each reason why a step can have no rates, with a mask of the steps to which it applies."""
    starts = path.t[:-1]
    warm_up = -np.inf if counts.warm_up is None else counts.warm_up
    nobody = _next_to_nobody(path) if counts.rebuilt else path.y[:-1] == 0
    reasons = {
        WARM_UP: starts < warm_up,
        NOBODY: nobody & (_new_cases(path) != 0),
        EMPTY_CELL: np.diff(np.searchsorted(counts.uncounted, path.t)) > 0,
    }
    if counts.c and counts.rebuilt:
        rows = _after_a_long_gap(counts, counts.c)[-len(path.t) :]
        reasons[AFTER_A_GAP] = rows[:-1]  # each row but the last begins a step
    return reasons


def _after_a_long_gap(counts: Counts, c: float) -> Any:
    """For each row, whether its cases may have come so long ago that its active are unknown."""
    t = np.concatenate([counts.earlier.t if counts.earlier else [], counts.t])
    gaps = np.diff(t)
    # A gap like the next one is usual there, as when daily reports have turned weekly.
    usual = np.maximum(median_low(gaps), np.append(gaps[1:], 0))
    is_long = gaps > LONG_GAP * np.maximum(1 / c, usual)
    return np.append(False, is_long)[-len(counts.t) :]


def _pooled(changes: _identities.Changes, t: Array) -> Array:
    """Each step that has rates, pooled with those that end less than POOL before it."""
    ends, ratio = t[1:], changes.ratio()
    pool_start = np.searchsorted(ends, ends - POOL, side="right")
    pooled = changes.pooled(pool_start, np.arange(len(ends)) + 1)
    # After a revision, the pool may remove nobody although the step itself does.
    stands_alone = ~changes.has_rates | (np.isfinite(ratio) & ~np.isfinite(pooled))
    return np.where(stands_alone, ratio, pooled)


def _explain(without_rates: dict[str, Any], times: Sequence[date | float]) -> None:
    """The notebook names the warm-up itself, so that gets a warning only if it hides all."""
    in_warm_up = without_rates[WARM_UP]
    if in_warm_up.all():
        warnings.warn(NOTHING_LEFT, DataWarning, stacklevel=3)
    for reason, steps in without_rates.items():
        _warn(f"there are no rates, since {reason},", steps & ~in_warm_up, times, stacklevel=4)


def _warn(what: str, in_steps: Any, times: Sequence[date | float], stacklevel: int = 3) -> None:
    starts = [times[step] for step in np.flatnonzero(in_steps).tolist()]
    if named := [str(at) if isinstance(at, date) else f"t = {at:g}" for at in starts]:
        listed = ", ".join(named[:10]) + (", …" if len(named) > 10 else "")
        words = f"{what} in the step{'s' * (len(named) > 1)} from {listed}"
        warnings.warn(words, DataWarning, stacklevel=stacklevel)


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
