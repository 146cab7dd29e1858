"""The paper's nonstandard finite difference (NSFD) scheme: eqs. (5) to (8), limit and peak."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics import checks, logs, product, stepping
from sirpaper._numerics.checks import Array, Number
from sirpaper.model import Model, State, Trajectory

__all__ = ["iterate", "limit", "peak", "solve"]

Phi = Callable[[Any], Any] | None  # of h; it gives a number, or an array for a sweep


def iterate(model: Model, h: Number, steps: int, *, phi: Phi = None) -> Trajectory:
    """Eq. (7), step by step.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    h : float or Fraction
        The length of a step.
    steps : int
        How many steps to take.
    phi : function of h, optional
        Mickens' denominator function, which takes the place of h in eq. (5). The times stay n·h.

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
    step = _denominator(model, h, phi)
    if checks.shape(step):
        raise TypeError(f"{_phi_at(h)} must be a single number to iterate; solve takes arrays")
    path = stepping.march(_step, model, step, steps)
    length: Any = Fraction(h) if path.t.dtype == object else float(h)
    return replace(path, t=np.arange(len(path.t), dtype=path.t.dtype) * length)


def _step(x: Number, y: Number, z: Number, bh: Number, ch: Number) -> stepping.Point:
    # sliders/script.py also runs this on SymPy's symbols, to write the report's JavaScript. So use
    # only arithmetic. `if y` is always true for a symbol, and explorer.js has a guard of its own.
    # Each line of (5) solved in turn, which is (7) without a product that could underflow.
    force = bh * (y / (x + y)) if y else 0
    x = x / (1 + force)
    y = (y + force * x) / (1 + ch)
    return x, y, z + ch * y


@logs.quiet
def solve(model: Model, h: Number, n: ArrayLike, *, phi: Phi = None) -> Trajectory:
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
    phi : function of h, optional
        Mickens' denominator function, which takes the place of h in eq. (5). The times stay n·h.
        It may give an array, which broadcasts with the rates.

    Returns
    -------
    Trajectory
        The states at t = n·h, in the shape that the rates and `n` broadcast to.

    Examples
    --------
    >>> solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05, n=[0, 200, 400]).y.round(4)
    array([0.2   , 0.4276, 0.2732])
    """
    steps = checks.whole_numbers("n", n)
    step = _denominator(model, h, phi)
    shape = checks.fits_in_memory(**_shapes(model, h, step), n=steps.shape)
    x, y, z = product.states(model, steps, *_per_step(model, step))
    return Trajectory(logs.spread(steps * float(h), shape), x, y, z)


@logs.quiet
def limit(model: Model, h: Number, *, phi: Phi = None) -> State:
    """The state as n → ∞.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step.
    phi : function of h, optional
        Mickens' denominator function, which takes the place of h in eq. (5). The times stay n·h.
        It may give an array, which broadcasts with the rates.

    Returns
    -------
    State
        Its x is α: 0 for R0 ≥ 1 (Theorem 2), else positive (Theorem 3).

    Examples
    --------
    >>> print(f"{limit(Model(b=0.3, c=0.6, x0=0.8, y0=0.2), h=0.05).x:.6f}")
    0.635955
    """
    return logs.final_state(model, _final_decay(model, h, phi))


def _final_decay(model: Model, h: Number, phi: Phi = None) -> Array:
    """ln(x0/α)."""
    bh, _, log_q = _per_step(model, _denominator(model, h, phi, least=checks.TINY))
    return product.endless(logs.start_log_ratio(model), log_q, bh)


@logs.quiet
def peak(model: Model, h: Number, *, phi: Phi = None) -> State:
    """The state at which y is largest, from (20).

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.
    h : float
        The length of a step.
    phi : function of h, optional
        Mickens' denominator function, which takes the place of h in eq. (5). The times stay n·h.
        It may give an array, which broadcasts with the rates.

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
    bh, ch, log_q = _per_step(model, _denominator(model, h, phi, least=checks.TINY))
    n, endless = _peak_step(logs.start_log_ratio(model), ch, log_q)
    top = State(n * float(h), *product.states(model, n, bh, ch, log_q))
    return logs.or_final_state(model, endless, top)


def _peak_step(u0: Any, ch: Array, log_q: Array) -> tuple[Array, Any]:
    """The step at which y is largest, from u0 = ln(y0/x0); and where y never stops rising."""
    # (20) says that y falls once y/x has passed (1 − ξ)/(ch).
    steps = (np.log(-np.expm1(-log_q) / ch) - u0) / log_q
    endless = (log_q > 0) & (ch == 0)
    n = np.where((log_q > 0) & ~endless, np.maximum(np.ceil(steps), 0), 0) + 0.0
    return n, endless


def _denominator(model: Model, h: Number, phi: Phi, least: float = 0) -> Number | Array:
    """What eq. (5) divides by: h or φ(h), checked against the rates."""
    if phi is None:
        return checks.step_size(h, least, b=model.b, c=model.c)
    h = checks.number("h", h, positive=True)
    if not callable(phi):
        raise TypeError(f"phi must be a function of h, such as math.expm1, got {phi!r}")
    step = checks.number_or_array(_phi_at(h), phi(h), positive=True)
    checks.fits_in_memory(**_shapes(model, h, step))
    checks.rates_per_step(_phi_at(h), step, least, checks.MAX_RATE_STEP, b=model.b, c=model.c)
    return step


def _phi_at(h: Number) -> str:
    return f"phi(h) at h = {float(h):g}"


def _shapes(model: Model, h: Number, step: Number | Array) -> dict[str, tuple[int, ...]]:
    return {"b": checks.shape(model.b), "c": checks.shape(model.c), _phi_at(h): checks.shape(step)}


def _per_step(model: Model, denominator: Number | Array) -> tuple[Array, Array, Array]:
    """b·h, c·h and log q, where q = 1/ξ is what each step multiplies y/x by."""
    step = np.asarray(denominator, float)
    b, c, gap = logs.rates(model)
    return b * step, c * step, logs.log_step_ratio(b, c, gap, step)
