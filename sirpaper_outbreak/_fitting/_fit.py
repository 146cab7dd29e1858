"""Fit the scheme to counts of the infected. docs/methods.md states the method."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import lesson
from sirpaper._numerics import checks, logs
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning, Model
from sirpaper_outbreak._fitting import _doubts, _intervals, _least_squares, _likelihood, _wave

CLEARLY_BETTER = 10  # times smaller a sum of squares than a plain exponential's
STREAKY = 0.8
FEWEST_TO_FIT_Y0 = 5  # counts
STEPS = (0.05, 0.005, 5e-4, 5e-5, 5e-6, 5e-7)  # tried in turn, if the user gives no h
NOT_DETERMINED = "b, c and R0 are not determined"
USE_THE_RATIOS = (
    ". The ratios b/c from step to step need no fit: see outbreak.rates, or outbreak_rates.csv"
)


@dataclass(frozen=True, repr=False)
class Fit:
    """The best model at step h. docs/library.md describes each attribute."""

    model: Model
    h: float
    intervals: dict[str, tuple[float, float]]
    correlation: float  # of one residual with the next
    identified: bool
    dispersion: float | None = None  # None for a fit by least squares
    capped: bool = False  # the wave's size is all that the population allows
    sse: float = math.nan
    explained: float = math.nan
    growth_rate: float = math.nan
    one_way: bool = False  # the counts only grow or only decay
    withheld: str = ""  # why the rates must not be quoted, and what to give

    @property
    def continuous(self) -> Model:
        """The model with the rates ln(1 + bh)/h and ln(1 + ch)/h, as eq. (1) would have them."""
        b, c = (math.log1p(rate * self.h) / self.h for rate in (self.model.b, self.model.c))
        return replace(self.model, b=b, c=c)

    def infected(self, t: ArrayLike) -> Array:
        """The fitted y at any times, multiples of h or not."""
        values: Array = _wave.infected(self.model, self.h, checks.array("t", t))
        return values

    def residuals(self, y: ArrayLike, curve: ArrayLike) -> Array:
        """The misses of any curve as this fit weighs them: it minimises their sum of squares."""
        counts, mean = np.asarray(y, float), np.asarray(curve, float)
        if self.dispersion is None:
            return np.asarray(counts - mean)
        return _likelihood.deviance_residuals(counts, np.maximum(mean, 1e-130), self.dispersion)

    def __repr__(self) -> str:
        quality = f"sum of squares = {self.sse:.5g} at h = {self.h:g}"
        if self.withheld:
            growth = f"growth rate = {self.growth_rate:.3g}\n" if self.one_way else ""
            return f"{growth}{NOT_DETERMINED}: {self.withheld}.\n{quality}"
        lines = [
            _with_interval(name.replace("r0", "R0"), getattr(self.model, name), *interval)
            for name, interval in self.intervals.items()
        ]
        if self.correlation >= STREAKY:
            lines.append(
                "(the residuals run in streaks: the intervals are widened for that, "
                "but can still fall short of 95%)"
            )
        if self.dispersion is not None:
            x0, y0 = lesson.people(float(f"{self.model.x0:.3g}")), lesson.people(self.model.y0, 3)
            size = "all that the population allows" if self.capped else x0
            lines.append(f"size of the wave x0 = {size}, from y0 = {y0}")
        mapped = self.continuous
        lines.append(
            f"as continuous rates: b = {mapped.b:.3g}, c = {mapped.c:.3g}, R0 = {mapped.r0:.3g}"
        )
        return "\n".join([*lines, f"{quality}; {self.explained:.1%} of the variance is explained"])


def _with_interval(name: str, estimate: float, low: float, high: float) -> str:
    """All three to the same digits, so that rounding keeps their order."""
    needed = 2 - math.floor(math.log10((high - low) / estimate + 1e-9))
    digits = min(max(needed, 3), 6)
    return f"{name} = {estimate:.{digits}g}, 95% interval {low:.{digits}g} to {high:.{digits}g}"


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
    """The constant rates that best match counts of the infected. They print only if borne out.

    Parameters
    ----------
    t, y : array
        Times from 0 on, and how many are infected at each: not new cases, not a running total.
    population : float
        Everyone. Without `y0` it is only the most that the wave may reach.
    y0 : float, optional
        The infected at t = 0, if known exactly. Then everyone else is susceptible, and b and c
        minimise the sum of squares. Without it, b, c, y0 and x0 maximise a likelihood for counts.
    h : float, optional
        The scheme's step. By default it is 0.05, or as much shorter as the rates need.
    z0 : float, optional
        The removed at t = 0.
    removal_rate : float, optional
        A second c, such as `Counts.removal_rate`. It bears the fit out, or contradicts it.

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
    for step in STEPS if h is None else [float(checks.number("h", h, positive=True))]:
        if y0 is None:
            found = _from_unknown_start(times, counts, step, room, float(z0))
        else:
            start = Model(0, 0, room - float(y0), float(y0), float(z0))
            found = _from_known_start(times, counts, step, start)
        result = _judged(times, counts, found, room, removal_rate)
        stretch = float(result.model.r0) / float(result.continuous.r0)
        if result.one_way or abs(stretch - 1) <= 0.05:
            break
    if not result.identified:
        warnings.warn(f"{NOT_DETERMINED}: {result.withheld}", DataWarning, stacklevel=2)
    elif not result.withheld and not 1 / 1.25 <= stretch <= 1.25:
        warnings.warn(
            f"h = {step:g} is too long for these rates: the scheme's R0 is {result.model.r0:.3g}, "
            f"and the continuous one {result.continuous.r0:.3g}. Leave h out for a shorter one",
            DataWarning,
            stacklevel=2,
        )
    return result


