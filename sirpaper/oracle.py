"""Eq. (1) by a general ODE solver: the independent side of the notebooks' checks."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit

from sirpaper._numerics.checks import Array
from sirpaper.model import Model, Trajectory

Rate = Callable[[float], float]


def integrate(model: Model, t: Array, b: Rate | None = None, c: Rate | None = None) -> Trajectory:
    """Solve (1) at the increasing times t, with rates b(t) and c(t) if they are given."""
    constant_b, constant_c, x0, y0, z0 = map(float, vars(model).values())
    infection, removal = b or (lambda _: constant_b), c or (lambda _: constant_c)
    with np.errstate(divide="ignore"):
        log_ratio = np.log(y0) - np.log(x0) if y0 else -np.inf

    # x′/x and y′/y: in logarithms the system is not stiff, whatever the rates.
    def slopes(time: float, logs: Array) -> list[float]:
        u = log_ratio + logs[1] - logs[0]
        return [-infection(time) * expit(u), infection(time) * expit(-u) - removal(time)]

    solution = solve_ivp(
        slopes, (0, t[-1]), [0, 0], "DOP853", t, rtol=1e-13, atol=1e-13, max_step=t[-1] / 50
    )
    if not solution.success:
        raise RuntimeError(f"the ODE solver gave up: {solution.message}")
    x = x0 * np.exp(solution.y[0])
    y = np.exp(np.log(y0) + solution.y[1]) if y0 else np.zeros_like(x)
    return Trajectory(t, x, y, x0 + y0 + z0 - x - y)
