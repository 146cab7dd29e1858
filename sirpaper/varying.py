"""Beyond the paper: the scheme with rates that change from step to step, and its inverse.

The authors solve the time-varying case in "A consistent SIR model on time scales with exact
solution", doi:10.1007/s11071-025-11758-0.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import _checks, _logs
from sirpaper._checks import Array, Number
from sirpaper.model import DataWarning, Model, Trajectory

__all__ = ["rates", "solve"]


@_logs.quiet
def solve(
    b: ArrayLike, c: ArrayLike, h: ArrayLike, x0: Number, y0: Number, z0: Number = 0
) -> Trajectory:
    """The exact states 0 to n for n steps. Each of b, c and h is one number or one a step."""
    start = Model(0, 0, x0, y0, z0)
    b, c, h = _one_a_step(
        b=_checks.array("b", b), c=_checks.array("c", c), h=_checks.array("h", h, positive=True)
    )
    _checks.step_size(1, b=b * h, c=c * h)
    if not (x0 and y0):  # as in _logs.rates
        b = c
    drift = _running_sum(_logs.log_step_ratio(b, c, b - c, h))
    share = _logs.sigmoid(_logs.start_log_ratio(start) + drift)
    x_decay = _running_sum(np.log1p(b * h * share[:-1]))
    xy_decay = _running_sum(np.log1p(c * h * share[1:]))
    return Trajectory(_running_sum(h), *_logs.compartments(start, drift, x_decay, xy_decay))


def rates(x: ArrayLike, y: ArrayLike, z: ArrayLike, h: ArrayLike) -> tuple[Array, Array]:
    """The b and c of each step that carry the scheme exactly through these counts.

    A rate that is negative, infinite or undetermined (nan) is returned as it is, with a
    DataWarning that names its step.
    """
    x, y, z = _checks.array("x", x), _checks.array("y", y), _checks.array("z", z)
    if not (x.ndim == 1 and x.size > 1 and x.shape == y.shape == z.shape):
        raise ValueError(
            "x, y and z must be lists of one length, 2 or more; "
            f"got shapes {x.shape}, {y.shape} and {z.shape}"
        )
    removed, h = _one_a_step(**{"z's changes": np.diff(z)}, h=_checks.array("h", h, positive=True))
    total = x + y + z
    if np.ptp(total) > 1e-6 * total.max():
        warnings.warn(
            f"x + y + z runs from {total.min():g} to {total.max():g}, but the scheme keeps it "
            "constant: these rates will not reproduce the counts",
            DataWarning,
            stacklevel=2,
        )
    with np.errstate(all="ignore"):
        b = (x[:-1] - x[1:]) / x[1:] * ((x + y) / y)[:-1] / h
        c = removed / y[1:] / h
    _report(b < 0, "b is negative", "the susceptible rise, as when cases are revised downward")
    _report(c < 0, "c is negative", "the removed fall: revised downward, or not a running total")
    _report(~np.isfinite(b), "b has no finite value", "nobody is infected, or nobody susceptible")
    _report(~np.isfinite(c), "c has no finite value", "nobody is left infected")
    return b, c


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