@logs.quiet
def _from_unknown_start(t: Array, y: Array, h: float, room: float, z0: float) -> Fit:
    low, high = _wave.bounds(h, t[-1], room)
    guess = _wave.first_guess(t, y, h, room)
    best = _likelihood.maximise(_wave.log_mean(h, t), y, guess, (low, high))
    model = _wave.model_at(best.point, h, z0)
    weights = _likelihood.variance(best.mean, best.dispersion) ** -0.5
    log_rates = _intervals.influence(best.slopes * best.mean[:, None], weights)[:2]
    exponents = np.exp(best.point[:2, None]) * h
    log_b, log_c = log_rates * exponents / -np.expm1(-exponents)  # from ln β and ln γ
    intervals = _intervals.of_rates(model, y, best, log_b, log_c)
    *at_bounds, capped = np.minimum(best.point - low, high - best.point) < 1e-3
    return Fit(model, h, *intervals, not any(at_bounds), best.dispersion, bool(capped))


@logs.quiet
def _from_known_start(t: Array, y: Array, h: float, start: Model) -> Fit:
    model, at_bound = _least_squares.best_rates(t, y, start, h)
    t, y = t[t > 0], y[t > 0]  # the start is given, not fitted

    def log_mean(log_b: Any, log_c: Any) -> Any:
        u0 = logs.start_log_ratio(start)
        return math.log(start.x0) + _wave.log_infected(np.exp(log_b), np.exp(log_c), u0, h, t)

    point = np.log(np.array([model.b, model.c], float) + 1e-300)
    mean, slopes = _likelihood.linearised(log_mean, point)
    log_b, log_c = _intervals.influence(slopes * mean[:, None], np.ones_like(y))
    noise = _likelihood.maximise(log_mean, y, point, (point - 3, point + 3))
    return Fit(model, h, *_intervals.of_rates(model, y, noise, log_b, log_c), not at_bound)


def _judged(t: Array, y: Array, found: Fit, room: float, second_c: float | None) -> Fit:
    """The fit, with intervals only if they mean something, and with any reason to withhold it."""
    model, curve, start_given = found.model, found.infected(t), found.dispersion is None
    sse = float(np.sum((curve - y) ** 2))
    # A fitted y0 means nothing where it lies before the first count.
    origin, y0 = (0, float(model.y0)) if start_given else (t[0], max(curve[0], 1e-9 * y.max()))
    plain_rate, plain_sse = _least_squares.best_exponential(t - origin, y, y0)
    exponential = plain_sse < CLEARLY_BETTER * sse + 1e-10 * float(y @ y)
    only_decay = exponential and y[-1] < y0 and y.max() < 2 * y0
    undetermined = _doubts.undetermined(y, y0, only_decay, found.identified, found.intervals)
    one_way = undetermined and (only_decay or _doubts.only_grow(y, curve))

    growth_rate, behind_it = float(found.continuous.b) - float(found.continuous.c), curve
    if undetermined and (exponential or curve.argmax() == 0):  # with no rise, b − c is unknown
        growth_rate, behind_it = plain_rate, y0 * np.exp(plain_rate * (t - origin))

    # A decay that starts with many infected slows down by itself.
    contradiction = _doubts.long_ends(t, y) if y.argmax() > 0 and not one_way else ""
    contradiction = contradiction or _doubts.misfit(y, behind_it if one_way else curve)
    if second_c and not (contradiction or undetermined):
        _, highest_c = found.intervals["c"]
        contradiction = _doubts.disagreement(second_c, float(model.c), highest_c, found.h)
    withheld = contradiction or undetermined
    if withheld:
        unbounded = dict.fromkeys(found.intervals, (0.0, math.inf))
        found = replace(found, identified=False, intervals=unbounded)
    elif not second_c:
        withheld = _doubts.unconfirmed(model, found.h, room, t, start_given)
    if withheld and start_given:
        withheld += ". With y0 given, the wave must reach everyone: if it does not, leave y0 out"
    if withheld and second_c:
        withheld += USE_THE_RATIOS
    return replace(
        found,
        sse=sse,
        explained=1 - sse / (float(np.sum((y - y.mean()) ** 2)) or math.nan),
        growth_rate=math.nan if contradiction else growth_rate,
        one_way=bool(one_way and not contradiction),
        withheld=withheld,
    )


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
        raise ValueError(
            f"too few counts: a fit needs five, and got {distinct}. For a closed group, give y0"
        )
    if (later := np.unique(times[times > 0]).size) < 3:
        raise ValueError(f"too few counts: a fit needs 3 after its start at t = 0, got {later}")
    if counts.max() > total:
        raise ValueError(f"y reaches {counts.max():g}, above the population of {total:g}")
    if infected + removed >= total:
        raise ValueError(
            f"y0 = {infected:g} and z0 = {removed:g} leave none of population = {total:g} to infect"
        )
    order = np.argsort(times, kind="stable")
    return times[order], counts[order], total - removed
