"""The best rates at one step h, before anyone asks whether they mean anything."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _intervals, _least_squares, _likelihood, _wave


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """What the search found. `Fit` describes the attributes that it takes over."""

    model: Model
    h: float
    intervals: dict[str, tuple[float, float]]
    correlation: float
    at_a_bound: bool  # the search ended on a limit of its own, and not at a best value
    y0_was_given: bool
    dispersion: float | None = None
    capped: bool = False


@logs.quiet
def from_unknown_start(t: Array, y: Array, h: float, room: float, z0: float) -> Estimate:
    """b, c, y0 and the wave's size by the likelihood. The size may be at most `room`."""
    low, high = _wave.bounds(h, t[-1], room)
    guess = _wave.first_guess(t, y, h, room)
    best = _likelihood.maximise(_wave.log_mean(h, t), y, guess, (low, high))
    model = _wave.model_at(best.point, h, z0)
    weights = _likelihood.variance(best.mean, best.dispersion) ** -0.5
    on_beta_and_gamma = _intervals.influence(best.slopes * best.mean[:, None], weights)[:2]
    # By the chain rule: b = (exp(βh) − 1)/h, so d ln b / d ln β = βh/(1 − exp(−βh)).
    exponents = np.exp(best.point[:2, None]) * h
    on_log_b, on_log_c = on_beta_and_gamma * exponents / -np.expm1(-exponents)
    intervals, correlation = _intervals.of_rates(model, y, best, on_log_b, on_log_c)
    # The parameters are ln β, ln γ, u0 and the size, whose bound is the population.
    *at_bounds, capped = np.minimum(best.point - low, high - best.point) < 1e-3
    return Estimate(
        model=model,
        h=h,
        intervals=intervals,
        correlation=correlation,
        at_a_bound=any(at_bounds),
        y0_was_given=False,
        dispersion=best.dispersion,
        capped=bool(capped),
    )


@logs.quiet
def from_known_start(t: Array, y: Array, h: float, start: Model) -> Estimate:
    """b and c by least squares. The likelihood only measures the noise, for the intervals."""
    model, at_bound = _least_squares.best_rates(t, y, start, h)
    t, y = t[t > 0], y[t > 0]  # the start is given, not fitted

    def log_mean(log_b: Any, log_c: Any) -> Any:
        u0 = logs.start_log_ratio(start)
        return math.log(start.x0) + _wave.log_infected(np.exp(log_b), np.exp(log_c), u0, h, t)

    point = np.log(np.array([model.b, model.c], float) + 1e-300)
    mean, slopes = _likelihood.linearised(log_mean, point)
    on_log_b, on_log_c = _intervals.influence(slopes * mean[:, None], np.ones_like(y))
    noise = _likelihood.maximise(log_mean, y, point, (point - 3, point + 3))
    intervals, correlation = _intervals.of_rates(model, y, noise, on_log_b, on_log_c)
    return Estimate(
        model=model,
        h=h,
        intervals=intervals,
        correlation=correlation,
        at_a_bound=at_bound,
        y0_was_given=True,
    )
