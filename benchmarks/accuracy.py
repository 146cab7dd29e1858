"""The time that each scheme takes to draw Figure 1 with an error of 1e-6."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.solvers import FIGURE1, compiled
from benchmarks.timing import Row, best_times
from sirpaper import continuous, nsfd, splitting

WANTED = 1e-6
TIMES = np.arange(101)
Scheme = Callable[[int], Any]  # from the steps in a unit of time to x, y and z at TIMES


def change(x: float, y: float, bh: float, ch: float) -> tuple[float, float]:
    infections = bh * x * y / (x + y)
    return -infections, infections - ch * y


compiled_change = compiled(change)


def rk4(per_unit: int) -> Any:
    bh, ch, x, y = 0.3 / per_unit, 0.1 / per_unit, 0.8, 0.2
    states = np.empty((3, len(TIMES)))
    for t in TIMES:
        states[0, t], states[1, t], states[2, t] = x, y, 1 - x - y
        for _ in range(per_unit):
            dx1, dy1 = compiled_change(x, y, bh, ch)
            dx2, dy2 = compiled_change(x + dx1 / 2, y + dy1 / 2, bh, ch)
            dx3, dy3 = compiled_change(x + dx2 / 2, y + dy2 / 2, bh, ch)
            dx4, dy4 = compiled_change(x + dx3, y + dy3, bh, ch)
            x += (dx1 + 2 * dx2 + 2 * dx3 + dx4) / 6
            y += (dy1 + 2 * dy2 + 2 * dy3 + dy4) / 6
    return states


def in_closed_form(module: Any) -> Scheme:
    def states(per_unit: int) -> Any:
        path = module.solve(FIGURE1, 1 / per_unit, TIMES * per_unit)
        return [path.x, path.y, path.z]

    return states


def steps_needed(scheme: Scheme) -> int:
    """The steps in a unit of time that reach the wanted error, to within 5%."""
    exact, per_unit = continuous.solve(FIGURE1, TIMES), 1
    while np.abs(np.subtract(scheme(per_unit), [exact.x, exact.y, exact.z])).max() > WANTED:
        per_unit = max(per_unit + 1, int(per_unit * 1.05))
    return per_unit


def rows() -> Iterator[Row]:
    split, paper, textbook = in_closed_form(splitting), in_closed_form(nsfd), compiled(rk4)
    few, many, fewest = map(steps_needed, (split, paper, textbook))
    job = f"an error of 10⁻⁶ by the splitting, h = 1/{few}"
    ours, by_paper, by_rk4 = best_times(
        lambda: split(few), lambda: paper(many), lambda: textbook(fewest), rounds=15
    )
    yield Row(f"{job}, at 101 times", ours, f"the paper's scheme, h = 1/{many:,}", by_paper)
    yield Row(f"{job}, at 101 times", ours, f"RK4 in numba, h = 1/{fewest}", by_rk4)
    ours, by_paper = best_times(
        lambda: splitting.solve(FIGURE1, 1 / few, range(100 * few + 1)),
        lambda: nsfd.solve(FIGURE1, 1 / many, range(100 * many + 1)),
        rounds=5,
    )
    yield Row(f"{job}, at every step", ours, f"the paper's scheme, h = 1/{many:,}", by_paper)
