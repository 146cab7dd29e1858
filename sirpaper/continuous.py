"""Bailey's continuous model, eq. (1), through its exact solution, eq. (2)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics import checks, logs
from sirpaper.model import Model, State, Trajectory

__all__ = ["limit", "peak", "solve"]


@logs.quiet
def solve(model: Model, t: ArrayLike) -> Trajectory:
    """Eq. (2), the case b = c included.

    Parameters
    ----------
    model : Model
        The rates and the start. Arrays of rates broadcast with `t`.
    t : float or array
        The times wanted, 0 or more.

    Returns
    -------
    Trajectory
        The states at those times, in the shape that the rates and `t` broadcast to.

    Examples
    --------
    >>> solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), t=[0, 10]).y.round(6)
    array([0.2     , 0.429875])
    """
    times = checks.array("t", t)
    b, c, gap = logs.rates(model)
    shape = checks.fits_in_memory(b=b.shape, c=c.shape, t=times.shape)
    u0, drift = logs.start_log_ratio(model), gap * times
    # The integral of y/(x + y) up to t. By (1), log x loses b times it, and log(x + y) c times.
    exposure = logs.rise(u0, drift) / gap
    if not gap.all():
        exposure = np.where(gap == 0, logs.sigmoid(u0) * times, exposure)
    x, y, z = logs.compartments(model, drift, b * exposure, c * exposure)
    return Trajectory(logs.spread(times, shape), x, y, z)


@logs.quiet
def limit(model: Model) -> State:
    """The state as t → ∞.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.

    Returns
    -------
    State
        For b < c, eq. (2) leaves x0·(1 + κ)^(b/(b − c)) susceptible. Otherwise it leaves none.

    Examples
    --------
    >>> print(f"{limit(Model(b=0.3, c=0.6, x0=0.8, y0=0.2)).x:.6f}")
    0.640000
    """
    b, _, gap = logs.rates(model)
    return logs.final_state(model, -b / gap * np.logaddexp(0, logs.start_log_ratio(model)))


@logs.quiet
def peak(model: Model) -> State:
    """The state at which y is largest.

    Parameters
    ----------
    model : Model
        The rates, single or arrays, and the start.

    Returns
    -------
    State
        The start if the infected never rise. With c = 0 it can be the limit, at t = ∞.

    Examples
    --------
    >>> top = peak(Model(b=0.3, c=0.1, x0=0.8, y0=0.2))
    >>> print(f"y = {top.y:.6f} at t = {top.t:.4f}")
    y = 0.430331 at t = 10.3972
    """
    _, c, gap = logs.rates(model)
    # By (1), y falls once y/x has passed (b − c)/c.
    t = (np.log(gap) - np.log(c) - logs.start_log_ratio(model)) / gap
    top = solve(model, np.where((gap > 0) & (c > 0), np.maximum(t, 0), 0))
    return logs.or_final_state(model, (gap > 0) & (c == 0), State(**vars(top)))
