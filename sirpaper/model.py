"""The rates and the start that define an epidemic, and the states it passes through."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sirpaper import _checks


class DataWarning(UserWarning):
    """The result stands, but something in the counts needs the user's attention."""


@dataclass(frozen=True, eq=False)
class Model:
    """Infection rate b, removal rate c, and the susceptible, infected and removed at t = 0.

    The start is in shares or in head counts. Arrays for b and c describe a sweep.
    """

    b: Any
    c: Any
    x0: Any
    y0: Any
    z0: Any = 0

    def __post_init__(self) -> None:
        for name in ("b", "c", "x0", "y0", "z0"):
            value = getattr(self, name)
            several = isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0
            if several and name in ("b", "c"):
                value = _checks.array(name, value)
                value.flags.writeable = False
            else:
                value = _checks.number(name, value)
            object.__setattr__(self, name, value)
        _checks.fits_in_memory(b=np.shape(self.b), c=np.shape(self.c))
        if self.population == 0:
            raise ValueError("the population is empty: x0, y0 and z0 are all 0")

    @property
    def population(self) -> Any:
        """N = x0 + y0 + z0."""
        return self.x0 + self.y0 + self.z0

    @property
    def r0(self) -> Any:
        """R0 = b/c: 0 if nobody infects, else infinite if nobody recovers."""
        if np.ndim(self.b) == np.ndim(self.c) == 0 and self.c > 0:
            return self.b / self.c
        b, c = np.asarray(self.b, float), np.asarray(self.c, float)
        with np.errstate(all="ignore"):
            return np.where(b == 0, 0.0, b / c)[()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and all(
            np.array_equal(value, getattr(other, name)) for name, value in vars(self).items()
        )

    def __hash__(self) -> int:
        return hash((self.x0, self.y0, self.z0, *np.ravel(self.b)[:1], *np.ravel(self.c)[:1]))


@dataclass(frozen=True)
class State:
    """Susceptible x, infected y and removed z at one time t; in a sweep, an array of each."""

    t: Any
    x: Any
    y: Any
    z: Any


@dataclass(frozen=True)
class Trajectory:
    """Susceptible x, infected y and removed z at the times t, all of one shape."""

    t: Any
    x: Any
    y: Any
    z: Any
