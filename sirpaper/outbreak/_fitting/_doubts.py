"""What should make a researcher distrust a fit, in words."""

import math

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.model import Model

FALLEN = 0.8  # of their maximum: counts that end above this have not shown their peak
WIDEST = math.log(3)  # an interval that reaches further than a factor of 3 says nothing
FEWEST_TO_FIT_Y0 = 5  # counts


def on_fixed_start(t: Array, y: Array, y0: float) -> str:
    """What to add to a doubt about a fit whose y0 was not fitted. It may not be the user's."""
    if np.unique(t).size >= FEWEST_TO_FIT_Y0:
        return ". With y0 given, the wave must reach the whole population: try leaving y0 out"
    start = "The first count" if t[0] == 0 and y[0] == y0 else "The given y0"
    return (
        f". {start} was taken as exact, so the wave must reach the whole population. "
        "At least five counts are needed to fit it"
    )


def undetermined(y: Array, y0: float, exponential: bool, at_bound: bool, widths: Array) -> str:
    """Why the counts do not tell b from c, if they do not."""
    if at_bound and not exponential:
        return (
            "the search for the rates ran into its own limit, so R0 is not determined. See that "
            "the counts rise and fall, that t starts near 0, and that h is short beside the wave"
        )
    if exponential and y[-1] < y0 and y.max() < 2 * y0:
        return (
            "the counts show little but exponential decay. That fixes only the rate of decay, "
            "not b and c apart, so R0 is not determined"
        )
    if y.max() > y0 and not ((y[-2:] < y.max()).all() and y[-1] < FALLEN * y.max()):
        return (
            "the counts have not clearly passed their peak. The growth phase alone fixes only "
            "the growth rate, not b and c apart, so R0 is not determined"
        )
    if at_bound or not (widths <= WIDEST).all():
        return (
            "very different b and c fit these counts about equally well, so R0 is not "
            "determined; at best they fix the growth rate"
        )
    return ""


def about_counts(y: Array, has_removed: bool) -> list[str]:
    changes = np.diff(y)
    if -changes[changes < 0].sum() < 0.05 * changes[changes > 0].sum():
        if has_removed:
            return [
                "the counts hardly ever fall. Unless the wave is still growing, the removed lag "
                "far behind the cases, or were not taken off them. See that the removed hold "
                "everyone who has recovered or died"
            ]
        return [
            "the counts hardly ever fall. Make sure that they are not a running total; if they "
            "are and counting is 'active', set counting to 'total'"
        ]
    if np.count_nonzero(np.trim_zeros(y[: y.argmax()], "f") == 0) > 2:
        return ["the counts return to 0 before the peak. Set first to where the wave begins"]
    if _levels_off(y[y.argmax() :]):
        return [
            "the counts end on a long, low tail that no longer falls. It drags c down and R0 up: "
            "set last to where the wave ends"
        ]
    return []


def _levels_off(fall: Array) -> bool:
    """Below a tenth of its peak, the model's curve goes on falling as it did on the way there."""
    reached = int(np.argmax(fall < fall[0] / 10))
    tail = fall[reached:]
    if not reached or tail.size < max(0.75 * reached, 6):
        return False
    _, middle, end = (part.mean() for part in np.array_split(tail, 3))
    return bool(end > 0.7 * middle and np.count_nonzero(tail) > 0.75 * tail.size)


def about_quality(explained: float, identified: bool, on_start: str) -> list[str]:
    """`on_start` is from `on_fixed_start`, or empty if y0 was fitted."""
    if identified and not on_start and 0.5 <= explained < 0.8:
        return [
            f"the fit explains only {explained:.0%} of the counts' variance. If they hold more "
            "than one wave, pick one with first and last"
        ]
    if explained >= 0.5:
        return []
    what, quoted = "even the best fit", "its rates and their intervals mean"
    if not identified:
        what, quoted = "the curve behind the growth rate", "that rate means"
    return [f"{what} misses over half of the counts' variance, so {quoted} little{on_start}"]


def about_rates(model: Model, continuous: Model, h: float, removal_rate: float | None) -> list[str]:
    doubts = []
    if removal_rate and not 1 / 2 <= model.c / removal_rate <= 2:
        doubts.append(
            f"the fitted c is {model.c:.2g}, but the removed give {removal_rate:.2g}, so do not "
            "trust c or R0. See that the removed are kept up, and that last takes in the fall"
        )
    if not 1 / 1.25 <= float(model.r0) / float(continuous.r0) <= 1.25:
        better = 10 ** math.floor(math.log10(0.1 / max(float(continuous.b), float(continuous.c))))
        doubts.append(
            f"h = {h:g} is too long for these rates: the scheme's R0 is {model.r0:.3g}, and the "
            f"continuous one {continuous.r0:.3g}. Set h to {better:g}"
        )
    return doubts


def about_removal(t: Array, continuous_c: float, on_start: str) -> list[str]:
    if continuous_c * np.median(np.diff(np.unique(t))) <= 2:
        return []
    return [
        "c is implausible: people would be infectious for less than half the time between counts"
        + on_start
    ]
