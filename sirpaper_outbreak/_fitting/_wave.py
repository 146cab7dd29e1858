"""The four parameters of a wave whose start and size are unknown, and a first guess at them.

They are ln β, ln γ, u0 = ln(y0/x0) and ln(x0 + y0), where β and γ are the continuous rates.
"""

import math
from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _curve, _likelihood

LEAST_U0 = -600  # y0 must stay clear of underflow


def scheme_rate(log_rate: Any, h: float) -> Any:
    """The scheme's b or c, from the logarithm of the continuous rate ln(1 + bh)/h."""
    return np.expm1(np.exp(log_rate) * h) / h


def log_mean(h: float, t: Array) -> _likelihood.LogMean:
    def at(log_beta: Any, log_gamma: Any, u0: Any, log_size: Any) -> Any:
        b, c = scheme_rate(log_beta, h), scheme_rate(log_gamma, h)
        return log_size - np.logaddexp(0, u0) + _curve.log_infected(b, c, u0, h, t)

    return at


def bounds(h: float, span: float, room: float) -> tuple[Array, Array]:
    """The size may be all that the population has `room` for. The other bounds are the search's."""
    fastest = math.log(20 / h)
    slowest = min(math.log(1e-4 / span), fastest - 10)
    low = np.array([slowest, slowest, LEAST_U0, math.log(room) - 200])
    return low, np.array([fastest, fastest, 30, math.log(room)])


@logs.quiet
def first_guess(t: Array, y: Array, h: float, room: float) -> Array:
    """The best of a grid of rises and falls, each peaking where the counts do."""
    paces = np.minimum(np.geomspace(1, 300, 9) / np.ptp(t), 9 / h)
    rise, fall = (grid.reshape(-1, 1) for grid in np.meshgrid(paces, paces))
    top = np.average(t, weights=(y / y.max()) ** 6)
    shape = [
        np.log(rise + fall),
        np.log(fall),
        np.maximum(np.log(rise / fall) - rise * top, LEAST_U0 + 1),
    ]

    some = _curve.some_rows(y, 25)
    shares = np.exp(log_mean(h, t[some])(*shape, 0)) + 1e-100
    size = np.minimum(y[some].sum() / shares.sum(axis=1, keepdims=True), room)
    costs = (_likelihood.deviance_residuals(y[some], size * shares, 0.05) ** 2).sum(axis=1)
    best: Array = np.hstack([*shape, np.log(size)])[costs.argmin()]
    return best


def model_at(point: Array, h: float, z0: float) -> Model:
    log_beta, log_gamma, u0, log_size = point
    x0, y0 = np.exp(log_size - np.logaddexp(0, [u0, -u0]))
    return Model(scheme_rate(log_beta, h), scheme_rate(log_gamma, h), x0, y0, z0)
