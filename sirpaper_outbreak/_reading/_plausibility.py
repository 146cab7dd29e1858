"""Counts that cannot be what they are said to be, and rows that hold no report."""

import re
from itertools import pairwise
from statistics import median_low
from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._cells import key, likewise, note, refusal
from sirpaper_outbreak._reading._series import Series

MANY = 20  # people: fewer can come or stay away by chance
NEGLIGIBLE = 0.01  # of the largest count of new cases
MOST_REVISED = 1 / 4  # of all rises of running totals
LARGE_FALL = 1 / 10  # of the highest total
MOST_REMOVED_DAILY = 1 / 3  # of the active
NO_INVENTED_ZEROS = "Type 0 only where nobody fell ill, and not where nobody counted"
LONG_GAP = 1.5  # times the gaps around it
SLOWEST_ROWS = 0.05  # the quantile that counts as the slowest ordinary pace
TOO_SLOW = 0.75  # of that pace
DAILY = re.compile(r"(new|daily|nuovi|nuev[oa]s|nov[oa]s|nouveaux|neue)[ _](?!cum|tot)\w+")
WHY_THEY_FALL = {
    "total": "If the column does hold running totals, correct the counts that were later revised. "
    "Only if it holds the new cases or the active, set counting to 'new' or 'active'",
    "new": "If the column does hold new cases, take each negative one off the rows that it "
    "revises. If it holds the change in the active, add it up, and set counting to 'active'",
}


class LooksLikeTotals(ValueError):
    """The column holds running totals, and was said to hold something else."""


def require_removed_so_far(series: Series, active: Array, counting: str) -> None:
    """The removed must be running totals that are kept up."""
    z = series.counts[:, 1:].sum(axis=1)
    instead = "or leave removed out and give c"
    # Daily counts that grow fall by little. But they also stay far below the active.
    could_be_daily = z[-1] < MOST_REMOVED_DAILY * active[-1]
    most_revised = LARGE_FALL if could_be_daily else MOST_REVISED
    for cell, column in zip(series.rows[0].cells[2:], series.counts.T[1:], strict=True):
        # Some true totals of the removed lose that much too, but regain it.
        stays_down = column.max() - column[-1] > _large_fall(column)
        if _keeps_falling(column, most_revised) or (_falls_far(column) and stays_down):
            sign = f"falls in {series.named(_falls(column))}"
            if_totals = "correct the counts that were later revised"
        elif DAILY.fullmatch(key(cell.column)):
            sign, if_totals = "has the name of daily counts", "name it 'removed'"
        else:
            continue
        raise ValueError(
            f"the column {cell.column!r} {sign}, but must hold running totals. If it holds daily "
            f"or weekly counts, add them up in a column such as 'removed', so that each row has "
            f"all so far. If it holds totals already, {if_totals}. Or leave removed out and give c"
        )
    _require_no_collapse(series, z, "removed")
    if not z.any():
        if counting != "active":
            raise ValueError(f"the removed are 0 throughout: name other columns, {instead}")
        return
    changes = np.flatnonzero(np.diff(z, prepend=-1))
    t, stop = series.t, changes[-1]
    if stop and t[-1] - t[stop] > 2 * np.diff(t[changes]).max():
        before = np.trapezoid(active[: stop + 1], t[: stop + 1])
        since = np.trapezoid(active[stop:], t[stop:])
        # At their earlier pace, these would have been removed since.
        if (z[stop] - z[0]) * since > before * max(2 * MANY, active[stop] / 2):
            raise ValueError(
                f"the removed stop at {z[stop]:,.10g} in {series.named([stop])}, with many still "
                f"active: set last to {series.time(stop)}, {instead}"
            )


def require_totals(series: Series, counting: str) -> None:
    """The cases so far may be revised, but must not keep falling."""
    totals = series.counts[:, 0]
    if _keeps_falling(totals, MOST_REVISED) or _falls_far(totals):
        raise ValueError(
            f"the cases so far keep falling, in {series.named(_falls(totals))}. "
            + WHY_THEY_FALL[counting]
        )
    _require_no_collapse(series, totals, "cases")


def _falls(totals: Array) -> Any:
    return np.diff(totals, prepend=0) < 0


