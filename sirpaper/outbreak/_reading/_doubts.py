"""What should make a researcher distrust the counts as they were read, in words."""

import re
from statistics import median_low

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.outbreak._reading._cells import key, listed, quoted
from sirpaper.outbreak._reading._series import Series

NEW_CASES = re.compile(r"(?<![a-z])(new|daily|inciden|nuovi|nuev[oa]s|nov[oa]s|nouveaux|neue)")
TOTALS = re.compile(r"[ck]umul|total|gesamt|(?<![a-z])cum")


def about_names(names: list[str], counting: str) -> list[str]:
    """The first name is that of the infected, and the others those of the removed."""
    suspects = names if counting == "active" else names[1:]
    return [
        f"the name {name!r} suggests new cases or removals, but the removed must be running "
        "totals, and new cases need counting set to 'new'"
        for name in suspects
        if NEW_CASES.search(key(name))
    ]


def about_slips(series: Series) -> list[str]:
    slipped = {row[1].row: row[1] for row in series.rows if row[1].row in series.unheaded}
    if not slipped:
        return []
    rows = listed([cell._replace(across=False) for cell in slipped.values()])
    numbers = quoted([series.unheaded[number] for number in slipped], most=10)
    return [
        f"the cells of {rows} may have slipped, as when 1,200 is split at its comma: a number "
        f"with no heading ({numbers}) follows the last column. Mend the cells, or give such "
        "numbers a heading"
    ]


def about_removed(series: Series, z: Array) -> list[str]:
    known = np.flatnonzero(~np.isnan(z))
    falls = -np.diff(z[known])
    if not (falls > 0).any():
        return []
    count, changes = np.sum(falls > 0), np.count_nonzero(falls)
    # Running totals fall seldom, or by little, apart from one drop where the reports stop.
    lesser_falls = falls[falls > 0].sum() - falls.max()
    if count >= changes / 4 and lesser_falls > z[known].max() / 10:
        return [
            f"the removed fall {count} times, so they look like daily counts. They must be "
            "running totals: add them up first, so that each row has all the removed so far"
        ]
    before, at = known[falls.argmax() :][:2]
    times = f", the largest of {count} falls" if count > 1 else ""
    return [
        f"the removed fall from {z[before]:,.10g} to {z[at]:,.10g} at {series.label(at)}{times}. "
        f"They must be running totals: set last to {series.time(before)} if they stop there"
    ]


def about_rate(series: Series, c: float) -> list[str]:
    if not series.dated or c < 2:
        return []
    return [
        f"c = {c:g} is a rate per day, so a case stays active for only {24 / c:.2g} hours. "
        f"If you meant {c:g} days, c is 1/{c:g}, or about {1 / c:.3g}"
    ]


def about_active(active: Array) -> list[str]:
    if not _look_like_totals(active, name=""):
        return []
    return [
        "the active level off and hardly ever fall, so they look like running totals. If they "
        "are, set counting to 'total'"
    ]


def about_cases(series: Series, new: Array, counting: str) -> list[str]:
    notes = []
    if revised := [series.rows[at][1] for at in np.flatnonzero(new < 0)]:
        notes.append(f"the cases are revised downward in {listed(revised)}, and kept so")
    if counting == "new":
        notes += _about_gaps(series)
        if _look_like_totals(new, series.rows[0][1].column):
            notes.append(
                "the new cases hardly ever fall, so they look like running totals. If they are, "
                "set counting to 'total'"
            )
    return notes


def _about_gaps(series: Series) -> list[str]:
    """Rows that are missing from daily, weekly or monthly new cases."""
    gaps = np.diff(series.t)
    whole_weeks = gaps.min() == 7 and not (gaps % 7).any()
    if series.period == "month" or 28 <= gaps.min() <= 31:
        usual = 365.25 / 12
    elif series.period == "week" or median_low(gaps) == 7 or whole_weeks:
        usual = 7
    elif median_low(gaps) == 1:
        usual = 1
    else:
        return []
    missing = int(np.maximum(np.round(gaps / usual) - 1, 0).sum())
    if not missing:
        return []
    at = int(gaps.argmax())
    rows = "1 row is" if missing == 1 else f"{missing} rows are"
    return [
        f"{rows} missing, with the longest gap between {series.label(at)} and "
        f"{series.label(at + 1)}. Add them, unless the next row holds their new cases"
    ]


def _look_like_totals(counts: Array, name: str) -> bool:
    """New cases may rise steadily too. So the name must say total, or the rise must level off."""
    rises = np.diff(counts)
    if -rises[rises < 0].sum() >= 0.02 * rises[rises > 0].sum():
        return False
    if TOTALS.search(key(name)) and not NEW_CASES.search(key(name)):
        return True
    return len(counts) >= 6 and bool(rises[-2:].mean() < rises.max() / 3)


def about_start(series: Series, new: Array) -> list[str]:
    """Rebuilt counts know of nobody who was infected before the first row."""
    if new[0] <= max(10, min(new[1:].max() / 10, 20 * new[1:8].max())):
        return []
    return [
        f"the outbreak was already under way at {series.label(0)}, with {new[0]:,.10g} cases, so "
        "the rebuilt active and b/c start far off. Give earlier counts too, or the removed"
    ]
