"""The textbook SIR model, which divides by the whole population, fitted to the same counts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from sirpaper._numerics.checks import Array
from sirpaper.model import Model
from sirpaper_outbreak._fitting._fit import checked
from sirpaper_outbreak._fitting._result import Fit


@dataclass(frozen=True)
class Textbook:
    """The textbook SIR model's best fit.

    Attributes
    ----------
    model : Model
        Its rates, and the start.
    sse : float
        Its sum of squares, to hold against `Fit.sse`.
    final_size : float
        How many it infects in the end.

    Examples
    --------
    >>> from sirpaper import outbreak
    >>> days, in_bed = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    >>> school = outbreak.fit(days, in_bed, population=763, y0=1)
    >>> bool(textbook(school, days, in_bed).sse < school.sse)
    True
    """

    model: Model
    sse: float
    final_size: float


def textbook(fit: Fit, t: ArrayLike, y: ArrayLike) -> Textbook | None:
    """Fit the textbook SIR model by least squares, or give None if its rates are far from ours.

    Parameters
    ----------
    fit : Fit
        A fit with a given y0.
    t, y : array
        The times and the counts that it was fitted to.

    Returns
    -------
    Textbook or None
        None if its best rates are not within a factor of about 150 of those in `fit`.

    Examples
    --------
    >>> from sirpaper import outbreak
    >>> days, in_bed = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    >>> rival = textbook(outbreak.fit(days, in_bed, population=763, y0=1), days, in_bed)
    >>> print(f"{rival.model.r0:.2f} {rival.final_size:.0f}")
    3.76 744
    """
    from scipy.optimize import least_squares

    if fit.dispersion is not None:
        raise ValueError("the textbook model needs a closed group: give the fit its y0")
    start = fit.model
    times, counts, _ = checked(t, y, float(start.population), float(start.y0), float(start.z0))

    def misses(log_rates: Array) -> Array:
        return _solve(start, np.exp(log_rates), times)[1] - counts

    guess = np.log(np.array([fit.continuous.b, fit.continuous.c], float))
    best = least_squares(misses, guess, "3-point", (guess - 5, guess + 5))
    if best.active_mask.any():
        return None
    b, c = np.exp(best.x)
    escaped = _solve(start, np.exp(best.x), 50 * times[-1:])[0][0]
    return Textbook(replace(start, b=b, c=c), 2 * best.cost, start.x0 + start.y0 - escaped)


def _solve(start: Model, rates: Array, t: Array) -> tuple[Array, Array]:
    """x and y at the times t."""
    from scipy.integrate import odeint

    (b, c), population = rates, float(start.population)

    def slopes(log_shares: Array, _: float) -> list[float]:
        x_share, y_share = np.exp(np.minimum(log_shares, 0))
        return [-b * y_share, b * x_share - c]

    first = np.log(np.array([start.x0, start.y0], float) / population)
    log_shares = odeint(slopes, first, [0, *t], rtol=1e-11, atol=1e-11, mxstep=10_000)[1:]
    x, y = population * np.exp(log_shares.T)
    return x, y
