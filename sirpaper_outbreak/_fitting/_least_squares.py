"""b and c by least squares, from a start that is known."""

import math
from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _wave


@logs.quiet
def best_rates(t: Array, y: Array, start: Model, h: float) -> tuple[Model, bool]:
    """The best model from this start, and whether the search ended on one of its own bounds."""
    from scipy.optimize import least_squares

    span = t[-1]

    def model_at(growth: Any, log_size: Any) -> Model:
        # Rates from the growth of y/x over the whole span, which counts fix well, and from the
        # rates' common size, which they may not. In b and c that valley would be a thin curve.
        log_q, size = growth * h / span, np.exp(log_size) * h / span
        larger = np.hypot(log_q / 2, size) + np.abs(log_q) / 2
        log_factors = np.where(log_q > 0, [larger, size**2 / larger], [size**2 / larger, larger])
        b, c = np.expm1(log_factors) / h
        return Model(b, c, start.x0, start.y0, start.z0)

    def residuals(point: Array) -> Any:
        return (_wave.infected(model_at(*point), h, t) - y) / y.max()

    most = 20 * span / h  # keeps b·h and c·h within what nsfd takes
    low, high = np.array([-most, min(-12, math.log(most) - 12)]), np.array([most, math.log(most)])
    growths = np.append(-np.geomspace(300, 0.03, 20), np.geomspace(0.03, 1000, 70))
    grid = np.stack(np.meshgrid(growths, np.linspace(-2, 9, 23)), axis=-1).clip(low, high)
    some = _wave.some_rows(y, 40)
    misfit = _wave.infected(model_at(grid[..., :1], grid[..., 1:]), h, t[some]) - y[some]
    costs = (misfit**2).sum(axis=-1)
    # The best start in each band of sizes, since there can be several local minima.
    starts = [
        points.reshape(-1, 2)[band.argmin()]
        for points, band in zip(np.array_split(grid, 4), np.array_split(costs, 4), strict=True)
    ]
    options = {"bounds": (low, high), "x_scale": "jac", "ftol": None, "xtol": 1e-11, "gtol": 1e-15}
    rough = [least_squares(residuals, s, max_nfev=25, **options) for s in starts]
    best = min(rough, key=lambda result: result.cost).x
    point = least_squares(residuals, best, "3-point", max_nfev=300, **options).x
    return model_at(*point), bool(np.minimum(point - low, high - point).min() < 0.01)


@logs.quiet
def best_exponential(t: Array, y: Array, y0: float) -> tuple[float, float]:
    """The rate g and the sum of squares of the best y0·exp(g·t)."""
    from scipy.optimize import least_squares

    def misfit(growth: Array) -> Any:
        return (y0 * np.exp(growth * t / t[-1]) - y) / y.max()

    guess = np.log(max(y[-1], 1e-3 * y.max()) / y0)
    best = least_squares(misfit, [guess], xtol=1e-12, ftol=1e-12, gtol=1e-12)
    return float(best.x[0] / t[-1]), float(2 * best.cost * y.max() ** 2)
