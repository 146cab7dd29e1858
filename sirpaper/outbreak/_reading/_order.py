"""What the order of a file's rows says against its times, before sorting hides it."""

from bisect import bisect
from collections.abc import Sequence

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.outbreak._reading._cells import Cell, listed, quoted

FEW = 0.2  # of the rows
FAR = 5  # usual gaps


def doubts(t: Array, cells: Sequence[Cell], dated: bool) -> list[str]:
    order = np.argsort(t, kind="stable")
    gaps = np.diff(t[order])
    if not gaps.size:
        return []
    usual = float(np.median(gaps))
    # Rows may run either way. One step goes against the rest where a new year begins.
    rising = t * np.sign(np.sign(np.diff(t)).sum())
    against = np.flatnonzero(np.diff(rising) < 0)
    strays = _strays(rising, FAR * usual) if against.size and usual else []

    in_the_middle = bool(strays) and strays[0] > 0 and strays[-1] < len(t) - 1
    if len(t) > 3 and against.size == 1 and not in_the_middle:
        at = int(against[0])
        again = f"the times start again at {cells[at + 1].text!r} in row {cells[at + 1].row}"
        if not dated:
            return [
                f"{again}, and are sorted. If they are weeks or days of a calendar, name the "
                "year's column in time too, as in year,week"
            ]
        if not strays and 300 < abs(t[at + 1] - t[at]) < 366:  # a season under one year's number
            return [f"{again}, and are sorted. If a new year begins there, correct the years"]
    if moved := [cells[at] for at in strays]:
        return [
            f"the times are in order but for {quoted([cell.text for cell in moved], most=10)} in "
            f"{listed(moved)}, which sorting carries far away. Is one mistyped?"
        ]
    if gaps.max() > 100 * usual > 0:
        before, after = (cells[order[gaps.argmax() + side]] for side in (0, 1))
        return [f"the times jump from {before.text!r} to {after.text!r}. Is one mistyped?"]
    return []


def _strays(t: Array, far: float) -> list[int]:
    """The rows out of order that lie far from where they stand, if only a few are out of order."""
    kept = _longest_rising(t.tolist())
    others = sorted(set(range(len(t))) - set(kept))
    if len(others) > max(1, FEW * len(t)):
        return []
    strays = []
    for at in others:
        place = bisect(kept, at)
        neighbours = kept[max(place - 1, 0) : place + 1]
        if abs(t[neighbours] - t[at]).min() > far:
            strays.append(at)
    return strays


def _longest_rising(t: list[float]) -> list[int]:
    """The places of a longest subsequence that never falls, by patience sorting."""
    ends: list[int] = []  # for each length, where the subsequence with the lowest end stops
    previous: list[int] = []
    for at, time in enumerate(t):
        length = bisect(ends, time, key=t.__getitem__)
        previous.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [at]
    places = [ends[-1]]
    while previous[places[-1]] >= 0:
        places.append(previous[places[-1]])
    return places[::-1]
