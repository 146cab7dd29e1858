"""How often the fit shows R0 for a closed group, and how often that R0 is wrong."""

import warnings
from collections.abc import Iterator
from itertools import cycle, islice, product

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

from benchmarks import coverage
from sirpaper import DataWarning, outbreak

C, Y0 = 0.2, 3
R0_UNDER_MEASURES = 0.5
# R0, the group's size, and the share who have fallen ill when any measures begin.
GROUPS = list(product([1.5, 2, 3, 5], [300, 1000, 5000], [0.2, 0.4, 0.6]))
OWN, HERD, MEASURES = "The model's own waves", "Herd immunity", "Measures end the wave"
WRONG = 1.25  # the factor by which a wrong R0 misses


def active(kind: str, r0: float, size: float, share: float) -> NDArray[np.float64]:
    """The mean counts of each day, until fewer than one person is left infected."""

    def slopes(_: float, state: NDArray[np.float64]) -> list[float]:
        x, y = state
        has_measures = kind == MEASURES and x < (1 - share) * size
        b = C * (R0_UNDER_MEASURES if has_measures else r0)
        infections = b * x * y / (size if kind == HERD else x + y)
        return [-infections, infections - C * y]

    days = np.arange(200)
    y = solve_ivp(slopes, (0, days[-1]), [size - Y0, Y0], t_eval=days, rtol=1e-8, atol=1e-12).y[1]
    return np.asarray(y[y >= 1])


def shown_r0(
    y: NDArray[np.float64], population: float, c: float | None = None, y0: float | None = None
) -> float | None:
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        fit = outbreak.fit(np.arange(y.size), y, population, y0, removal_rate=c)
    return None if fit.withheld else float(fit.model.r0)


def misses(kind: str, noise: str, runs: int, y0: float | None = None) -> list[float]:
    """For each run that shows an R0, the factor by which it misses the true one at the start."""
    factors = []
    for run, (r0, size, share) in enumerate(islice(cycle(GROUPS), runs)):
        y = coverage.noisy(active(kind, r0, size, share), noise, coverage.FIRST_SEED + run)
        if shown := shown_r0(np.minimum(y, size), size, y0=y0):
            factors.append(max(shown / r0, r0 / shown))
    return factors


def lines(runs: int = 4 * len(GROUPS)) -> Iterator[str]:
    """The table of docs/methods.md. Each entry has that many runs."""
    yield f"| Of {runs} runs | y0 | {' | '.join(coverage.NOISES)} |"
    yield "| --- " * (2 + len(coverage.NOISES)) + "|"
    for y0, kind in product((None, Y0), (OWN, HERD, MEASURES)):
        cells = [kind, "given" if y0 else "fitted"]
        for noise in coverage.NOISES:
            factors = misses(kind, noise, runs, y0)
            wrong = [factor for factor in factors if factor > WRONG]
            worst = f", up to ×{max(wrong):.2f}" if wrong else ""
            cells.append(f"{len(factors)} shown, {len(wrong)} wrong{worst}")
        yield f"| {' | '.join(cells)} |"
