"""The wave that is fitted: the scheme's infected at any time, for many models at once.

Its parameters are ln β, ln γ, u0 = ln(y0/x0) and ln(x0 + y0), with β and γ the continuous rates.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from sirpaper._numerics import logs, product
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _likelihood

LEAST_U0 = -600  # y0 must stay clear of underflow


@logs.quiet
def log_infected(b: Any, c: Any, u0: Any, h: float, t: Array) -> Any:
    """ln(y/x0), given u0 = ln(y0/x0): eq. (8) to the last whole step, then a shorter step."""
    n, rest = np.divmod(t, h)
    log_q = logs.log_step_ratio(b, c, b - c, h)
    u = u0 + n * log_q
    log_x = -product.log_product(0.0, log_q, n, b * h, shift=u0)
    last_step = np.log1p(b * rest) - np.log1p(c * rest) - np.log1p(b * rest * logs.sigmoid(u))
    return u + log_x + last_step


def some_rows(y: Array, count: int) -> Any:
    """Evenly spread rows and that of the peak: enough to rank first guesses."""
    return np.unique(np.append(np.linspace(0, y.size - 1, count).astype(int), y.argmax()))


@logs.quiet
def infected(model: Model, h: float, t: Array) -> Any:
    b, c = np.asarray(model.b, float), np.asarray(model.c, float)
    return float(model.x0) * np.exp(log_infected(b, c, logs.start_log_ratio(model), h, t))


def scheme_rate(log_rate: Any, h: float) -> Any:
    """The scheme's b or c, from the logarithm of the continuous rate ln(1 + bh)/h."""
    return np.expm1(np.exp(log_rate) * h) / h


def with_continuous_rates(model: Model, h: float) -> Model:
    """The other way: ln(1 + bh)/h and ln(1 + ch)/h in place of the scheme's rates."""
    return replace(model, b=math.log1p(model.b * h) / h, c=math.log1p(model.c * h) / h)


def log_mean(h: float, t: Array) -> _likelihood.LogMean:
    def at(log_beta: Any, log_gamma: Any, u0: Any, log_size: Any) -> Any:
        b, c = scheme_rate(log_beta, h), scheme_rate(log_gamma, h)
        return log_size - np.logaddexp(0, u0) + log_infected(b, c, u0, h, t)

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

    some = some_rows(y, 25)
    shares = np.exp(log_mean(h, t[some])(*shape, 0)) + 1e-100
    size = np.minimum(y[some].sum() / shares.sum(axis=1, keepdims=True), room)
    costs = (_likelihood.deviance_residuals(y[some], size * shares, 0.05) ** 2).sum(axis=1)
    best: Array = np.hstack([*shape, np.log(size)])[costs.argmin()]
    return best


def model_at(point: Array, h: float, z0: float) -> Model:
    log_beta, log_gamma, u0, log_size = point
    x0, y0 = np.exp(log_size - np.logaddexp(0, [u0, -u0]))
    return Model(scheme_rate(log_beta, h), scheme_rate(log_gamma, h), x0, y0, z0)
