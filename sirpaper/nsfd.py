"""The paper's nonstandard finite difference (NSFD) scheme: eqs. (5) to (8), limit and peak."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics import checks, logs, product, stepping
from sirpaper._numerics.checks import Array, Number
from sirpaper.model import Model, State, Trajectory

__all__ = ["iterate", "limit", "peak", "solve"]


def iterate(model: Model, h: Number, steps: int) -> Trajectory:
    """Eq. (7), step by step.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    h : float or Fraction
        The length of a step.
    steps : int
        How many steps to take.

    Returns
    -------
    Trajectory
        The states 0 to `steps`. They are exact if some input is a Fraction and none is a float.

    Examples
    --------
    >>> from fractions import Fraction
    >>> iterate(Model(b=3, c=1, x0=4, y0=1), h=Fraction(1, 2), steps=1).x[1]
    Fraction(40, 13)
    """
    return stepping.march(_step, model, h, steps)


def _step(x: Number, y: Number, z: Number, bh: Number, ch: Number) -> stepping.Point:
    # Each line of (5) solved in turn, which is (7) without a product that could underflow.
    force = bh * (y / (x + y)) if y else 0
    x = x / (1 + force)
    y = (y + force * x) / (1 + ch)
    return x, y, z + ch * y


@logs.quiet
def solve(model: Model, h: Number, n: ArrayLike) -> Trajectory:
    """Eq. (8), the exact solution, at a cost that does not grow with n.

    xₙ = x0·Pₙ and yₙ = y0·Pₙ/ξⁿ, with κ̄ = x0/y0, ξ = (1 + ch)/(1 + bh), and Pₙ the product of
    (1 + κ̄ξⁱ)/(1 + bh + κ̄ξⁱ) over i < n.

    Parameters
    ----------
    model : Model
        The rates and the start. Arrays of rates broadcast with `n`.
    h : float
        The length of a step.
    n : int or array of int
        The steps wanted.

    Returns
    -------
    Trajectory
        The states at t = n·h.

    Examples
    --------
    >>> solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05, n=[0, 200, 400]).y.round(4)
    array([0.2   , 0.4276, 0.2732])
    """
    steps = checks.whole_numbers("n", n)
    shape = checks.fits_in_memory(b=checks.shape(model.b), c=checks.shape(model.c), n=steps.shape)
    h, bh, ch, log_q = _per_step(model, h)
    x, y, z = product.states(model, steps, bh, ch, log_q)
    return Trajectory(logs.spread(steps * h, shape), x, y, z)


@logs.quiet
def limit(model: Model, h: Number) -> State:
    """The state as n → ∞.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step.

    Returns
    -------
    State
        Its x is α: 0 for R0 ≥ 1 (Theorem 2), else positive (Theorem 3).

    Examples
    --------
    >>> print(f"{limit(Model(b=0.3, c=0.6, x0=0.8, y0=0.2), h=0.05).x:.6f}")
    0.635955
    """
    return logs.final_state(model, _final_decay(model, h))


def _final_decay(model: Model, h: Number) -> Array:
    """ln(x0/α)."""
    _, bh, _, log_q = _per_step(model, h)
    return product.endless(logs.start_log_ratio(model), log_q, bh)


@logs.quiet
def peak(model: Model, h: Number) -> State:
    """The state at which y is largest, from (20).

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step.

    Returns
    -------
    State
        The start if the infected never rise. With c = 0 it can be the limit, at t = ∞.

    Examples
    --------
    >>> top = peak(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05)
    >>> print(f"y = {top.y:.4f} at t = {top.t:g}")
    y = 0.4282 at t = 10.45
    """
    h, bh, ch, log_q = _per_step(model, h)
    # (20) says that y falls once y/x has passed (1 − ξ)/(ch).
    steps = (np.log(-np.expm1(-log_q) / ch) - logs.start_log_ratio(model)) / log_q
    endless = (log_q > 0) & (ch == 0)
    n = np.where((log_q > 0) & ~endless, np.maximum(np.ceil(steps), 0), 0) + 0.0
    x, y, z = product.states(model, n, bh, ch, log_q)
    end = logs.final_state(model, np.inf)
    return State(
        t=np.where(endless, end.t, n * h)[()],
        x=np.where(endless, end.x, x)[()],
        y=np.where(endless, end.y, y)[()],
        z=np.where(endless, end.z, z)[()],
    )


def _per_step(model: Model, h: Number) -> tuple[float, Array, Array, Array]:
    """h, b·h, c·h and log q, where q = 1/ξ is what each step multiplies y/x by."""
    step = float(checks.step_size(h, b=model.b, c=model.c))
    b, c, gap = logs.rates(model)
    return step, b * step, c * step, logs.log_step_ratio(b, c, gap, step)
