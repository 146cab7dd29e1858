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
    """The best model at the step h. Printing it shows only the numbers that may be quoted.

    Attributes
    ----------
    model : Model
        The rates and the start. If y0 was fitted, so was x0, the size of the wave.
    h : float
        The step that the rates belong to.
    withheld : str
        Why the rates must not be quoted for real counts, and what to give. Empty if they may be.
    intervals : dict
        The 95% intervals of "b", "c" and "r0", or (0, inf) if the fit is not identified.
    identified : bool
        False if the counts do not tell b from c, or if something contradicts the fit.
    growth_rate : float
        The exponential rate per unit of t. It is nan if something contradicts the fit.
    one_way : bool
        True if the counts only grow or only decay. If the rates are withheld, quote the growth
        rate only then.
    sse : float
        The sum of the squared differences between the counts and the curve, with no weights.
    explained : float
        The share of the counts' variance that the curve explains.
    dispersion : float or None
        The α in the counts' variance μ + αμ². None if y0 was given, as the fit is then by least
        squares.
    correlation : float
        The likeliest correlation of one residual with the next.
    capped : bool
        True if the wave's size is all that the population allows.

    Examples
    --------
    >>> from sirpaper import outbreak
    >>> days, in_bed = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    >>> school = outbreak.fit(days, in_bed, population=763, y0=1)
    >>> school.withheld, [round(end, 1) for end in school.intervals["r0"]]
    ('', [1.8, 7.0])
    """

    model: Model
    h: float
    intervals: dict[str, tuple[float, float]]
    correlation: float
    identified: bool
    dispersion: float | None = None
    capped: bool = False
    sse: float = math.nan
    explained: float = math.nan
    growth_rate: float = math.nan
    one_way: bool = False
    withheld: str = ""

    @property
    def continuous(self) -> Model:
        """The model with the rates ln(1 + bh)/h and ln(1 + ch)/h, as eq. (1) would have them."""
        return _wave.with_continuous_rates(self.model, self.h)

    def infected(self, t: ArrayLike) -> Array:
        """The fitted y at any times, multiples of h or not."""
        values: Array = _wave.infected(self.model, self.h, checks.array("t", t))
        return values

    def residuals(self, y: ArrayLike, curve: ArrayLike) -> Array:
        """The misses of any curve as this fit weighs them: it minimises their sum of squares.

        If y0 was given, they are y − curve. If it was fitted, they are the likelihood's deviance
        residuals, which allow for more noise in a larger count.
        """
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
