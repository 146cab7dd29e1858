"""The result of a fit, and how it prints."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sirpaper import lesson
from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting import _likelihood, _wave

STREAKY = 0.8  # a correlation from which the intervals can fall short
NOT_DETERMINED = "b, c and R0 are not determined"


@dataclass(frozen=True, repr=False)
class Fit:
    """The best model at step h. docs/library.md describes each attribute."""

    model: Model
    h: float
    intervals: dict[str, tuple[float, float]]
    correlation: float  # of one residual with the next
    identified: bool
    dispersion: float | None = None  # None for a fit by least squares
    capped: bool = False  # the wave's size is all that the population allows
    sse: float = math.nan
    explained: float = math.nan
    growth_rate: float = math.nan
    one_way: bool = False  # the counts only grow or only decay
    withheld: str = ""  # why the rates must not be quoted, and what to give

    @property
    def continuous(self) -> Model:
        """The model with the rates ln(1 + bh)/h and ln(1 + ch)/h, as eq. (1) would have them."""
        return _wave.with_continuous_rates(self.model, self.h)

    def infected(self, t: ArrayLike) -> Array:
        """The fitted y at any times, multiples of h or not."""
        values: Array = _wave.infected(self.model, self.h, checks.array("t", t))
        return values

    def residuals(self, y: ArrayLike, curve: ArrayLike) -> Array:
        """The misses of any curve as this fit weighs them: it minimises their sum of squares."""
        counts, mean = np.asarray(y, float), np.asarray(curve, float)
        if self.dispersion is None:
            return np.asarray(counts - mean)
        return _likelihood.deviance_residuals(counts, np.maximum(mean, 1e-130), self.dispersion)

    def __repr__(self) -> str:
        quality = f"sum of squares = {self.sse:.5g} at h = {self.h:g}"
        if self.withheld:
            growth = f"growth rate = {self.growth_rate:.3g}\n" if self.one_way else ""
            return f"{growth}{NOT_DETERMINED}: {self.withheld}.\n{quality}"
        lines = [
            _with_interval(name.replace("r0", "R0"), getattr(self.model, name), *interval)
            for name, interval in self.intervals.items()
        ]
        if self.correlation >= STREAKY:
            lines.append(
                "(the residuals run in streaks: the intervals are widened for that, "
                "but can still fall short of 95%)"
            )
        if self.dispersion is not None:
            x0, y0 = lesson.people(float(f"{self.model.x0:.3g}")), lesson.people(self.model.y0, 3)
            size = "all that the population allows" if self.capped else x0
            lines.append(f"size of the wave x0 = {size}, from y0 = {y0}")
        mapped = self.continuous
        lines.append(
            f"as continuous rates: b = {mapped.b:.3g}, c = {mapped.c:.3g}, R0 = {mapped.r0:.3g}"
        )
        return "\n".join([*lines, f"{quality}; {self.explained:.1%} of the variance is explained"])


def _with_interval(name: str, estimate: float, low: float, high: float) -> str:
    """All three to the same digits, so that rounding keeps their order."""
    needed = 2 - math.floor(math.log10((high - low) / estimate + 1e-9))
    digits = min(max(needed, 3), 6)
    return f"{name} = {estimate:.{digits}g}, 95% interval {low:.{digits}g} to {high:.{digits}g}"
