"""Bailey's continuous model, eq. (1), through its exact solution, eq. (2)."""

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import _checks, _logs
from sirpaper.model import Model, State, Trajectory

__all__ = ["limit", "solve"]


@_logs.quiet
def solve(model: Model, t: ArrayLike) -> Trajectory:
    """Eq. (2) at one time t or many, the case b = c included."""
    times = _checks.array("t", t)
    b, c, gap = _logs.rates(model)
    shape = _checks.fits_in_memory(b=b.shape, c=c.shape, t=times.shape)
    u0, drift = _logs.start_log_ratio(model), gap * times
    # The integral of y/(x + y) up to t. By (1), log x loses b times it, and log(x + y) c times.
    exposure = _logs.rise(u0, drift) / gap
    if not gap.all():
        exposure = np.where(gap == 0, _logs.sigmoid(u0) * times, exposure)
    x, y, z = _logs.compartments(model, drift, b * exposure, c * exposure)
    return Trajectory(_logs.spread(times, shape), x, y, z)


@_logs.quiet
def limit(model: Model) -> State:
    """The state as t → ∞. For b < c, eq. (2) leaves x0·(1 + κ)^(b/(b − c)) susceptible."""
    b, _, gap = _logs.rates(model)
    return _logs.final_state(model, -b / gap * np.logaddexp(0, _logs.start_log_ratio(model)))
