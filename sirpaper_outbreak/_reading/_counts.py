"""A file of counts, read into arrays or refused with its row and cause."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.lesson import _spelling
from sirpaper.model import DataWarning
from sirpaper_outbreak._reading import _cells, _places, _plausibility, _rebuilding, _series, _table
from sirpaper_outbreak._reading._series import Series

MIN_ROWS = 3
TOP = -math.inf  # a time before every row
MOST_LIFETIMES = 10  # of 1/c each; after that many, an earlier case has all but gone
ASK_COUNTING = (
    "say what the counts are: set counting to 'active' for those infected at the time, to 'total' "
    "for all cases so far, or to 'new' for the new cases of each row"
)


@dataclass(frozen=True)
class Counts:
    """What a file holds, as counts of the active.

    Attributes
    ----------
    t : array
        Increasing times. Dates have become days since the first.
    y : array
        The active, who are infected at that time.
    z : array or None
        The removed so far, if they are known.
    dates : tuple of date, or None
        The date of each time, if the file has dates. The cases of a week or a month stand at its
        last day, and the active at its first.
    rebuilt : bool
        True if y and z follow from the cases and the user's c. Do not fit such counts.
    c : float or None
        The user's c.
    warm_up : float or None
        For rebuilt counts, the t before which y is too far off to use.
    earlier : Counts or None
        For rebuilt counts, the rows before `first`, whose cases may still be active.
    uncounted : tuple of float
        The times of empty cells among new cases, and of rebuilt active that still lack those cases.

    Examples
    --------
    >>> counts = Counts(np.arange(3.0), np.full(3, 50.0), np.array([0, 10, 20.0]), dates=None)
    >>> counts.removal_rate
    0.2
    """

    t: Array
    y: Array
    z: Array | None
    dates: tuple[date, ...] | None
    rebuilt: bool = False
    c: float | None = None
    warm_up: float | None = None
    earlier: Counts | None = None
    uncounted: tuple[float, ...] = ()

    @property
    def removal_rate(self) -> float | None:
        """The removed per infected and unit of time, or else the user's c. None without either."""
        if self.z is None:
            return self.c
        if self.z[-1] <= self.z[0] or not self.y.any():
            return None
        return float((self.z[-1] - self.z[0]) / np.trapezoid(self.y, self.t))


