"""b/c over a few long stretches of the rows, where the counts bear it. docs/methods.md says how."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.model import Trajectory
from sirpaper_outbreak._identities import Changes
from sirpaper_outbreak._reading._counts import Counts

MOST_STRETCHES = 8
FEWEST_REMOVED = 100  # people; with 50, chance made over 1% of the ratios wrong
WEEK = 7  # days

GIVE_C = (
    "recoveries are often declared late, so for b/c over stretches of time give c in place of the "
    "removed: c is 1 divided by the time for which a case infects others, {}"
)
IN_DAYS, IN_THE_FILES_UNIT = "such as 1/7 for seven days", "in the unit of the file's times"
NO_STEP = "there are no stretches, since no step has a ratio"
NO_WEEK = (
    "there are no stretches, since each is whole weeks, and the last row's weekday comes only once "
    "among the rows with rates. Add rows, or set last to a weekday that comes twice"
)
TOO_FEW = f"too few cases, since c removes under {FEWEST_REMOVED} people in it"
NO_RATES = "a step in it has no rates, as after a gap or where the active reach 0"
NEGATIVE = "it comes out negative, as after a revision or with too small a c"


@dataclass(frozen=True)
class Stretch:
    """The steps from one row to a later one, with their b/c or else the reason against it."""

    first_row: int
    last_row: int
    ratio: float = np.nan
    why_no_ratio: str = ""


def of(counts: Counts, path: Trajectory, changes: Changes) -> tuple[list[Stretch], str]:
    """The stretches, or else none and why. The z of `path` are those whom c has removed."""
    if not counts.c:
        return [], GIVE_C.format(IN_DAYS if counts.dates else IN_THE_FILES_UNIT)
    if not changes.has_rates.any():
        return [], NO_STEP
    rows = _possible_ends(path.t, changes.has_rates, is_dated=bool(counts.dates))
    if len(rows) < 2:
        return [], NO_WEEK
    ends = _ends(rows, path.z)
    return [_judged(first, last, path.z, changes) for first, last in pairwise(ends)], ""


def _possible_ends(t: Array, has_rates: Any, is_dated: bool) -> Any:
    """The rows from the first step with rates to the last. Daily ones must share a weekday."""
    first_step, last_step = np.flatnonzero(has_rates)[[0, -1]]
    rows = np.arange(first_step, last_step + 2)
    two_gaps = t[2:] - t[:-2] if len(t) > 2 else 2 * np.diff(t)
    twice_a_week = np.median(two_gaps) <= WEEK
    if is_dated and twice_a_week:  # a weekend would move any other stretch
        return rows[(t[rows[-1]] - t[rows]) % WEEK == 0]
    return rows


def _ends(rows: Any, removed: Array) -> list[int]:
    """Cut these rows into equal parts. A part runs on through the next until it removes enough."""
    parts = min(MOST_STRETCHES, len(rows) - 1)
    first, *cuts, last = rows[np.linspace(0, len(rows) - 1, parts + 1).round().astype(int)].tolist()
    ends = [first]
    for cut in cuts:
        if removed[cut] - removed[ends[-1]] >= FEWEST_REMOVED:
            ends.append(cut)
    return [*ends, last]


def _judged(first: int, last: int, removed: Array, changes: Changes) -> Stretch:
    if removed[last] - removed[first] < FEWEST_REMOVED:
        return Stretch(first, last, why_no_ratio=TOO_FEW)
    if not changes.has_rates[first:last].all():
        return Stretch(first, last, why_no_ratio=NO_RATES)
    ratio = float(changes.pooled(first, last))
    if ratio < 0:
        return Stretch(first, last, why_no_ratio=NEGATIVE)
    return Stretch(first, last, ratio)
