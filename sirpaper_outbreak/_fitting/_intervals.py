"""Wald intervals that allow for residuals in streaks. docs/methods.md has the method."""

from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _likelihood

# The correlations of one residual with the next that are weighed against each other.
CORRELATIONS = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97])
# Before the counts are seen, none has 3 chances in 4. Even odds would widen every short series.
PRIOR = np.where(CORRELATIONS == 0, 3 * (CORRELATIONS.size - 1), 1)


@logs.quiet
def of_rates(
    model: Model, y: Array, noise: _likelihood.Maximum, log_b: Array, log_c: Array
) -> tuple[dict[str, tuple[float, float]], float]:
    """The 95% intervals of b, c and R0, and the likeliest correlation of the residuals.

    `log_b` and `log_c` say how far those estimates move with each count. The noise is judged by
    the residuals of the likelihood's fit.
    """
    influence = np.array([log_b, log_c, log_b - log_c])
    deviation = np.sqrt(_likelihood.variance(noise.mean, noise.dispersion))
    kept = _likelihood.telling(noise.mean, noise.point.size)
    residuals = ((y - noise.mean) / deviation)[kept]
    design = (noise.slopes * (noise.mean / deviation)[:, None])[kept]
    freedom = residuals.size - noise.point.size
    # Whole counts vary at least as Poisson's do. Others are still known to a few digits only.
    least = 1 if (y == y.round()).all() else 1e-14 * y.max()

    log_weights, errors = [], []
    for correlation in CORRELATIONS:
        log_weight, scale = _restricted_likelihood(residuals, design, correlation)
        log_weights.append(log_weight)
        errors.append(np.sqrt(max(scale, least)) * _spread(influence * deviation, correlation))
    weights = PRIOR * np.exp(np.array(log_weights) - max(log_weights))
    weights /= weights.sum()
    intervals = {}
    for name, column in zip(("b", "c", "r0"), np.transpose(errors), strict=True):
        estimate, factor = getattr(model, name), np.exp(_quantile(weights, column, freedom))
        intervals[name] = float(estimate / factor), float(estimate * factor)
    return intervals, float(CORRELATIONS[weights.argmax()])


def _restricted_likelihood(residuals: Array, design: Array, rho: float) -> tuple[float, float]:
    """The log-likelihood of this correlation, and the variance that goes with it.

    A fit absorbs much of a streak, so the residuals' own correlation is too small. The
    restricted likelihood (REML) allows for that.
    """
    columns = np.column_stack([design, residuals])
    whitened = np.vstack([columns[0], (columns[1:] - rho * columns[:-1]) / np.sqrt(1 - rho**2)])
    *log_strengths, log_rest = np.log(np.abs(np.linalg.qr(whitened).R.diagonal()) + 1e-150)
    count, freedom = len(design), len(design) - design.shape[1]
    log_weight = -(count - 1) / 2 * np.log(1 - rho**2) - sum(log_strengths) - freedom * log_rest
    return log_weight, np.exp(2 * log_rest) / freedom


def _spread(loadings: Array, rho: float) -> Any:
    """The standard deviation of each row's weighted sum of errors, if neighbours correlate so."""
    from scipy.linalg import solve_banded

    count = loadings.shape[1]
    # An error is rho times the one before, plus a fresh part. Follow each fresh part onward.
    bands = [np.full(count, -rho), np.ones(count)]
    onward = solve_banded((0, 1), bands, loadings.T, check_finite=False)
    onward[1:] *= np.sqrt(1 - rho**2)
    return np.linalg.norm(onward, axis=0)


def _quantile(weights: Array, errors: Array, freedom: int) -> float:
    """The 97.5% point of a mixture of Student's distributions with these scales."""
    from scipy.optimize import brentq
    from scipy.special import stdtr, stdtrit

    if not (np.isfinite(errors).all() and errors.min() > 0):
        return np.inf

    def shortfall(width: float) -> float:
        return float(weights @ stdtr(freedom, width / errors) - 0.975)

    too_wide = 2 * stdtrit(freedom, 0.975) * errors.max()
    return float(brentq(shortfall, 0, too_wide, xtol=1e-300, rtol=1e-9))


@logs.quiet
def influence(slopes: Array, weights: Array) -> Any:
    """How each parameter of a weighted least-squares fit moves with each count."""
    left, strengths, right = np.linalg.svd(slopes * weights[:, None], full_matrices=False)
    return (right.T / strengths) @ left.T * weights