def read(
    path: str | os.PathLike[str],
    time: str | Sequence[str] = "date",
    infected: str = "active",
    removed: str | Sequence[str] | None = (),
    *,
    counting: str | None = None,
    where: Mapping[str, object] | None = None,
    first: str | date | float | None = None,
    last: str | date | float | None = None,
    c: float | None = None,
    population: float | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Counts:
    """Read one region's wave from a text table or an .xlsx workbook, as counts of the active.

    Parameters
    ----------
    path : str or path
        The file.
    time, infected : str
        The names of the columns. They are not needed if dates run across the header. `time` may
        be a list: year and week, year and month, or year, month and day.
    removed : str or list of str, optional
        Columns of running totals, which are added up, as in "Recovered, Deaths".
    counting : {"active", "total", "new"}, optional
        Whether `infected` holds those infected at the time, all cases so far, or new cases.
        It must be given unless that column is named "active".
    where : dict, optional
        Keep the rows that have these values in these columns.
    first, last : str, date or float, optional
        The first and the last time to keep, such as "2020-02-28".
    c : float, optional
        The removal rate, in place of `removed`. With dates it is per day, so that cases which
        stay active for a week have c = 1/7.
    population : float, optional
        A count above it is refused.
    dayfirst : bool, optional
        Whether 3/4/2020 is in April, should the file not tell.
    decimal : {".", ","}, optional
        The decimal mark, should the file not tell.

    Returns
    -------
    Counts
        Its y is always the active. Every row that is skipped gives a DataWarning.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("counts.csv").write_text("day,cases,gone\\n0,3,0\\n1,12,2\\n2,45,11\\n")
    >>> read("counts.csv", "day", "cases", "gone", counting="total").y
    array([ 3., 10., 34.])
    """
    times: list[Any] = list(time) if isinstance(time, list | tuple) else [time]
    names = [infected, *([removed] if isinstance(removed, str) else removed or ())]
    _check_options(times, names, counting, c, decimal)
    if dayfirst not in (None, True, False):
        raise TypeError(f"dayfirst must be True or False, got {dayfirst!r}")
    most = np.inf if population is None else checks.number("population", population, positive=True)
    file, wanted = Path(path).expanduser(), _spelling.where(where or {})
    _cells.NOTES.set([])
    try:
        with _table.load(file, times, names, wanted) as table:
            if counting is None and (table.across or _cells.key(infected) != "active"):
                raise ValueError(ASK_COUNTING)
            whole = _series.from_table(table, dayfirst, decimal)
            start = whole.time_of("first", first, TOP)
            end = whole.time_of("last", last, math.inf)

            def counts_from(beginning: float) -> Counts:
                series = _series.between(whole, beginning, end, table.delimiter, decimal)
                return _counts(series, start, counting or "active", c, float(most))

            counts = _from_earliest_sound_beginning(counts_from, _beginnings(start, counting, c))
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    for note in dict.fromkeys(_cells.NOTES.get()):
        warnings.warn(f"{file.name}: {note}", DataWarning, stacklevel=2)
    return counts


def _beginnings(first: float, counting: str | None, c: float | None) -> list[float]:
    """The times from which the rows could be read, the best one first.

    Cases from before `first` may still be active. So rebuilt counts begin at the top of the file
    if they can, else some lifetimes 1/c before `first`, and at worst at `first` itself.
    Other counts have one beginning only.
    """
    if c is None or counting not in ("total", "new"):
        return [TOP if counting == "new" else first]  # new cases are added up from the top
    if first == TOP:
        return [TOP]
    return [TOP, *(first - lifetimes / float(c) for lifetimes in range(MOST_LIFETIMES, -1, -1))]


def _from_earliest_sound_beginning(
    counts_from: Callable[[float], Counts], beginnings: Sequence[float]
) -> Counts:
    """Try each beginning in turn, to get past a fault in the rows before `first`."""
    faults: list[ValueError] = []
    notes_on_the_file = list(_cells.NOTES.get())
    for beginning in beginnings:
        _cells.NOTES.set(list(notes_on_the_file))  # a failed try says nothing of the result
        try:
            counts = counts_from(beginning)
        except _plausibility.LooksLikeTotals:
            raise  # fewer rows would only hide that
        except ValueError as fault:
            faults.append(fault)
            continue
        if faults:
            _cells.note(f"left out early rows before first, since {faults[-1]}")
        return counts
    raise faults[-1]


def _check_options(time: list[str], counts: list[str], counting: Any, c: Any, decimal: Any) -> None:
    if not (time and all(isinstance(name, str) for name in time + counts)):
        raise TypeError(f"time, infected and removed must be column names, got {time + counts}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', got {decimal!r}")
    if counting not in (None, "active", "total", "new"):
        raise ValueError(f"counting must be 'active', 'total' or 'new', got {counting!r}")
    if counting in ("total", "new") and len(counts) == 1 and c is None:
        raise ValueError(
            f"counting {counting!r} needs the removed columns, or else c, the removal rate: "
            "we fit no c, as the model's new cases fall faster than they rose, and yours need not"
        )
    if c is not None:
        checks.number("c", c, positive=True)
        if len(counts) > 1:
            raise ValueError("c stands in for the removed columns: give one or the other")


def _counts(series: Series, first: float, counting: str, c: Any, population: float) -> Counts:
    """Find the active in each row, check them, and then set the clock."""
    if series.period and c:
        _require_a_rate_per_day(c)
    is_empty = np.isnan(series.counts[:, 0]) & (counting == "new")
    empty_cells = series.only(is_empty).last_days()
    series = _so_far(series, first, counting)

    if counting != "active" and c:
        whole = _rebuilt(series, counting, float(c), empty_cells)
    else:
        whole = _counted(series, counting, c, empty_cells)
    _require_plausible(whole, series, first, counting, population)
    return _from_first(whole, series, first)


def _require_a_rate_per_day(c: Any) -> None:
    if c >= 2:
        raise ValueError(
            f"c = {c} is a rate per day, so a case would last only {24 / float(c):.2g} hours. "
            f"If you meant {c} days, set c to 1/{c}. If not, give the times as plain numbers"
        )


def _counted(series: Series, counting: str, c: Any, empty_cells: Array) -> Counts:
    """The active as the file has them, or as its cases less its removed. t is still the file's."""
    cases, removed = series.counts[:, 0], series.counts[:, 1:]
    z = removed.sum(axis=1) if removed.size else None
    if counting == "active":
        t, y = series.t, cases
    else:
        t, y = series.last_days(), cases - removed.sum(axis=1)
    return Counts(t, y, z, None, c=c and float(c), uncounted=tuple(empty_cells))


def _rebuilt(series: Series, counting: str, c: float, empty_cells: Array) -> Counts:
    """The active from the cases and c. t is still the file's."""
    t, cases = series.last_days(), series.counts[:, 0]
    y, warm_up = _rebuilding.active(series, c, counting)
    is_short = _rebuilding.short_of_cases(series, y, c, empty_cells)
    uncounted = tuple(np.union1d(empty_cells, t[is_short]))
    return Counts(t, y, cases - y, None, rebuilt=True, c=c, warm_up=warm_up, uncounted=uncounted)


def _require_plausible(
    whole: Counts, series: Series, first: float, counting: str, population: float
) -> None:
    """Only the rows from `first` on are judged."""
    y, z, used = whole.y, whole.z, series.t >= first
    if z is not None and not whole.rebuilt:
        _plausibility.require_removed_so_far(series.only(used), y[used], counting)
        if counting == "active" and 0.8 * y[-1] <= z[-1] <= y[-1]:  # they catch up with totals
            _plausibility.require_no_totals(series, "active")

    _enough(series.skipping(y < 0, "where the active come out negative"), first)
    too_many = np.flatnonzero(used & (y + (0 if z is None else z) > population))
    if too_many.size:
        others = " with the removed" if y[too_many[0]] <= population else ""
        cause = f"is{others} above the population of {population:,.10g}"
        raise _cells.refusal(series.only(too_many).cases, cause)


def _from_first(whole: Counts, series: Series, first: float) -> Counts:
    """The rows from `first` on. Dates become days since the first of them."""
    t, y, z = whole.t, whole.y, whole.z
    kept, before = (y >= 0) & (series.t >= first), (y >= 0) & (series.t < first)
    origin = t[kept][0] if series.period else 0
    counts = replace(
        whole,
        t=t[kept] - origin,
        y=y[kept],
        z=None if z is None else z[kept],
        dates=tuple(date.fromordinal(int(day)) for day in t[kept]) if series.period else None,
        uncounted=tuple(float(time - origin) for time in whole.uncounted),
    )
    if whole.warm_up is None or z is None:  # the active are not rebuilt
        return counts
    first_sound = t[kept & ~np.isin(t, whole.uncounted)].min(initial=t[kept][-1])
    earlier = Counts(t[before] - origin, y[before], z[before], None)
    return replace(counts, warm_up=max(whole.warm_up, first_sound) - origin, earlier=earlier)


def _so_far(series: Series, first: float, counting: str) -> Series:
    """The rows that hold a whole report, with any new cases added up."""
    is_negative = series.counts < 0
    is_negative[:, 0] &= counting != "new"
    if is_negative.any():
        cells = [series.rows[at].cells[1 + column] for at, column in np.argwhere(is_negative)]
        advice = "If that marks a missing count, empty the cell"
        if is_negative[:, 0].any():
            advice += ". If the column holds new cases with revisions, set counting to 'new'"
        raise _cells.refusal(cells, "is negative, and a count cannot be", advice)
    is_empty = np.isnan(series.counts).any(axis=1)
    complete = _enough(series.skipping(is_empty, "where a count is empty"), first)
    _places.require_one(complete.rows, complete.counts[:, 0])
    if counting == "active":
        return complete
    if counting == "new":
        _plausibility.require_all_new_cases(series)
        complete.counts[:, 0] = np.nancumsum(series.counts[:, 0])[~is_empty]
    _plausibility.require_totals(complete, counting)
    waiting = _plausibility.unreported(complete)
    return _enough(complete.skipping(waiting, "whose cases come in a weekly report"), first)


def _enough(series: Series, first: float) -> Series:
    if (rows := np.count_nonzero(series.t >= first)) < MIN_ROWS:
        problem = f"too few rows: {rows} with counts, and {MIN_ROWS} are needed"
        raise ValueError("; ".join([problem, *dict.fromkeys(_cells.NOTES.get())]))
    return series
