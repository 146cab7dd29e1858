"""What should make a researcher distrust the counts as they were read, in words."""

import re

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.outbreak._reading._cells import key, listed
from sirpaper.outbreak._reading._series import Series

NEW_CASES = re.compile(r"(?<![a-z])(new|daily|inciden|nuovi|nuev[oa]s|nov[oa]s|nouveaux|neue)")


def about_names(names: list[str], counting: str) -> list[str]:
    """The first name is that of the infected, and the others those of the removed."""
    suspects = names if counting == "active" else names[1:]
    return [
        f"the name {name!r} suggests new cases or removals, but the removed must be running "
        "totals, and new cases need counting set to 'new'"
        for name in suspects
        if NEW_CASES.search(key(name))
    ]


def about_removed(series: Series, z: Array) -> list[str]:
    known = np.flatnonzero(~np.isnan(z))
    falls = -np.diff(z[known])
    if not (falls > 0).any():
        return []
    before, at = known[falls.argmax() :][:2]
    times = f", the largest of {np.sum(falls > 0)} falls" if np.sum(falls > 0) > 1 else ""
    return [
        f"the removed fall from {z[before]:,.10g} to {z[at]:,.10g} at {series.time(at)}{times}. "
        f"They must be running totals: set last to {series.time(before)} if they stop there"
    ]


def about_cases(series: Series, new: Array, counting: str) -> list[str]:
    notes, gaps = [], np.diff(series.t)
    if revised := [series.rows[at][1] for at in np.flatnonzero(new < 0)]:
        notes.append(f"the cases are revised downward in {listed(revised)}, and kept so")
    if counting == "new" and np.median(gaps) == 1 < gaps.max():
        at = int(gaps.argmax())
        notes.append(
            f"{np.sum(gaps - 1):g} rows are missing, with the longest gap between "
            f"{series.time(at)} and {series.time(at + 1)}. Add them, unless the next row holds "
            "their new cases"
        )
    return notes


def about_start(series: Series, new: Array) -> list[str]:
    """Rebuilt counts know of nobody who was infected before the first row."""
    if new[0] <= max(10, min(new[1:].max() / 10, 20 * new[1:8].max())):
        return []
    return [
        f"the outbreak was already under way at {series.time(0)}, with {new[0]:,.10g} cases, so "
        "the rebuilt active and b/c start far off. Give earlier counts too, or the removed"
    ]
