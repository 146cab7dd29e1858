"""Eq. (1) by a general ODE solver: the independent side of the notebooks' checks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit

from sirpaper.model import Model, Trajectory

Rate = Callable[[float], float]


def integrate(model: Model, t: Any, b: Rate | None = None, c: Rate | None = None) -> Trajectory:
    """Solve (1) at the increasing times t, with rates b(t) and c(t) if they are given."""
    infection, removal = b or (lambda _: model.b), c or (lambda _: model.c)
    with np.errstate(divide="ignore"):
        log_ratio = np.log(model.y0) - np.log(model.x0) if model.y0 else -np.inf

    # x′/x and y′/y: in logarithms the system is not stiff, whatever the rates.
    def slopes(time: float, logs: Any) -> list[float]:
        u = log_ratio + logs[1] - logs[0]
        return [-infection(time) * expit(u), infection(time) * expit(-u) - removal(time)]

    solution = solve_ivp(
        slopes, (0, t[-1]), [0, 0], "DOP853", t, rtol=1e-13, atol=1e-13, max_step=t[-1] / 50
    )
    if not solution.success:
        raise RuntimeError(f"the ODE solver gave up: {solution.message}")
    x = model.x0 * np.exp(solution.y[0])
    y = np.exp(np.log(model.y0) + solution.y[1]) if model.y0 else np.zeros_like(x)
    return Trajectory(t, x, y, model.population - x - y)
