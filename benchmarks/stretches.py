"""How often a stretch's b/c is wrong, on waves in which each infection and removal is chance."""

import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.coverage import FIRST_SEED
from sirpaper import DataWarning, outbreak

SIZES = (30, 300, 3000)  # the active that a wave is expected to have at its peak
POPULATION = 10**8  # so large that the susceptible never run short
DAYS_OF_MEASURES = 56
PARTS_OF_A_DAY = 50
MONDAY, SATURDAY = date(2031, 3, 3), 5
WRONG = 1.5  # the factor by which a wrong ratio misses


@dataclass(frozen=True)
class Wave:
    """For each day, its date, the true b/c and the new cases."""

    c: float
    dates: list[date]
    ratios: NDArray[np.float64]
    cases: NDArray[np.int_]


def random_wave(size: int, seed: int) -> Wave:
    """It is expected to grow tenfold. Then measures take b/c below 1."""
    rng = np.random.default_rng(seed)
    c, before, after = 1 / rng.uniform(4, 10), rng.uniform(1.3, 3), rng.uniform(0.5, 0.9)
    days_of_growth = round(np.log(10) / (c * (before - 1)))
    ratios = np.repeat([before, after], [days_of_growth, DAYS_OF_MEASURES])
    active, cases = size // 10, np.zeros(len(ratios), int)
    for day, ratio in enumerate(ratios):
        for _ in range(PARTS_OF_A_DAY):
            infected = rng.poisson(ratio * c * active / PARTS_OF_A_DAY)
            active += infected - rng.binomial(active, c / PARTS_OF_A_DAY)
            cases[day] += infected
    first = MONDAY + timedelta(int(rng.integers(7)))
    return Wave(c, [first + timedelta(day) for day in range(len(ratios))], ratios, cases)


def as_file(wave: Wave, weekends: bool) -> str:
    """With `weekends`, the cases of Saturday and Sunday are reported on Monday."""
    rows, waiting = ["date,cases"], 0
    for day, cases in zip(wave.dates, wave.cases, strict=True):
        waiting += cases
        reported = 0 if weekends and day.weekday() >= SATURDAY else waiting
        waiting -= reported
        rows.append(f"{day},{reported}")
    return "\n".join(rows)


def misses(wave: Wave, weekends: bool) -> list[float]:
    """For each stretch with a ratio, the factor by which it misses the mean of the true b/c."""
    if not wave.cases[:-3].any():  # it died out at once
        return []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "wave.csv")
        file.write_text(as_file(wave, weekends))
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            counts = outbreak.read(file, infected="cases", counting="new", c=wave.c)
            stretches = outbreak.rates(counts, POPULATION).stretches
    factors = []
    for start, end, ratio in stretches:
        if np.isfinite(ratio):
            assert isinstance(start, date) and isinstance(end, date)
            truth = wave.ratios[[start < day <= end for day in wave.dates]].mean()
            factors.append(max(ratio / truth, truth / ratio) if ratio else np.inf)
    return factors


def lines(runs: int = 200) -> Iterator[str]:
    """The table of docs/methods.md. Each row has that many waves."""
    yield f"| Peak | Weekends | Of {runs} waves, with no ratio | Ratios shown | Wrong |"
    yield "| --- " * 5 + "|"
    for size in SIZES:
        waves = [random_wave(size, FIRST_SEED + run) for run in range(runs)]
        for weekends in (False, True):
            factors = [misses(wave, weekends) for wave in waves]
            shown = np.concatenate(factors)
            wrong = np.count_nonzero(shown > WRONG)
            yield (
                f"| {size:,} | {'yes' if weekends else 'no'} | {factors.count([])} "
                f"| {shown.size:,} | {wrong} ({wrong / max(shown.size, 1):.1%}) |"
            )
