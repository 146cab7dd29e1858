"""The paper's nonstandard finite difference (NSFD) scheme: eqs. (5) to (8), limit and peak."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import _checks, _logs, _product, _stepping
from sirpaper._checks import Number
from sirpaper.model import Model, State, Trajectory

__all__ = ["iterate", "limit", "peak", "solve"]


def iterate(model: Model, h: Number, steps: int) -> Trajectory:
    """Eq. (7), step by step: the states 0 to `steps`. Exact when given Fractions."""
    return _stepping.march(_step, model, h, steps)


def _step(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> _stepping.Point:
    # Each line of (5) solved in turn, which is (7) without a product that could underflow.
    force = bh * (y / (x + y)) if y else 0
    x = x / (1 + force)
    y = (y + force * x) / (1 + ch)
    return x, y, z + ch * y


@_logs.quiet
def solve(model: Model, h: Number, n: ArrayLike) -> Trajectory:
    """Eq. (8) at one step n or many, at a cost that does not grow with n.

    xₙ = x0·Pₙ and yₙ = y0·Pₙ/ξⁿ, with κ̄ = x0/y0, ξ = (1 + ch)/(1 + bh), and Pₙ the product of
    (1 + κ̄ξⁱ)/(1 + bh + κ̄ξⁱ) over i < n.
    """
    steps = _checks.whole_numbers("n", n)
    shape = _checks.fits_in_memory(b=np.shape(model.b), c=np.shape(model.c), n=steps.shape)
    h, bh, ch, log_q = _per_step(model, h)
    x, y, z = _product.states(model, steps, bh, ch, log_q)
    return Trajectory(_logs.spread(steps * h, shape), x, y, z)


@_logs.quiet
def limit(model: Model, h: Number) -> State:
    """The state as n → ∞. Its x is α: 0 for R0 ≥ 1 (Theorem 2), else positive (Theorem 3)."""
    _, bh, _, log_q = _per_step(model, h)
    fading = log_q < 0  # b < c: only there does the infinite product stay above 0
    u0, bh = _logs.start_log_ratio(model), np.broadcast_to(bh, log_q.shape)
    x_decay = np.full(log_q.shape, np.inf)
    x_decay[fading] = _product.log_product(u0, log_q[fading], np.inf, bh[fading])
    return _logs.final_state(model, x_decay)


@_logs.quiet
def peak(model: Model, h: Number) -> State:
    """The state at which y is largest, from (20). With c = 0 that can be the limit, t = ∞."""
    h, bh, ch, log_q = _per_step(model, h)
    # (20) says that y falls once y/x has passed (1 − ξ)/(ch).
    steps = (np.log(-np.expm1(-log_q) / ch) - _logs.start_log_ratio(model)) / log_q
    endless = (log_q > 0) & (ch == 0)
    n = np.where((log_q > 0) & ~endless, np.maximum(np.ceil(steps), 0), 0) + 0.0
    at_n = (n * h, *_product.states(model, n, bh, ch, log_q))
    at_end = vars(_logs.final_state(model, np.inf)).values()
    return State(*(np.where(endless, *pair)[()] for pair in zip(at_end, at_n, strict=True)))


def _per_step(model: Model, h: Number) -> tuple[float, Any, Any, Any]:
    """h, b·h, c·h and log q, where q = 1/ξ is what each step multiplies y/x by."""
    step = float(_checks.step_size(h, b=model.b, c=model.c))
    b, c, gap = _logs.rates(model)
    return step, b * step, c * step, _logs.log_step_ratio(b, c, gap, step)
