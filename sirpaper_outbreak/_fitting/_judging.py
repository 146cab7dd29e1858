"""From an estimate to a `Fit`: its growth rate, and any reason to withhold its rates.

There are three kinds of reason, and the first that applies is given:

1. The counts *contradict* the model. Then not even the growth rate holds.
2. The counts leave b and c *undetermined*.
3. The fit is good, but *unconfirmed*, as the group is not closed, or as the fit without y0 does not
   bear out the one with it. Its intervals are kept.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._fitting import _doubts, _least_squares, _wave
from sirpaper_outbreak._fitting._estimate import Estimate
from sirpaper_outbreak._fitting._result import Fit

CLEARLY_BETTER = 10  # times smaller a sum of squares than a plain exponential's
A_RISE = 2  # times the start; counts that stay below that may have risen by chance
UNBOUNDED = (0.0, math.inf)
LEAVE_Y0_OUT = ". With y0 given, the wave must reach everyone: if it does not, leave y0 out"
USE_THE_RATIOS = ". The ratios b/c from a c that you know need no fit: see outbreak.rates"
GIVE_C = ". Give a c that you know, for the ratios b/c, which need no fit"
AGREEING = 1.15  # the factor within which the R0 with y0 and the one without must lie


@dataclass(frozen=True, kw_only=True)
class _Exponential:
    """The best y0·exp(rate·t), which the model's wave has to beat."""

    y0: float
    rate: float
    curve: Array
    is_enough: bool  # the wave does not fit clearly better


def judged(t: Array, y: Array, found: Estimate, room: float, second_c: float | None) -> Fit:
    """The fit, with intervals only if they mean something.

    `room` is the population less z0. `second_c` is a c that the user or the removed give.
    """
    wave = _wave.infected(found.model, found.h, t)
    sse = float(np.sum((wave - y) ** 2))
    plain = _best_exponential(t, y, found, wave, sse)

    only_decay = bool(plain.is_enough and y[-1] < plain.y0 and y.max() < A_RISE * plain.y0)
    undetermined = _doubts.undetermined(y, plain.y0, only_decay, found.at_a_bound, found.intervals)
    # Counts that go only one way, up or down, still have a growth rate.
    one_way = bool(undetermined) and (only_decay or _doubts.only_grow(y, wave))
    growth_rate, growth_curve = _growth(found, wave, plain, is_determined=not undetermined)

    if one_way:  # only the growth rate would be shown, so judge the curve that it comes from
        contradiction = _doubts.misfit(y, growth_curve)
    else:
        contradiction = _doubts.long_ends(t, y) or _doubts.misfit(y, wave)
    if second_c and not (contradiction or undetermined):
        _, highest_c = found.intervals["c"]
        contradiction = _doubts.disagreement(second_c, float(found.model.c), highest_c, found.h)
    identified = not (contradiction or undetermined)

    reason = contradiction or undetermined
    if not (reason or found.y0_was_given):  # with y0, every wave reaches all: see `held_against`
        reason = _doubts.not_closed(found.model, found.h, room)
    return Fit(
        model=found.model,
        h=found.h,
        intervals=found.intervals if identified else dict.fromkeys(found.intervals, UNBOUNDED),
        correlation=found.correlation,
        identified=identified,
        dispersion=found.dispersion,
        capped=found.capped,
        sse=sse,
        explained=1 - sse / (float(np.sum((y - y.mean()) ** 2)) or math.nan),
        growth_rate=math.nan if contradiction else growth_rate,
        one_way=one_way and not contradiction,
        withheld=_with_advice(reason, found, second_c),
    )


def held_against(with_y0: Fit, without_y0: Fit | None) -> Fit:
    """A known y0 does not show that the group is closed, so the fit without it must agree.

    `without_y0` is None if the counts are too few for it.
    """
    if without_y0 is None:
        reason = "needs five counts from the first above 0. Add more rows"
    elif without_y0.withheld:
        reason = f"gives no rates, since {without_y0.withheld}"
    elif _factor_between(with_y0, without_y0) > AGREEING:
        reason = "gives another R0. Check that y0 belongs to t = 0, and add any earlier rows"
    else:
        return with_y0
    rule = "they are shown only if a second fit, without y0, agrees"
    return replace(with_y0, withheld=f"{rule}. That fit {reason}")


def _factor_between(*fits: Fit) -> float:
    """The continuous R0 are compared, since the fits may have chosen different steps."""
    r0s = [float(fit.continuous.r0) for fit in fits]
    return max(r0s) / min(r0s)


def _best_exponential(t: Array, y: Array, found: Estimate, wave: Array, sse: float) -> _Exponential:
    if found.y0_was_given:
        origin, y0 = 0.0, float(found.model.y0)
    else:  # a fitted y0 means nothing where it lies before the first count
        origin, y0 = t[0], max(wave[0], 1e-9 * y.max())
    rate, own_sse = _least_squares.best_exponential(t - origin, y, y0)
    rounding = 1e-10 * float(y @ y)
    return _Exponential(
        y0=y0,
        rate=rate,
        curve=y0 * np.exp(rate * (t - origin)),
        is_enough=own_sse < CLEARLY_BETTER * sse + rounding,
    )


def _growth(
    found: Estimate, wave: Array, plain: _Exponential, is_determined: bool
) -> tuple[float, Array]:
    """The exponential growth rate, and the curve that it is taken from."""
    never_rises = wave.argmax() == 0  # then the wave does not show b − c
    if not is_determined and (plain.is_enough or never_rises):
        return plain.rate, plain.curve
    rates = _wave.with_continuous_rates(found.model, found.h)
    return float(rates.b) - float(rates.c), wave


def _with_advice(reason: str, found: Estimate, second_c: float | None) -> str:
    if reason and found.y0_was_given:
        reason += LEAVE_Y0_OUT
    if reason:
        reason += USE_THE_RATIOS if second_c else GIVE_C
    return reason
