"""Beyond the paper: Strang's splitting, a scheme of second order that eq. (8) solves too.

A step is half a step of removal alone, a step of infection alone, and half a step of removal, each
solved exactly. Splitting an SIR model is not new: see Wei and Spiteri, Applied Numerical
Mathematics 172 (2022).
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import nsfd
from sirpaper._numerics import checks, logs, product, stepping
from sirpaper._numerics.checks import Array, Number
from sirpaper.model import Model, State, Trajectory

__all__ = ["iterate", "limit", "peak", "solve"]


def iterate(model: Model, h: Number, steps: int) -> Trajectory:
    """The splitting, step by step, and always in floats.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    h : float
        The length of a step, with b·h and c·h up to 46.
    steps : int
        How many steps to take.

    Returns
    -------
    Trajectory
        The states 0 to `steps`. They are floats even for Fractions, since a step has exponentials.

    Examples
    --------
    >>> iterate(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=10, steps=2).y.round(3)
    array([0.2  , 0.421, 0.28 ])
    """

    def step(x: Number, y: Number, z: Number, bh: Number, ch: Number) -> stepping.Point:
        return _step(x, y, z, math.expm1(bh), math.expm1(ch / 2))

    return stepping.march(step, model, _checked_step(model, h), steps)


def _step(x: Number, y: Number, z: Number, infection: Number, removal: Number) -> stepping.Point:
    """One step, given infection = exp(bh) − 1 and removal = exp(ch/2) − 1."""
    # Only arithmetic: sliders/script.py runs this on SymPy's symbols for the report's JavaScript.
    y = y / (1 + removal)
    # The paper's step infects and then removes, which is the rest of this one.
    return nsfd._step(x, y, z + removal * y, infection, removal)


@logs.quiet
def solve(model: Model, h: Number, n: ArrayLike) -> Trajectory:
    """The splitting's exact solution, at a cost that does not grow with n.

    It is eq. (8) with the rates (exp(bh) − 1)/h and (exp(ch) − 1)/h, run from y0·exp(−ch/2), with
    yₙ multiplied by exp(ch/2).

    Parameters
    ----------
    model : Model
        The rates and the start. Arrays of rates broadcast with `n`.
    h : float
        The length of a step, with b·h and c·h up to 46.
    n : int or array of int
        The steps wanted.

    Returns
    -------
    Trajectory
        The states at t = n·h, in the shape that the rates and `n` broadcast to.

    Examples
    --------
    >>> solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05, n=[0, 200]).y.round(6)
    array([0.2     , 0.429875])
    """
    steps = checks.whole_numbers("n", n)
    shape = checks.fits_in_memory(b=checks.shape(model.b), c=checks.shape(model.c), n=steps.shape)
    h, bh, ch, log_q = _per_step(model, h)
    x, y, z = _states(model, steps, bh, ch, log_q)
    return Trajectory(logs.spread(steps * h, shape), x, y, z)


@logs.quiet
def limit(model: Model, h: Number) -> State:
    """The splitting's state as n → ∞.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step, with b·h and c·h up to 46.

    Returns
    -------
    State
        Its x is 0 for R0 ≥ 1, and else positive.

    Examples
    --------
    >>> print(f"{limit(Model(b=0.3, c=0.6, x0=0.8, y0=0.2), h=0.05).x:.5f}")
    0.64000
    """
    _, bh, ch, log_q = _per_step(model, _checked_step(model, h, checks.TINY))
    u0 = logs.start_log_ratio(model)
    return logs.final_state(model, product.endless(u0, log_q, np.expm1(bh), shift=-ch / 2))


@logs.quiet
def peak(model: Model, h: Number) -> State:
    """The splitting's state at which y is largest.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step, with b·h and c·h up to 46.

    Returns
    -------
    State
        The start if the infected never rise. With c = 0 it can be the limit, at t = ∞.

    Examples
    --------
    >>> top = peak(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05)
    >>> print(f"y = {top.y:.6f} at t = {top.t:g}")
    y = 0.430331 at t = 10.4
    """
    h, bh, ch, log_q = _per_step(model, _checked_step(model, h, checks.TINY))
    # (20) holds here too, with the raised rates and half a step of removal first.
    n, endless = nsfd._peak_step(logs.start_log_ratio(model) - ch / 2, np.expm1(ch), log_q)
    top = State(n * h, *_states(model, n, bh, ch, log_q))
    return logs.or_final_state(model, endless, top)


def _states(model: Model, n: Array, bh: Array, ch: Array, log_q: Array) -> Any:
    half = np.expm1(ch / 2)
    return product.states(model, n, np.expm1(bh), half, log_q, removal_first=half)


def _per_step(model: Model, h: Number) -> tuple[float, Array, Array, Array]:
    """h, b·h, c·h and log q. Each step multiplies y/x by q, exactly as eq. (1) does."""
    step = _checked_step(model, h)
    b, c, gap = logs.rates(model)
    return step, b * step, c * step, gap * step


def _checked_step(model: Model, h: Number, least: float = 0) -> float:
    # The paper's step then has exp(b·h) − 1 for b·h.
    return float(checks.step_size(h, least, checks.MAX_EXPONENT, b=model.b, c=model.c))
