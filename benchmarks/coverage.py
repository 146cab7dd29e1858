"""How often the fit's 95% interval for R0 holds the truth, on counts drawn from the model."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy import signal, stats

from sirpaper import DataWarning, Model, nsfd, outbreak

H = 0.05
FIRST_SEED = 1000  # lower seeds served to choose the method


@dataclass(frozen=True)
class Scene:
    model: Model
    population: float
    days: int


SCENES = {
    "school": Scene(Model(b=1.7, c=0.48, x0=762, y0=1), population=763, days=14),
    "city": Scene(Model(b=0.35, c=0.14, x0=499_990, y0=10), population=500_000, days=100),
    "contained wave": Scene(Model(b=0.36, c=0.15, x0=3_500, y0=20), population=2e6, days=55),
}
# The dispersion α, and the correlation of one day's error with the next.
NOISES = {
    "Poisson": (0, 0.0),
    "overdispersed": (0.05, 0.0),
    "streaks, 0.8": (0.05, 0.8),
    "streaks, 0.95": (0.05, 0.95),
}


def counts(scene: Scene, noise: str, seed: int) -> NDArray[np.float64]:
    mean = nsfd.solve(scene.model, H, np.arange(scene.days + 1) * round(1 / H)).y
    return np.minimum(noisy(mean, noise, seed), scene.population)


def noisy(mean: NDArray[np.float64], noise: str, seed: int) -> NDArray[np.float64]:
    """Daily counts with the variance μ + αμ². Correlated normals set their quantiles."""
    dispersion, rho = NOISES[noise]
    fresh = np.random.default_rng(seed).normal(size=mean.size)
    fresh[1:] *= np.sqrt(1 - rho**2)
    quantiles = stats.norm.cdf(signal.lfilter([1], [1, -rho], fresh))
    if dispersion:
        drawn = stats.nbinom.ppf(quantiles, 1 / dispersion, 1 / (1 + dispersion * mean))
    else:
        drawn = stats.poisson.ppf(quantiles, mean)
    return np.asarray(drawn)


def measure(scene: Scene, noise: str, y0_given: bool, runs: int) -> tuple[float, float, int]:
    """The coverage, the median of high/low, and how many runs give no interval to count."""
    y0 = float(scene.model.y0) if y0_given else None
    # With y0 given, the fit takes everyone else for susceptible.
    population = float(scene.model.population) if y0_given else scene.population
    held, factors = [], []
    for seed in range(FIRST_SEED, FIRST_SEED + runs):
        y = counts(scene, noise, seed)
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            fit = outbreak.fit(np.arange(y.size), y, population, y0, H)
        low, high = fit.intervals["r0"]
        factors.append(high / low if fit.identified else np.inf)
        if fit.identified:
            held.append(low <= float(scene.model.r0) <= high)
    return float(np.mean(held)), float(np.median(factors)), runs - len(held)


def lines(runs: int = 200) -> Iterator[str]:
    """The table of docs/methods.md."""
    yield f"| Outbreak | y0 | {' | '.join(NOISES)} |"
    yield "| --- " * (2 + len(NOISES)) + "|"
    for y0_given, (name, scene) in product((False, True), SCENES.items()):
        cells = [name, "given" if y0_given else "fitted"]
        for noise in NOISES:
            coverage, factor, silent = measure(scene, noise, y0_given, runs)
            cells.append(f"{coverage:.1%}, ×{factor:.2f}" + (f" ({silent})" if silent else ""))
        yield f"| {' | '.join(cells)} |"
