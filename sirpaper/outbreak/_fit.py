"""Least squares on the exact solution. docs/outbreak.md states the method."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import _checks, _logs, nsfd
from sirpaper._checks import Array
from sirpaper.model import DataWarning, Model

MIN_COUNTS = 3
FALLEN = 0.8  # of their maximum: counts that end above this have not shown their peak
CLEARLY_BETTER = 10  # times smaller a sum of squares than a plain exponential's
WIDEST = math.log(3)  # an interval that reaches further than a factor of 3 says nothing


@dataclass(frozen=True, repr=False)
class Fit:
    """The best model at step h, its sum of squares, and 95% intervals for "b", "c" and "r0".

    If the counts do not tell b from c, `identified` is False, the intervals are (0, inf), and
    only `growth_rate`, the exponential rate per unit of t, should be quoted.
    """

    model: Model
    h: float
    sse: float
    growth_rate: float
    identified: bool
    intervals: dict[str, tuple[float, float]]

    def infected(self, t: ArrayLike) -> Any:
        """The fitted y at any times, multiples of h or not."""
        return _infected(self.model, self.h, _checks.array("t", t))

    def __repr__(self) -> str:
        lines = [
            f"{name.replace('r0', 'R0')} = {getattr(self.model, name):.6g}, "
            f"95% interval {low:.4g} to {high:.4g}"
            for name, (low, high) in self.intervals.items()
        ]
        if not self.identified:
            lines = [f"growth rate = {self.growth_rate:.4g}; b, c and R0 are not determined"]
        return "\n".join([*lines, f"sum of squares = {self.sse:.5g} at h = {self.h:g}"])


def fit(
    t: ArrayLike, y: ArrayLike, population: float, y0: float, h: float = 0.05, *, z0: float = 0
) -> Fit:
    """The constant b and c that best match the infected y at the times t, from y0 at t = 0."""
    from scipy.optimize import least_squares

    t, y, start = _checked(t, y, population, y0, z0)
    step, span = float(_checks.number("h", h, positive=True)), t[-1]

    def model_at(growth: Any, log_size: Any) -> Model:
        # Rates from the growth of y/x over the whole span, which counts fix well, and from the
        # rates' common size, which they may not. In b and c that valley would be a thin curve.
        log_q, size = growth * step / span, np.exp(log_size) * step / span
        larger = np.hypot(log_q / 2, size) + np.abs(log_q) / 2
        logs = np.where(log_q > 0, [larger, size**2 / larger], [size**2 / larger, larger])
        b, c = np.expm1(logs) / step
        return Model(b, c, *start)

    def residuals(point: Array) -> Any:
        return (_infected(model_at(*point), step, t) - y) / y.max()

    most = 20 * span / step  # keeps b·h and c·h within what nsfd takes
    low, high = np.array([-most, min(-12, math.log(most) - 12)]), np.array([most, math.log(most)])
    growths = np.append(-np.geomspace(300, 0.03, 20), np.geomspace(0.03, 1000, 70))
    grid = np.stack(np.meshgrid(growths, np.linspace(-2, 9, 23)), axis=-1).clip(low, high)
    some = np.unique(np.append(np.linspace(0, t.size - 1, 40).astype(int), y.argmax()))
    misfit = _infected(model_at(grid[..., :1], grid[..., 1:]), step, t[some]) - y[some]
    costs = (misfit**2).sum(axis=-1)
    # The best start in each band of sizes, since there can be several local minima.
    starts = [
        points.reshape(-1, 2)[band.argmin()]
        for points, band in zip(np.array_split(grid, 4), np.array_split(costs, 4), strict=True)
    ]
    options = {"bounds": (low, high), "x_scale": "jac", "ftol": None, "xtol": 1e-11, "gtol": 1e-15}
    with np.errstate(all="ignore"):
        rough = [least_squares(residuals, s, max_nfev=25, **options) for s in starts]
        best = min(rough, key=lambda result: result.cost).x
        point = least_squares(residuals, best, "3-point", max_nfev=300, **options).x

    model = model_at(*point)
    sse = float(np.sum((_infected(model, step, t) - y) ** 2))
    spreads = _log_spreads(model, step, t[t > 0], sse)
    plain_rate, plain_sse = _best_exponential(t, y, start[1])
    exponential = plain_sse < CLEARLY_BETTER * sse
    if doubt := _doubt(y, start[1], exponential, spreads):
        warnings.warn(doubt, DataWarning, stacklevel=2)
    elif sse > np.sum((y - y.mean()) ** 2) / 2:
        warnings.warn(
            "even the best fit misses over half of the counts' variance. The model does not "
            "describe them, so its rates and their intervals mean little",
            DataWarning,
            stacklevel=2,
        )
    intervals = {
        name: (0.0, math.inf) if doubt else (value / math.exp(spread), value * math.exp(spread))
        for name, value, spread in zip(
            ("b", "c", "r0"), (model.b, model.c, model.r0), spreads, strict=True
        )
    }
    growth_rate = plain_rate if doubt and exponential else float(point[0] / span)
    return Fit(model, step, sse, growth_rate, not doubt, intervals)


def _checked(
    t: ArrayLike, y: ArrayLike, population: float, y0: float, z0: float
) -> tuple[Array, Array, tuple[float, float, float]]:
    times, counts = _checks.array("t", t), _checks.array("y", y)
    total = float(_checks.number("population", population, positive=True))
    if not counts.any():
        raise ValueError("the counts y are 0 throughout: there is no outbreak to fit")
    y0, z0 = float(_checks.number("y0", y0, positive=True)), float(_checks.number("z0", z0))
    if times.ndim != 1 or times.shape != counts.shape:
        raise ValueError(f"t and y must be lists of one length, got {times.shape}, {counts.shape}")
    if (later := np.unique(times[times > 0]).size) < MIN_COUNTS:
        raise ValueError(
            f"too few counts: a fit needs {MIN_COUNTS} after its start at t = 0, got {later}"
        )
    if counts.max() > total:
        raise ValueError(f"y reaches {counts.max():g}, above the population of {total:g}")
    if y0 + z0 >= total:
        raise ValueError(
            f"y0 = {y0:g} and z0 = {z0:g} leave none of population = {total:g} to infect"
        )
    order = np.argsort(times, kind="stable")
    return times[order], counts[order], (total - y0 - z0, y0, z0)


@_logs.quiet
def _infected(model: Model, h: float, t: Array) -> Any:
    """Eq. (8) up to the last whole step before t, then one shorter step of eq. (7)."""
    n, rest = np.divmod(t, h)
    at = nsfd.solve(model, h, n)
    force = model.b * rest * np.where(at.y > 0, at.y / (at.x + at.y), 0)
    return (at.y + at.x * force / (1 + force)) / (1 + model.c * rest)


@_logs.quiet
def _log_spreads(model: Model, h: float, t: Array, sse: float) -> Any:
    """Half-widths of the 95% Wald intervals for log b, log c and log R0."""
    from scipy.special import stdtrit

    nudge = 1e-6
    factors = np.exp(nudge * np.array([[1, -1, 0, 0], [0, 0, 1, -1]]))[..., None]
    nearby = Model(model.b * factors[0], model.c * factors[1], model.x0, model.y0, model.z0)
    curves = _infected(nearby, h, t)
    _, strengths, directions = np.linalg.svd((curves[::2] - curves[1::2]).T / (2 * nudge), False)
    loadings = np.array([[1, 0], [0, 1], [1, -1]]) @ directions.T / strengths
    # Counts that fit perfectly are still known to a few digits only.
    noise = max(math.sqrt(sse / (t.size - 2)), 1e-7 * curves.max())
    return stdtrit(t.size - 2, 0.975) * noise * np.linalg.norm(loadings, axis=1)


@_logs.quiet
def _best_exponential(t: Array, y: Array, y0: float) -> tuple[float, float]:
    """The rate g and the sum of squares of the best y0·exp(g·t)."""
    from scipy.optimize import least_squares

    def misfit(growth: Array) -> Any:
        return (y0 * np.exp(growth * t / t[-1]) - y) / y.max()

    guess = np.log(max(y[-1], 1e-3 * y.max()) / y0)
    best = least_squares(misfit, [guess], xtol=1e-12, ftol=1e-12, gtol=1e-12)
    return float(best.x[0] / t[-1]), float(2 * best.cost * y.max() ** 2)


def _doubt(y: Array, y0: float, exponential: bool, spreads: Array) -> str | None:
    """Why the counts do not tell b from c, if they do not."""
    if exponential and y[-1] < y0 and y.max() < 2 * y0:
        return (
            "the counts show little but exponential decay. That fixes only the rate of decay, "
            "not b and c apart, so R0 is not determined"
        )
    if y.max() > y0 and not ((y[-2:] < y.max()).all() and y[-1] < FALLEN * y.max()):
        total = ". Make sure that they are not a running total" if (np.diff(y) >= 0).all() else ""
        return (
            "the counts have not clearly passed their peak. The growth phase alone fixes only "
            f"the growth rate, not b and c apart, so R0 is not determined{total}"
        )
    if not (spreads <= WIDEST).all():
        return (
            "very different b and c fit these counts about equally well, so R0 is not "
            "determined; at best they fix the growth rate"
        )
    return None
