"""Why a fit's rates must be withheld, and what to give instead. Each reason is empty if none."""

import math
from typing import Any

import numpy as np

from sirpaper import nsfd
from sirpaper._numerics.checks import Array
from sirpaper.model import Model

FALLEN = 0.8  # of their maximum: counts that end above this have not shown their peak
WIDEST = 3  # an interval that reaches further than this factor says nothing
SLACK = 1.1  # by which the interval of c is widened for a second c
FURTHEST = 4 / 3  # a lockdown widens the interval itself, so no further c agrees, whatever that is
NEARLY_ALL = 3 / 4  # of the population: a fitted wave that reaches so many shows a closed group
USUAL_CAUSES = "The usual ones are a change such as a lockdown, and herd immunity"


def only_grow(y: Array, curve: Array) -> bool:
    """One count after the largest may be a little lower by chance."""
    return bool(curve[-1] == curve.max() or (y[-2:].max() == y.max() and y[-1] > FALLEN * y.max()))


def undetermined(y: Array, y0: float, only_decay: bool, at_a_bound: bool, intervals: Any) -> str:
    """The counts do not tell b from c."""
    if only_decay:
        return "the counts show little but exponential decay. Add the rows in which they rose"
    if y.max() > y0 and not ((y[-2:] < y.max()).all() and y[-1] < FALLEN * y.max()):
        return "the counts have not clearly passed their peak. Add later rows, in which they fall"
    if at_a_bound or not all(high <= WIDEST**2 * low for low, high in intervals.values()):
        return "very different b and c fit these counts about equally well. Add more of the wave"
    return ""


def misfit(y: Array, curve: Array) -> str:
    """The curve explains too little. Mere noise is no fault, but misses that run in streaks are."""
    misses, variation = y - curve, float(np.sum((y - y.mean()) ** 2))
    unexplained, in_streaks = misses @ misses, misses[1:] @ misses[:-1]
    if unexplained <= variation * (0.2 if in_streaks > unexplained / 2 else 0.5):
        return ""
    explained = max(1 - unexplained / variation, 0) if variation else 0
    return (
        f"the curve explains only {explained:.0%} of the counts' variance. If they hold more than "
        "one wave, pick one with first and last"
    )


def long_ends(t: Array, y: Array) -> str:
    """The counts linger after their wave, or before it, as the model's never do."""
    peak = int(y.argmax())
    if peak == 0:  # a decay that starts with many infected slows down by itself
        return ""
    for side, what, remedy in (
        (np.s_[peak:], "go on in a long tail or another wave", "last"),
        (np.s_[peak::-1], "begin long before their wave", "first"),
    ):
        if (end := _lingering(t[side], y[side])) is not None:
            when = f"about {end - t[0]:g} units of time after the first count"
            return f"the counts {what}. Set {remedy} to {when}"
    return ""


def _lingering(t: Array, y: Array) -> float | None:
    """Where counts that start at their peak have lost nine tenths, if they then fall too slowly.

    The model's wave loses each further nine tenths at least as fast as the first.
    """
    is_low = np.convolve(y < y[0] / 10, [1, 1, 1])[2:] == 3  # here, and in the next two rows
    if not is_low.any():
        return None
    low = int(is_low.argmax())
    most = 2 * y[0] * 0.1 ** (0.8 * (t[low:] - t[0]) / (t[low] - t[0]))  # with room for noise
    from_the_end = np.cumsum((y[low:] - most)[::-1])
    by_chance = 10 if (y == y.round()).all() else y[0] / 100
    return float(t[low]) if from_the_end.max() > by_chance else None


def disagreement(second_c: float, c: float, high: float, h: float) -> str:
    """A second c may be meant as the scheme's rate, or as the continuous one."""
    factor = min(SLACK * high / c, FURTHEST)
    if math.log1p(c * h) / h / factor <= second_c <= c * factor:
        return ""
    return (
        f"the wave falls {'faster' if second_c < c else 'more slowly'} than it would with the c "
        "that you or the removed give. Either that c is wrong, or the wave "
        f"ended for a reason that the model does not have. {USUAL_CAUSES}"
    )


def not_closed(model: Model, h: float, room: float) -> str:
    """The fall gives c only if the wave ran out of people to infect."""
    reached = float(model.x0 + model.y0) - nsfd.limit(model, h).x
    if reached >= NEARLY_ALL * room:
        return ""
    return (
        "with R0 > 1 this model infects everyone, but the fitted curve is too small for that, so "
        f"the wave may have ended for a reason that the model does not have. {USUAL_CAUSES}. If it "
        "ran through a closed group, such as a school, the population must be that group's size"
    )
