"""The steps and the paths that a notebook draws."""

import math

import numpy as np
from numpy.typing import NDArray

from sirpaper import continuous, nsfd
from sirpaper._numerics import checks, logs
from sirpaper._numerics.checks import Array
from sirpaper._numerics.stepping import UndefinedStep
from sirpaper.lesson import _schemes
from sirpaper.model import Model, Trajectory

MAX_DRAWN_STEPS = 20_000
SMALL_WAVE = 0.1  # a wave below this share of the population gets a scale of its own


def last_step(h: float, t_end: float) -> int:
    """The first step at or after t_end."""
    return max(1, math.ceil(t_end / h * (1 - 1e-12)))


def drawn_steps(h: float, t_end: float) -> NDArray[np.int_]:
    """Every step up to t_end, or as many as a figure can use, evenly spread."""
    last = last_step(h, t_end)
    return np.linspace(0, last, min(last, MAX_DRAWN_STEPS) + 1).round().astype(int)


def smooth_times(t: Array) -> Array:
    """The evenly spaced times t, and enough between them that a curve shows no corners."""
    between = math.ceil(400 / (len(t) - 1))
    return t if between == 1 else np.linspace(t[0], t[-1], between * (len(t) - 1) + 1)


def run_scheme(name: str, model: Model, h: float, t_end: float) -> Trajectory:
    """The drawn steps of one of SCHEMES. The path ends before a step that cannot be taken."""
    n = drawn_steps(h, t_end)
    if name == "splitting" and np.max([model.b, model.c]) * h > checks.MAX_EXPONENT:
        return nsfd.iterate(model, h, 0)  # the start alone
    try:
        path = _schemes.TABLE[name].iterate(model, h, n[-1])
    except UndefinedStep as error:
        path, n = error.before, n[n < len(error.before.t)]
    negative = (path.x < 0) | (path.y < 0) | (path.z < 0)
    n = np.union1d(n, np.flatnonzero(negative)[:1])  # a long path is thinned, but keeps this step
    # A scheme that has blown up leaves a gap in the figure.
    x, y, z = (np.where(abs(v[n]) < 1e150, v[n], np.nan) for v in (path.x, path.y, path.z))
    return Trajectory(n.astype(float) * h, x, y, z)


def largest_error(name: str, model: Model, h: float, t_end: float) -> float:
    """How far one of SCHEMES strays from eq. (2) in any group, as a share of the population.

    It is infinite if the scheme blows up, or stops short of t_end.
    """
    path = run_scheme(name, model, h, t_end)
    has_died_out = abs(path.x[-1]) + abs(path.y[-1]) < checks.TINY  # only underflow stops it then
    stops_short = round(path.t[-1] / h) < last_step(h, t_end) and not has_died_out
    if stops_short or np.isnan([path.x, path.y, path.z]).any():
        return math.inf
    exact = continuous.solve(model, path.t)
    errors = np.abs([path.x - exact.x, path.y - exact.y, path.z - exact.z])
    return float(errors.max() / model.population)


@logs.quiet
def log_escape(model: Model, h: float) -> float:
    """ln(α/x0) for the paper's scheme. It stays in range where α itself underflows to 0."""
    return -float(nsfd._final_decay(model, h))