def _keeps_falling(totals: Array, most_revised: float) -> bool:
    """Running totals fall by little, apart from one large revision. Daily counts go up and down."""
    rises = np.diff(totals, prepend=0).clip(min=0)
    return _repeated_falls(totals) > most_revised * float(rises.sum())


def _falls_far(totals: Array) -> bool:
    """After a wave's peak, the active and weekly counts lose much, however steadily they rose."""
    return _repeated_falls(totals) > _large_fall(totals)


def _repeated_falls(totals: Array) -> float:
    """The sum of the falls but for the largest, if there are at least three."""
    changes = np.diff(totals, prepend=0)
    falls = np.sort(-changes[changes < 0])
    return float(falls[:-1].sum()) if falls.size > 2 else 0


def _large_fall(totals: Array) -> float:
    return max(_few(totals), LARGE_FALL * float(totals.max()))


def _few(counts: Array) -> float:
    """How many may come or go by chance. Counts that are not whole are not of single people."""
    return MANY if (counts == counts.round()).all() else 0


def _require_no_collapse(series: Series, totals: Array, what: str) -> None:
    """A fall by more than half is no revision, unless it is of a few, or small and made good."""
    before, after = totals[:-1], totals[1:]
    highest_later = np.maximum.accumulate(after[::-1])[::-1]
    is_steep = (after < before / 2) & (before - after > _few(totals))
    is_large = before - after > max(MANY, LARGE_FALL * totals.max())
    collapses = np.flatnonzero(is_steep & (is_large | (highest_later < before)))
    if collapses.size:
        at = collapses[0]
        raise ValueError(
            f"the {what} fall from {before[at]:,.10g} to {after[at]:,.10g} in "
            f"{series.named([at + 1])}, but must be running totals"
            f"{likewise(series.only(collapses[1:] + 1).cases)}. Correct the count that is wrong, "
            f"or set last to {series.time(at)} if the reports stop there"
        )
    if (revised := _falls(totals)).any():
        note(f"the {what} are revised downward in {series.named(revised)}, and kept so")


def require_no_totals(series: Series, what: str) -> None:
    """New cases and the active may rise throughout too. But only totals then creep to a level."""
    counts, name = series.counts[:, 0], key(series.rows[0].cases.column)
    rises = np.diff(counts)
    if -rises[rises < 0].sum() >= 0.02 * rises[rises > 0].sum():
        return
    slowing = rises[rises.argmax() :]
    creeping = slowing[np.flatnonzero(slowing >= slowing[0] / 5)[-1] + 1 :]
    is_gradual = np.count_nonzero(slowing > 0) > 2 and slowing[0] < rises.sum() / 2
    if "cumul" in name or (is_gradual and creeping.size >= max(2, slowing.size / 3)):
        raise LooksLikeTotals(
            f"the {what} rise until {series.named([-1])} and hardly ever fall, so they look like "
            "running totals. If they are, set counting to 'total'. If not, add later rows that fall"
        )


def require_all_new_cases(series: Series) -> None:
    """New cases are added up, so one that is missing spoils every later row."""
    filled = np.flatnonzero(~np.isnan(series.counts[:, 0]))
    new = series.counts[filled, 0]
    negligible = NEGLIGIBLE * new.max()
    has_a_hole = np.diff(filled) > 1
    matters = has_a_hole & (np.maximum(abs(new[:-1]), abs(new[1:])) > negligible)
    if matters.any():
        befores, afters = filled[:-1][matters], filled[1:][matters]
        empty = np.concatenate([np.arange(a + 1, b) for a, b in zip(befores, afters, strict=True)])
        raise refusal(
            series.only(empty).cases,
            "leaves a gap in the new cases",
            f"{_keep_one_side(series, befores[0], afters[-1])}. Or type the number if you know it, "
            f"or delete the row if the next one holds its cases. {NO_INVENTED_ZEROS}",
        )
    _require_no_earlier_cases(series, filled, allowed=min(MANY, negligible))
    _require_no_lost_rows(series.only(filled))
    require_no_totals(series.only(filled), "new cases")


