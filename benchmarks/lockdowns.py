"""How often the fit shows R0: wrongly on waves that a lockdown ended, and on the model's own."""

import warnings
from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from benchmarks import coverage
from sirpaper import DataWarning, outbreak, varying

C, POPULATION, Y0 = 0.1, 1e6, 20
LOCKDOWNS = list(product([2, 3], [0.15, 0.4, 0.7]))  # R0 before and after
WRONG = 1.25  # the factor by which a wrong R0 misses


def active(before: float, after: float) -> NDArray[np.float64]:
    """Daily counts. The lockdown comes once they have grown a hundredfold, and lasts 50 days."""
    steps_a_day, begins = round(1 / coverage.H), round(np.log(100) / (C * (before - 1)))
    b = C * np.repeat([before, after], [begins * steps_a_day, 50 * steps_a_day])
    return varying.solve(b, C, coverage.H, POPULATION - Y0, Y0).y[::steps_a_day]


def shown_r0(y: NDArray[np.float64], population: float, c: float | None) -> float | None:
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        fit = outbreak.fit(np.arange(y.size), y, population, removal_rate=c)
    return None if fit.withheld else float(fit.model.r0)


def misses_of_lockdowns(noise: str, c: float | None, runs: int) -> list[float]:
    """The factor by which each wrong R0 misses, in `runs` runs of each lockdown."""
    factors = []
    for (before, after), run in product(LOCKDOWNS, range(runs)):
        y = coverage.noisy(active(before, after), noise, coverage.FIRST_SEED + run)
        if r0 := shown_r0(y, POPULATION, c):
            factors.append(max(r0 / before, before / r0))
    return [factor for factor in factors if factor > WRONG]


def shown_of_own_waves(noise: str, runs: int) -> int:
    """In how many of `runs` runs of each of the model's waves R0 is shown, given the true c."""
    shown = 0
    for scene, run in product(coverage.SCENES.values(), range(runs)):
        y = coverage.counts(scene, noise, coverage.FIRST_SEED + run)
        shown += shown_r0(y, scene.population, float(scene.model.c)) is not None
    return shown


def lines(runs: int = 120) -> Iterator[str]:
    """The table of docs/methods.md. Each entry has that many runs."""
    yield f"| Of {runs} runs | {' | '.join(coverage.NOISES)} |"
    yield "| --- " * (1 + len(coverage.NOISES)) + "|"
    for given, c in (("no second c", None), ("the true c", C)):
        found = (misses_of_lockdowns(noise, c, runs // len(LOCKDOWNS)) for noise in coverage.NOISES)
        cells = [f"{len(each)}, up to ×{max(each):.2f}" if each else "0" for each in found]
        yield f"| A lockdown, with {given}: a wrong R₀ is shown | {' | '.join(cells)} |"
    shown = [shown_of_own_waves(noise, runs // len(coverage.SCENES)) for noise in coverage.NOISES]
    yield f"| The model's own wave, with the true c: R₀ is shown | {' | '.join(map(str, shown))} |"
