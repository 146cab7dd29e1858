"""Beyond the paper: the scheme with rates that change from step to step, and its inverse.

The authors solve the time-varying case in "A consistent SIR model on time scales with exact
solution", doi:10.1007/s11071-025-11758-0.
"""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics import checks, logs
from sirpaper._numerics.checks import Array, Number
from sirpaper.model import DataWarning, Model, Trajectory

__all__ = ["rates", "solve"]


@logs.quiet
def solve(
    b: ArrayLike, c: ArrayLike, h: ArrayLike, x0: Number, y0: Number, z0: Number = 0
) -> Trajectory:
    """The scheme's exact solution when each step has rates and a length of its own.

    Parameters
    ----------
    b, c, h : float or array
        Each is one number, or one a step. At least one is an array.
    x0, y0, z0 : float
        The susceptible, infected and removed at t = 0.

    Returns
    -------
    Trajectory
        The start, and the state after each step.

    Examples
    --------
    >>> solve(b=[0.6, 0.6, 0.1], c=0.2, h=1, x0=990, y0=10).y.round(1)
    array([10. , 13.3, 17.5, 16. ])
    """
    start = Model(0, 0, x0, y0, z0)
    b, c, h = _one_a_step(
        b=checks.array("b", b), c=checks.array("c", c), h=checks.array("h", h, positive=True)
    )
    checks.step_size(1, b=b * h, c=c * h)
    if not (x0 and y0):  # as in logs.rates
        b = c
    drift = _running_sum(logs.log_step_ratio(b, c, b - c, h))
    share = logs.sigmoid(logs.start_log_ratio(start) + drift)
    x_decay = _running_sum(np.log1p(b * h * share[:-1]))
    xy_decay = _running_sum(np.log1p(c * h * share[1:]))
    return Trajectory(_running_sum(h), *logs.compartments(start, drift, x_decay, xy_decay))


def rates(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, h: ArrayLike, *, pool: float = 0
) -> tuple[Array, Array]:
    """The b and c of each step that carry the scheme exactly through these counts.

    Parameters
    ----------
    x, y, z : array
        The susceptible, infected and removed, at the start and after each step.
    h : float or array
        The length of the steps, or of each.
    pool : float, optional
        A span of time, such as 7 days. Each step is then pooled with the earlier ones that end
        less than this before it does: their infections and removals are added up.

    Returns
    -------
    b, c : array
        One rate a step. A rate that is negative, infinite or undetermined (nan) is returned as
        it is, with a DataWarning that names its step.

    Examples
    --------
    >>> b, c = rates(x=[990, 980, 960], y=[10, 16, 28], z=[0, 4, 12], h=1)
    >>> b.round(2), c.round(2)
    (array([1.02, 1.3 ]), array([0.25, 0.29]))
    """
    x, y, z = checks.array("x", x), checks.array("y", y), checks.array("z", z)
    if not (x.ndim == 1 and x.size > 1 and x.shape == y.shape == z.shape):
        raise ValueError(
            "x, y and z must be lists of one length, 2 or more; "
            f"got shapes {x.shape}, {y.shape} and {z.shape}"
        )
    removed, h = _one_a_step(**{"z's changes": np.diff(z)}, h=checks.array("h", h, positive=True))
    total = x + y + z
    if np.ptp(total) > 1e-6 * total.max():
        warnings.warn(
            f"x + y + z runs from {total.min():g} to {total.max():g}, but the scheme keeps it "
            "constant: these rates will not reproduce the counts",
            DataWarning,
            stacklevel=2,
        )
    with np.errstate(all="ignore"):
        share = np.where(y > 0, y / (x + y), 0)
        # In (5), infections and removals are each a rate times an exposure.
        infected, exposed, ill = x[:-1] - x[1:], h * x[1:] * share[:-1], h * y[1:]
        # x is often N − y − z, whose rounding must not pass for infections or a revision.
        infected[np.abs(infected) <= np.minimum(2 * np.spacing(total.max()), 1e-9 * x[1:])] = 0
        if span := float(checks.number("pool", pool)):
            infected, exposed = _pooled(infected, h, span), _pooled(exposed, h, span)
            removed, ill = _pooled(removed, h, span), _pooled(ill, h, span)
        b, c = infected / exposed, removed / ill
    _report(b < 0, "b is negative", "the susceptible rise, as when cases are revised downward")
    _report(c < 0, "c is negative", "the removed fall: revised downward, or not a running total")
    _report(~np.isfinite(b), "b has no finite value", "nobody is infected, or nobody susceptible")
    _report(~np.isfinite(c), "c has no finite value", "nobody is left infected")
    return b, c


def _pooled(amounts: Array, h: Array, span: float) -> Array:
    ends = np.cumsum(h)
    firsts = np.searchsorted(ends, ends - span * (1 - 1e-9))
    return np.array([amounts[first : last + 1].sum() for last, first in enumerate(firsts)])


def _report(where: Any, what: str, cause: str) -> None:
    steps = np.flatnonzero(where)
    if steps.size:
        listed = ", ".join(map(str, steps[:20])) + (", …" if steps.size > 20 else "")
        message = f"{what} on step{'s' * (steps.size > 1)} {listed} (counting from 0): {cause}"
        warnings.warn(message, DataWarning, stacklevel=3)


def _one_a_step(**values: Array) -> tuple[Array, ...]:
    shapes = {name: value.shape for name, value in values.items() if value.ndim}
    if len(set(shapes.values())) != 1 or any(len(shape) > 1 for shape in shapes.values()):
        listed = ", ".join(f"{name}: {shape}" for name, shape in shapes.items())
        raise ValueError(
            f"{', '.join(values)} must each be one number or a list with one value a step, "
            f"and at least one a list; got {f'shapes {listed}' if listed else 'no list'}"
        )
    return np.broadcast_arrays(*values.values())


def _running_sum(terms: Array) -> Array:
    """0 and the partial sums, with what each addition rounded away put back (two-sum)."""
    sums = np.concatenate([[0], np.cumsum(terms)])
    added = np.diff(sums)
    sums[1:] += np.cumsum((sums[:-1] - (sums[1:] - added)) + (terms - added))
    return sums