def _require_no_earlier_cases(series: Series, filled: Any, allowed: float) -> None:
    """Removed that precede the new cases, or come to outnumber them, fell ill before those."""
    z = np.nansum(series.counts[:, 1:], axis=1)
    excess = z - np.nancumsum(series.counts[:, 0])
    outnumber_them = z[filled[0]] > 0 and excess[filled].max() > allowed
    if outnumber_them or z[: filled[0]].any():
        raise series.rows[filled[0]].cases.error(
            "is the first of the new cases, but the removed include earlier ones. Add the earlier "
            "rows, or leave removed out and give c"
        )


def _keep_one_side(series: Series, last_before: int, first_after: int) -> str:
    advice = (
        f"Keep one side: set last to {series.time(last_before)}, "
        f"or first to {series.time(first_after)}"
    )
    has_removed = series.counts.shape[1] > 1  # then the new cases are needed from the top
    return f"{advice} with c in place of removed" if has_removed else advice


def _require_no_lost_rows(series: Series) -> None:
    """A row holds all cases since the row before. After missing rows, it must have that many.

    Say that the days bring 100 cases each, and that two rows are missing. If the next row has
    about 300, it holds their cases. If it has about 100, they are lost.
    """
    gaps = np.diff(series.last_days())
    after_a_gap = _is_long(gaps, series)
    relative_pace = _pace_against_neighbours(series.counts[:, 0], gaps)
    # How low the pace of other rows goes. The last one is left out, since it may be unfinished.
    ordinary_paces = np.append(relative_pace[:-1][~after_a_gap[:-1]], 1)  # never empty
    too_slow = relative_pace < TOO_SLOW * np.quantile(ordinary_paces, SLOWEST_ROWS)
    lost = np.flatnonzero(after_a_gap & too_slow)
    if lost.size:
        raise refusal(
            series.only(lost + 1).cases,
            f"is too few for all new cases since {series.time(lost[0])}, "
            "so rows seem to be missing",
            f"{_keep_one_side(series, lost[0], lost[-1] + 1)}. Or add the rows, if you know their "
            f"cases. {NO_INVENTED_ZEROS}",
        )
    if after_a_gap.any():
        later = series.named(np.flatnonzero(after_a_gap) + 1)
        note(f"a gap comes before {later}, read as holding all new cases since the row before")


def _is_long(gaps: Array, series: Series) -> Any:
    """Which gaps between rows are longer than the usual one and than both beside them.

    Two long gaps in a row are taken for a new rhythm of reporting.
    """
    usual = median_low(gaps)
    padded = np.pad(gaps, 1, "reflect")
    longer_neighbour = np.maximum(padded[:-2], padded[2:])
    is_long = gaps > LONG_GAP * np.maximum(longer_neighbour, usual)
    if series.period == "day" and usual == 1:  # a weekend may be absent
        starts = np.array([series.time(at) for at in range(len(gaps))], "datetime64[D]")
        is_long &= np.busday_count(starts + 1, starts + gaps.astype(int)) > 0
    return is_long


def _pace_against_neighbours(new_cases: Array, gaps: Array) -> Any:
    """For each row but the first, its cases per unit of time over those of the rows beside it.

    Among small counts it is 1, since files leave out the rows that have no cases.
    """
    usual = median_low(gaps)
    pace = new_cases.clip(min=0) / [usual, *gaps]
    before, own = pace[:-1], pace[1:]
    after = np.append(pace[2:], pace[-2])  # the last row has only one neighbour
    is_busy = np.minimum(before, after) * usual >= MANY
    return np.divide(own, np.sqrt(before * after), out=np.ones_like(own), where=is_busy)


def unreported(series: Series) -> Any:
    """The days on which totals stand still because a week's cases come in one large report."""
    new = np.diff(series.counts[:, 0], prepend=0)
    waiting = np.zeros(len(new), bool)
    reports = np.flatnonzero(new)
    if series.period in ("week", "month") or reports.size < 2:
        return waiting
    for before, report in pairwise(reports):
        days = report - before
        is_weekly = 6 <= days <= 14 and days == series.t[report] - series.t[before]
        fewest_before = MANY / 7 if days == 7 else MANY  # a lull may follow a few cases
        if is_weekly and new[report] >= MANY and new[before] >= fewest_before:
            waiting[before + 1 : report] = True
    if waiting[reports[-1] - 1] and len(new) - reports[-1] <= 7:  # the next report is not yet due
        waiting[reports[-1] + 1 :] = True
    return waiting
