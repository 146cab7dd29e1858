"""The exact solutions against loops and ODE solvers. Each rival's answer is checked too."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numba import njit
from scipy.integrate import odeint, solve_ivp

from benchmarks.timing import Row, best_times
from sirpaper import Model, continuous, nsfd

FIGURE1 = Model(b=0.3, c=0.1, x0=0.8, y0=0.2)
compiled: Any = njit


def trajectory(bh: float, ch: float, x: float, y: float, z: float, out: Any) -> Any:
    """Eq. (7) into three rows: lists for Python, an array for numba."""
    xs, ys, zs = out[0], out[1], out[2]
    lift, q = 1 + bh, (1 + bh) / (1 + ch)
    for n in range(len(xs)):
        xs[n], ys[n], zs[n] = x, y, z
        factor = (x + y) / (x + y * lift)
        x, y = x * factor, y * q * factor
        z += ch * y
    return out


def last_x(bh: float, ch: float, x: float, y: float, steps: int, settled: float) -> float:
    """Eq. (7) for so many steps, or until what y can still take from x is below `settled`."""
    lift, q = 1 + bh, (1 + bh) / (1 + ch)
    for _ in range(steps):
        factor = (x + y) / (x + y * lift)
        x, y = x * factor, y * q * factor
        if y < settled * x:
            break
    return x


compiled_trajectory, compiled_last_x = compiled(trajectory), compiled(last_x)


def alpha_map(rates: Any, h: float) -> Any:
    """α to 1e-11. By Theorem 2 it is 0 for b ≥ c, so the loop is spared those."""
    alpha = np.zeros((rates.size, rates.size))
    for row, c in enumerate(rates):
        for column, b in enumerate(rates):
            if b < c:
                settled = 1e-11 * (c - b) / (b * (1 + c * h))
                alpha[row, column] = compiled_last_x(b * h, c * h, 0.8, 0.2, 10**9, settled)
    return alpha


compiled_alpha_map = compiled(alpha_map)


def far_state() -> Iterator[Row]:
    h = 1e-7  # so that the loop meets no slow subnormal numbers

    def loop() -> Any:
        return compiled_last_x(0.3 * h, 0.1 * h, 0.8, 0.2, 10**7, 0.0)

    np.testing.assert_allclose(loop(), nsfd.solve(FIGURE1, h, 10**7).x, rtol=1e-7)
    ours, theirs = best_times(lambda: nsfd.solve(FIGURE1, h, 10**9), loop, rounds=15)
    yield Row("the state at n = 10⁹", ours, "numba loop, 10⁷ steps × 100", theirs * 100)


def long_trajectory() -> Iterator[Row]:
    h, size = 1e-4, 10**6 + 1
    start = (0.3 * h, 0.1 * h, 0.8, 0.2, 0.0)
    rivals = {
        "Python loop": lambda: trajectory(*start, [[0.0] * size for _ in "xyz"]),
        "numba loop": lambda: compiled_trajectory(*start, np.empty((3, size))),
    }
    yield from _race(
        "a trajectory of 10⁶ steps", lambda: nsfd.solve(FIGURE1, h, range(size)), rivals
    )


def continuous_solution() -> Iterator[Row]:
    t, start = np.linspace(0, 100, 2001), [0.8, 0.2, 0.0]

    def slope(_: float, state: Any) -> list[float]:
        x, y, _ = state
        infections = 0.3 * x * y / (x + y)
        return [-infections, infections - 0.1 * y, 0.1 * y]

    def dop853(atol: float) -> Any:
        return solve_ivp(slope, (0, 100), start, "DOP853", t, rtol=1e-10, atol=atol).y

    def ours() -> Any:
        return continuous.solve(FIGURE1, t)

    job = "the continuous solution at 2,001 times"
    rivals = {
        "solve_ivp": lambda: dop853(atol=1e-12),
        "odeint": lambda: odeint(slope, start, t, rtol=1e-10, atol=1e-12, tfirst=True).T,
    }
    yield from _race(job, ours, rivals)
    yield from _race(job, ours, {"solve_ivp, default atol": lambda: dop853(atol=1e-6)}, within=1e-4)


def _race(job: str, ours: Any, rivals: dict[str, Any], within: float = 1e-8) -> Iterator[Row]:
    path = ours()
    for rival in rivals.values():
        np.testing.assert_allclose(rival(), [path.x, path.y, path.z], atol=within)
    our_time, *their_times = best_times(ours, *rivals.values(), rounds=15)
    for name, theirs in zip(rivals, their_times, strict=True):
        yield Row(job, our_time, name, theirs)


def map_of_alpha(h: float) -> Iterator[Row]:
    rates = np.linspace(0.01, 1, 300)

    def sweep() -> Any:
        return nsfd.limit(Model(rates, rates[:, None], 0.8, 0.2), h).x

    np.testing.assert_allclose(compiled_alpha_map(rates, h), sweep(), rtol=1e-9)
    ours, theirs = best_times(sweep, lambda: compiled_alpha_map(rates, h), rounds=5)
    yield Row(f"the 300 × 300 map of α, h = {h:g}", ours, "numba loop to convergence", theirs)


def growth() -> Iterator[Row]:
    """Ten times the output against ten calls: 1× or more means no worse than linear."""
    rates = np.linspace(0.01, 1, 300)
    small, large = (Model(np.linspace(0.01, 1, n), rates[:, None], 0.8, 0.2) for n in (300, 3000))
    ours, theirs = best_times(
        lambda: nsfd.limit(large, 0.05), lambda: nsfd.limit(small, 0.05), rounds=5
    )
    yield Row("a 3,000 × 300 map of α", ours, "our 300 × 300 map × 10", theirs * 10)
    ours, theirs = best_times(
        lambda: nsfd.solve(FIGURE1, 1e-5, range(10**7)),
        lambda: nsfd.solve(FIGURE1, 1e-4, range(10**6)),
        rounds=5,
    )
    yield Row("a trajectory of 10⁷ steps", ours, "our 10⁶ steps × 10", theirs * 10)
    ours, theirs = best_times(
        lambda: nsfd.solve(FIGURE1, 1e-10, 10**12),
        lambda: nsfd.solve(FIGURE1, 0.1, 10**3),
        rounds=15,
    )
    yield Row("the state at n = 10¹²", ours, "our state at n = 10³", theirs)


def rows() -> Iterator[Row]:
    yield from far_state()
    yield from long_trajectory()
    yield from continuous_solution()
    yield from map_of_alpha(0.05)
    yield from map_of_alpha(1.0)
    yield from growth()
