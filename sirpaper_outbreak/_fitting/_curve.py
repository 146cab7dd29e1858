"""The curve that is fitted: the scheme's infected at any time, for many models at once."""

from typing import Any

import numpy as np

from sirpaper._numerics import logs, product
from sirpaper._numerics.checks import Array
from sirpaper.model import Model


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
