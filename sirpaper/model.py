"""The rates and the start that define an epidemic, and the states it passes through."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array, Number


class DataWarning(UserWarning):
    """The result stands, but something in the counts needs the user's attention."""


@dataclass(frozen=True, eq=False, init=False)
class Model:
    """The rates and the start of an epidemic. It is checked once, and cannot change.

    Parameters
    ----------
    b, c : float, Fraction or array
        The infection rate and the removal rate, per unit of time. Arrays describe a sweep.
    x0, y0, z0 : float or Fraction
        The susceptible, infected and removed at t = 0, in shares or in head counts.

    Examples
    --------
    >>> model = Model(b=0.3, c=0.6, x0=800, y0=200)
    >>> model.r0, model.population
    (0.5, 1000)
    """

    b: Number | Array
    c: Number | Array
    x0: Number
    y0: Number
    z0: Number = 0

    def __init__(
        self,
        b: Number | Sequence[Number] | Array,
        c: Number | Sequence[Number] | Array,
        x0: Number,
        y0: Number,
        z0: Number = 0,
    ) -> None:
        for name, rate in (("b", b), ("c", c)):
            object.__setattr__(self, name, checks.number_or_array(name, rate))
        for name, size in (("x0", x0), ("y0", y0), ("z0", z0)):
            object.__setattr__(self, name, checks.number(name, size))
        checks.fits_in_memory(b=checks.shape(self.b), c=checks.shape(self.c))
        if self.population == 0:
            raise ValueError("the population is empty: x0, y0 and z0 are all 0")

    @property
    def population(self) -> Number:
        """N = x0 + y0 + z0."""
        return self.x0 + self.y0 + self.z0

    @property
    def r0(self) -> Number | Array:
        """R0 = b/c: 0 if nobody infects, else infinite if nobody recovers."""
        b, c = self.b, self.c
        if not isinstance(b, np.ndarray) and not isinstance(c, np.ndarray) and c > 0:
            return b / c
        b, c = np.asarray(b, float), np.asarray(c, float)
        with np.errstate(all="ignore"):
            ratio = np.where(b == 0, 0.0, b / c)
        return ratio if ratio.ndim else _Single(ratio)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and all(
            np.array_equal(value, getattr(other, name)) for name, value in vars(self).items()
        )

    def __hash__(self) -> int:
        return hash((self.x0, self.y0, self.z0))


class _Single(np.float64):
    """NumPy's scalar, with all its methods, which prints as a plain number."""

    def __repr__(self) -> str:
        return repr(float(self))


class _Result:
    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.float64):
                object.__setattr__(self, name, _Single(value))


@dataclass(frozen=True)
class State(_Result):
    """Susceptible x, infected y and removed z at one time t; in a sweep, an array of each.

    Examples
    --------
    >>> from sirpaper import nsfd
    >>> nsfd.limit(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.05)
    State(t=inf, x=0.0, y=0.0, z=1.0)
    """

    t: float | Array
    x: float | Array
    y: float | Array
    z: float | Array


@dataclass(frozen=True)
class Trajectory(_Result):
    """Susceptible x, infected y and removed z at the times t: arrays of one shape.

    A single time gives NumPy scalars, and exact stepping gives arrays of Fractions.

    Examples
    --------
    >>> from sirpaper import nsfd
    >>> nsfd.solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=0.5, n=range(3)).t
    array([0. , 0.5, 1. ])
    """

    t: Array
    x: Array
    y: Array
    z: Array
