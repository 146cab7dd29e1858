"""b/c by the two identities of eq. (1), for one step or many. docs/methods.md states them.

Either identity makes b/c a quotient of two changes, and changes add up from step to step. So
several steps are pooled by adding up each of the two, and a step can be left out of the sums.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sirpaper._numerics import logs
from sirpaper._numerics.checks import Array
from sirpaper.model import Trajectory

ROUNDING = 1e-9  # a sum this small, against its terms, is what a revision leaves of 0


@dataclass(frozen=True)
class Changes:
    """For each step, what infection and removal did. Their quotient is b/c."""

    by_infection: Array
    by_removal: Array
    has_rates: Any  # False for a step that no ratio may use

    @logs.quiet
    def ratio(self) -> Array:
        """b/c in each step. It is not finite if the step removes nobody."""
        return np.where(self.has_rates, self.by_infection / self.by_removal, np.nan)

    @logs.quiet
    def pooled(self, first: Any, end: Any) -> Any:
        """b/c over those steps from `first` up to, but not including, `end` that have rates."""
        return self._sum(self.by_infection, first, end) / self._sum(self.by_removal, first, end)

    def _sum(self, changes: Array, first: Any, end: Any) -> Any:
        used = np.where(self.has_rates, changes, 0)
        so_far, sizes_so_far = np.cumsum([0, *used]), np.cumsum([0, *abs(used)])
        total, size = so_far[end] - so_far[first], sizes_so_far[end] - sizes_so_far[first]
        return np.where(abs(total) <= ROUNDING * size, 0, total)


@logs.quiet
def from_removed(path: Trajectory, is_sound: Any) -> Changes:
    """b/c = Δln x / Δln(x + y)."""
    is_sound = is_sound & (path.y[:-1] != 0)  # or there is nobody to remove
    # Written as losses, so that new cases with no removal give +inf, and not −inf.
    return _changes(np.diff(-np.log(path.x)), np.diff(-np.log(path.x + path.y)), is_sound)


@logs.quiet
def from_c(path: Trajectory, c: float, has_no_cases: Any, is_sound: Any) -> Changes:
    """b − c = Δln(y/x)/Δt, so that b/c = (Δln(y/x) + cΔt)/(cΔt)."""
    by_removal = c * np.diff(path.t)
    by_infection = np.diff(np.log(path.y / path.x)) + by_removal
    by_infection[has_no_cases & (path.x[1:] > 0)] = 0  # b is 0, however few are left infected
    return _changes(by_infection, by_removal, is_sound)


def _changes(by_infection: Array, by_removal: Array, is_sound: Any) -> Changes:
    is_finite = np.isfinite(by_infection + by_removal)  # not once a group has reached 0
    return Changes(by_infection, by_removal, has_rates=is_sound & is_finite)
