"""A file of counts, read into arrays or refused with its row and cause."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Array
from sirpaper.model import DataWarning
from sirpaper.outbreak._reading import _doubts, _places, _series, _table
from sirpaper.outbreak._reading._cells import listed
from sirpaper.outbreak._reading._series import Series

MIN_ROWS = 3
COUNTINGS = ("active", "total", "new")


@dataclass(frozen=True)
class Counts:
    """What a file holds.

    Attributes
    ----------
    t : array
        Increasing times. Dates have become days since the first.
    y, z : array
        The active cases, and the removed so far. z is None if unknown.
    dates : tuple of date, or None
        The date of each time, if the file has dates. Cases of a week or a month stand at its last
        day, and the active at its first.
    rebuilt : bool
        True if y and z follow from the user's c. A fit would then only give that c back.
    c : float or None
        That c.
    """

    t: Array
    y: Array
    z: Array | None
    dates: tuple[date, ...] | None
    rebuilt: bool = False
    c: float | None = None

    @property
    def removal_rate(self) -> float | None:
        """The removed per infected and unit of time, over all rows. None if none are removed."""
        if self.z is None or self.z[-1] <= self.z[0] or not self.y.any():
            return None
        return float((self.z[-1] - self.z[0]) / np.trapezoid(self.y, self.t))


def read(
    path: str | os.PathLike[str],
    time: str | Sequence[str] = "date",
    infected: str = "active",
    removed: str | Sequence[str] | None = (),
    *,
    counting: str = "active",
    where: Mapping[str, object] | None = None,
    first: str | date | float | None = None,
    last: str | date | float | None = None,
    c: float | None = None,
    population: float | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Counts:
    """Read one region's wave from a text table or an .xlsx workbook.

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
    where : dict, optional
        Keep the rows that have these values in these columns.
    first, last : str, date or float, optional
        The first and the last time to keep, such as "2020-02-28".
    c : float, optional
        The removal rate, to rebuild the active from cases that come with no `removed`. With dates
        it is per day, so that cases which stay active for a week have c = 1/7.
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
    _check_options(times, names, counting, where, c, dayfirst, decimal)
    most = np.inf if population is None else checks.number("population", population, positive=True)
    file = checks.small_file("path", path)
    notes = _doubts.about_names(names, counting)
    try:
        wanted = {
            name: "" if value is None else str(value) for name, value in (where or {}).items()
        }
        table = _table.load(file, times, names, wanted, notes)
        with _table.naming(table.sheet):
            series = _series.from_table(table, dayfirst, decimal, notes)
            span = series.time_of("first", first, -math.inf), series.time_of("last", last, math.inf)
            counts = _counts(series, span, counting, c, float(most), notes)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    for note in notes:
        warnings.warn(f"{file.name}: {note}", DataWarning, stacklevel=2)
    return counts


def _check_options(
    time: list[str],
    counts: list[str],
    counting: str,
    where: Any,
    c: Any,
    dayfirst: Any,
    decimal: Any,
) -> None:
    names = time + counts
    if not (time and all(isinstance(name, str) for name in names)):
        raise TypeError(f"time, infected and removed must be column names, got {names}")
    if where is not None and not (
        isinstance(where, Mapping) and all(isinstance(k, str) for k in where)
    ):
        raise TypeError(f"where must be a dict such as {{'Country': 'Iceland'}}, got {where!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', got {decimal!r}")
    if dayfirst not in (None, True, False):
        raise TypeError(f"dayfirst must be True or False, got {dayfirst!r}")
    if counting not in COUNTINGS:
        raise ValueError(f"counting must be 'active', 'total' or 'new', got {counting!r}")
    needs_c = counting != "active" and len(counts) == 1
    if needs_c and c is None:
        raise ValueError(
            f"counting {counting!r} needs the removed columns, or else c, the removal rate: "
            "we fit no c, as the model's new cases fall faster than they rose, and yours need not"
        )
    if c is not None:
        checks.number("c", c, positive=True)
        if not needs_c:
            raise ValueError("c is only for counting 'total' or 'new' with no removed columns")


def _counts(
    whole: Series,
    span: tuple[float, float],
    counting: str,
    c: float | None,
    population: float,
    notes: list[str],
) -> Counts:
    first, last = span
    # Cases from before the span may still be active in it.
    needs_history = counting == "new" or c is not None
    series = whole.between(-math.inf if needs_history else first, last, notes)
    notes += _doubts.about_slips(series)
    kept = series.t >= first
    _require_rows(kept, whole, span, notes)
    notes += _places.doubts(series.places, {row[1].row for row in series.rows})
    y, z = _active_and_removed(series, counting, c, series.t[kept][0], notes)

    if z is not None:
        kept &= ~np.isnan(z)  # only now, since the new cases of such a row still count
    if negative := [series.rows[at][1] for at in np.flatnonzero(kept & (y < 0))]:
        notes.append(f"skipped {listed(negative)}, where the active come out negative")
        kept &= y >= 0
    _require_rows(kept, whole, span, notes)
    too_many = kept & (y + (0 if z is None else z) > population)
    if too_many.any():
        at = int(too_many.argmax())
        others = " with the removed" if y[at] <= population else ""
        raise series.rows[at][1].error(f"is{others} above the population of {population:,.10g}")
    if z is not None and c is None and not z[kept].any():
        notes.append("the removed are 0 throughout, so they give no removal rate")

    t = (series.t if counting == "active" else series.last_days())[kept]
    dates = tuple(date.fromordinal(int(day)) for day in t) if series.dated else None
    z = None if z is None else z[kept]
    t = t - t[0] if series.dated else t
    return Counts(t, y[kept], z, dates, rebuilt=c is not None, c=None if c is None else float(c))


def _require_rows(kept: Any, whole: Series, span: tuple[float, float], notes: list[str]) -> None:
    if kept.sum() < MIN_ROWS:
        ends = f"{whole.rows[0][0].text} to {whole.rows[-1][0].text}"
        chosen = "" if np.isinf(span).all() else f" between first and last (the file has {ends})"
        problem = f"too few rows: {kept.sum()} with counts{chosen}, and {MIN_ROWS} are needed"
        raise ValueError("; ".join([problem, *notes]))


def _active_and_removed(
    series: Series, counting: str, c: float | None, first: float, notes: list[str]
) -> tuple[Array, Array | None]:
    given = series.column(1, signed=counting == "new")
    removed = [series.column(index) for index in range(2, len(series.rows[0]))]
    z = np.sum(removed, axis=0) if removed else None
    if z is not None:
        notes += _doubts.about_removed(series, z)
    if counting == "active":
        if z is not None:  # the fit cannot tell a running total from removed that lag
            notes += _doubts.about_active(given)
        return given, z

    cases = np.cumsum(given) if counting == "new" else given
    new = np.diff(cases, prepend=0)
    notes += _doubts.about_cases(series, new, counting)
    if z is not None:
        return cases - z, z
    removal_rate = float(c or 0)
    notes += _doubts.about_rate(series, removal_rate)
    if (first - series.t[0]) * removal_rate < 3:  # or else 95% of the first cases are gone by then
        notes += _doubts.about_start(series, new)
    active = new.copy()
    if series.period == "month":  # most of the first one's cases are gone by its end
        active[0] /= 1 + removal_rate * (series.last_days()[0] - series.t[0] + 1)
    for at, h in enumerate(np.diff(series.last_days()), 1):  # the second line of eq. (5)
        active[at] = (active[at - 1] + new[at]) / (1 + removal_rate * h)
    return active, cases - active
