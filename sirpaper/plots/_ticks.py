"""Ticks that can be read by themselves, with no offset or power of ten above their axis."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from sirpaper.lesson._text import MOST_DIGITS, SMALLEST_SHARE

COMMAS_FROM = 10_000  # a year gets no comma
LETTERS_ACROSS = 30  # what the labels of a panel's horizontal axis have room for
USUAL_LETTERS = 5  # matplotlib leaves room for labels up to this long


class _WholeTicks(ScalarFormatter):
    """Ticks such as 8,000,000 and 0.99996. It still obeys a user's ticklabel_format."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_powerlimits((-400, 400))  # beyond any float

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        usual = super().format_ticks(list(values))
        if self.get_offset() or len(values) < 2:
            return usual
        # The usual ticks will not do: they show anything below 1e-8 as 0.
        return [self.fix_minus(label) for label in _labels(np.asarray(values, float))]


def write_out(axis: Axis) -> None:
    """Give a linear axis of numbers whole ticks, and no more of them than it has room for."""
    if not isinstance(axis.get_major_formatter(), ScalarFormatter):
        return  # it is logarithmic, or its places have names
    ticks = _WholeTicks()
    axis.set_major_formatter(ticks)
    longest = max(map(len, ticks.format_ticks(list(axis.get_majorticklocs()))), default=0)
    locator = axis.get_major_locator()
    if axis is axis.axes.xaxis and longest > USUAL_LETTERS and isinstance(locator, MaxNLocator):
        locator.set_params(nbins=max(2, LETTERS_ACROSS // longest))


def _labels(values: np.ndarray) -> list[str]:
    noise = np.ptp(values) / 10_000
    values = np.where(abs(values) < noise, 0, values)
    largest = abs(values).max()
    if not SMALLEST_SHARE / 2 < largest < 10**MOST_DIGITS:  # these count no people
        return [f"{value:.{MOST_DIGITS}g}" for value in values]
    decimals = 0
    while abs(values.round(decimals) - values).max() > noise and decimals < 2 * MOST_DIGITS:
        decimals += 1
    comma = "," if largest >= COMMAS_FROM else ""
    return [f"{value:{comma}.{decimals}f}" for value in values]
