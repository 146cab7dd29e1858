"""From logarithms to states, for the continuous and the discrete solution alike.

Both rest on u = log(y/x), which moves at a constant speed. See docs/numerics.md.
"""

import math
from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.model import Model, State

# Underflow is an answer here, and both sides of an np.where are always evaluated.
quiet = np.errstate(all="ignore")


def sigmoid(u: Any) -> Any:
    """σ(u) = y/(x + y), the infected share of those not yet removed."""
    return 1 / (1 + np.exp(-u))


def rise(u: Any, drift: Any) -> Any:
    """The integral of σ from u to u + drift, to full relative accuracy."""
    growth = sigmoid(u) * np.expm1(drift)
    near = (growth > -0.5) & (drift < 600) & (u > -700)
    if near.all():
        return np.log1p(growth)
    return np.where(near, np.log1p(growth), np.logaddexp(0, u + drift) - np.logaddexp(0, u))


def start_log_ratio(model: Model) -> float:
    """u0 = log(y0/x0)."""
    x0, y0 = float(model.x0), float(model.y0)
    if x0 == 0 or y0 == 0:
        return math.inf if y0 else -math.inf
    return math.log(y0 / x0) if 1e-300 < y0 / x0 < 1e300 else math.log(y0) - math.log(x0)


def rates(model: Model) -> tuple[Array, Array, Array]:
    """b, c and b − c as floats, the last rounded only once."""
    # With x0 = 0 or y0 = 0, b plays no part and y/x stays put, just as it does for b = c.
    b: Any = model.b
    if not (model.x0 and model.y0):
        b = model.c + 0 * b
    return np.asarray(b, float), np.asarray(model.c, float), np.asarray(b - model.c, float)


def log_step_ratio(b: Any, c: Any, gap: Any, h: Any) -> Any:
    """log q = log((1 + bh)/(1 + ch)), in a form that cancels neither near q = 1 nor near 0."""
    return np.copysign(np.log1p(np.abs(gap) * h / (1 + np.minimum(b, c) * h)), gap)


def spread(t: Array, shape: tuple[int, ...]) -> Any:
    """The times in the shape of a sweep's states; a single time as a float."""
    return (t if t.shape == shape else t + np.zeros(shape))[()]


def decayed(start: Any, decay: Any) -> Any:
    """start·exp(−decay), even where the exponential alone would underflow."""
    root = np.exp(decay * -0.5)
    return float(start) * root * root


def compartments(model: Model, drift: Any, x_decay: Any, xy_decay: Any) -> tuple[Any, Any, Any]:
    """x, y and z, once u has gained `drift`, and log x and log(x + y) have lost their decays."""
    y_decay = x_decay - drift
    late = drift > 30
    if late.any():  # that difference now cancels: take y as a share of x + y instead
        y_decay = np.where(late, xy_decay + rise(-start_log_ratio(model), -drift), y_decay)
    z = float(model.z0) - float(model.x0 + model.y0) * np.expm1(-xy_decay)
    return decayed(model.x0, x_decay), decayed(model.y0, y_decay), z


def final_state(model: Model, fading_decay: Any) -> State:
    """The state as t → ∞, given log(x0/α) wherever b < c."""
    b, c, gap = rates(model)
    x_decay = np.where((b == 0) | (model.y0 == 0), 0, np.where(gap < 0, fading_decay, np.inf))
    ever_infected = float(model.y0) - float(model.x0) * np.expm1(-x_decay)
    removed = np.where(c > 0, ever_infected, 0)
    t = np.full(x_decay.shape, np.inf)[()]
    return State(t, decayed(model.x0, x_decay), ever_infected - removed, float(model.z0) + removed)


def or_final_state(model: Model, endless: Any, peak: State) -> State:
    """The peak, or the state as t → ∞ wherever the infected never stop rising."""
    pairs = zip(vars(final_state(model, np.inf)).values(), vars(peak).values(), strict=True)
    return State(*(np.where(endless, final, highest)[()] for final, highest in pairs))
