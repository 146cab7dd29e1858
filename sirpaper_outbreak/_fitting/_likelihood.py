"""The negative-binomial likelihood: a count with the mean μ has the variance μ + αμ².

It knows nothing of epidemics. A `LogMean` takes a column of values for each parameter, and gives
a row of ln μ for each of them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array

LogMean = Callable[..., Any]

POISSON, MOST_DISPERSED = 1e-9, 10.0  # the range of α
NUDGE = 1e-5


@dataclass(frozen=True)
class Maximum:
    """The best parameters, and there the means, the slopes of ln μ (a column each), and α."""

    point: Array
    mean: Array
    slopes: Array
    dispersion: float


@logs.quiet
def maximise(log_mean: LogMean, y: Array, start: Array, bounds: tuple[Any, Any]) -> Maximum:
    """Fit the parameters for a given α, set α by Pearson's χ², and repeat until α settles."""
    from scipy.optimize import least_squares

    def residuals(point: Array, dispersion: float) -> Array:
        return deviance_residuals(y, _mean(log_mean(*point[:, None, None])[0]), dispersion)

    def jacobian(point: Array, dispersion: float) -> Any:
        mean, slopes = linearised(log_mean, point)
        deviations = deviance_residuals(y, mean, dispersion)
        at_the_mean = np.sqrt(mean / (1 + dispersion * mean))
        elsewhere = (y - mean) / ((1 + dispersion * mean) * deviations)
        return -np.where(deviations == 0, at_the_mean, elsewhere)[:, None] * slopes

    point, dispersion = np.clip(start, *bounds), 0.05
    for _ in range(12):
        options = {"args": (dispersion,), "max_nfev": 100, "ftol": 1e-10, "xtol": 1e-10}
        point = least_squares(residuals, point, jacobian, bounds, **options).x
        mean, slopes = linearised(log_mean, point)
        used, dispersion = dispersion, _pearson_dispersion(y, mean, point.size)
        if abs(dispersion - used) <= 0.01 * used:
            break
    return Maximum(point, mean, slopes, used)


def linearised(log_mean: LogMean, point: Array) -> tuple[Array, Array]:
    """The means and the slopes of their logarithms, from one call."""
    nudges = NUDGE * np.eye(point.size)
    points = np.vstack([point, point + nudges, point - nudges])
    rows = log_mean(*points.T[..., None])
    above, below = np.split(rows[1:], 2)
    return _mean(rows[0]), (above - below).T / (2 * NUDGE)


@logs.quiet
def deviance_residuals(y: Array, mean: Array, dispersion: float) -> Array:
    """Their squares add up to twice the log-likelihood that these means fall short by."""
    miss = y - mean
    own = np.where(y > 0, y * np.log(y / mean), 0)
    shared = (y + 1 / dispersion) * np.log1p(dispersion * miss / (1 + dispersion * mean))
    far = np.sign(miss) * np.sqrt(2 * np.abs(own - shared))
    near = miss / np.sqrt(variance(mean + miss / 3, dispersion))  # there `far` would cancel
    return np.where(np.abs(miss) < 1e-3 * mean, near, far)


def variance(mean: Array, dispersion: float) -> Array:
    return mean + dispersion * mean**2


def telling(mean: Array, parameters: int) -> Any:
    """The counts that say something of the noise. A long tail of zeros would only dilute it."""
    large = mean >= min(1, mean.max() / 100)
    return large if large.sum() > parameters + 1 else np.ones_like(large)


def _mean(log_mean: Array) -> Array:
    return np.exp(np.clip(log_mean, -300, 300))


def _pearson_dispersion(y: Array, mean: Array, parameters: int) -> float:
    """The α that makes χ² equal to its degrees of freedom."""
    from scipy.optimize import brentq

    kept = telling(mean, parameters)

    def excess(log_dispersion: float) -> float:
        squares = (y - mean) ** 2 / variance(mean, np.exp(log_dispersion))
        return float(squares[kept].sum() - (kept.sum() - parameters))

    least, most = np.log([POISSON, MOST_DISPERSED])
    if excess(least) <= 0:
        return POISSON
    if excess(most) >= 0:
        return MOST_DISPERSED
    return float(np.exp(brentq(excess, least, most)))
