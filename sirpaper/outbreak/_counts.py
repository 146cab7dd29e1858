"""A file of counts, read into arrays or refused with its row and cause."""

import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import compress

import numpy as np

from sirpaper import _checks
from sirpaper._checks import Array
from sirpaper.model import DataWarning
from sirpaper.outbreak import _dates, _numbers, _table
from sirpaper.outbreak._table import Cell, Row

MIN_ROWS = 3
SERIAL_DATES = (30_000, 60_000)  # 1982 to 2064: no outbreak has such day numbers
SERIAL_ORIGIN = date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Counts:
    """Infected y and removed z at the increasing times t. z and dates are None if not given."""

    t: Array
    y: Array
    z: Array | None
    dates: tuple[date, ...] | None


def read(
    path: str | os.PathLike[str],
    time: str = "date",
    infected: str = "active",
    removed: str | Sequence[str] | None = (),
    *,
    population: float | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
) -> Counts:
    """Read the named columns of a CSV file; z is the sum of the `removed` ones.

    Dates become days since the first. `dayfirst` and `decimal` settle what the file leaves
    ambiguous. Every row that is skipped gives a DataWarning.
    """
    names = [time, infected, *([removed] if isinstance(removed, str) else removed or ())]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"time, infected and removed must be column names, got {names}")
    if len({name.strip().casefold() for name in names}) < len(names):
        raise ValueError(f"time, infected and removed must name different columns, got {names}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', got {decimal!r}")
    if dayfirst not in (None, True, False):
        raise TypeError(f"dayfirst must be True or False, got {dayfirst!r}")
    most = np.inf if population is None else _checks.number("population", population, positive=True)
    file = _checks.small_file("path", path)
    notes: list[str] = []
    try:
        rows, delimiter = _table.load(file, names)
        counts = _convert(_data_rows(rows, notes), delimiter, float(most), dayfirst, decimal, notes)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    for note in notes:
        warnings.warn(f"{file.name}: {note}", DataWarning, stacklevel=2)
    return counts


def _data_rows(rows: list[Row], notes: list[str]) -> list[list[Cell]]:
    """The rows above the footnotes and totals."""

    def has_time(row: Row) -> bool:
        text = row.cells[0].text
        digits_alone = re.fullmatch(r"[-+−]?\d[\d\W]*", text)
        return bool(digits_alone) or _numbers.is_number(text) or _dates.looks_like_date(text)

    end = next((n for n in range(len(rows), 0, -1) if has_time(rows[n - 1])), len(rows))
    if below := [row.cells[0] for row in rows[end:]]:
        notes.append(
            f"skipped {_listed(below)} below the table, with no time in {below[0].column!r}"
        )
    for row in rows[:end]:
        if row.too_wide:
            raise ValueError(
                f"row {row.cells[0].row} has more cells than the header: "
                "a number or a text may hold the delimiter without quotes"
            )
    return [row.cells for row in rows[:end]]


def _convert(
    rows: list[list[Cell]],
    delimiter: str,
    population: float,
    dayfirst: bool | None,
    decimal: str | None,
    notes: list[str],
) -> Counts:
    # A row with no count still has its say on repeats, and on day against month.
    timed = [row for row in rows if any(cell.text for cell in row)]
    complete = np.array([all(cell.text for cell in row[1:]) for row in timed], bool)
    if empty := [row[0] for row in rows if not all(cell.text for cell in row[1:])]:
        notes.append(f"skipped {_listed(empty)}, where a count is empty")
    if complete.sum() < MIN_ROWS:
        raise ValueError(f"too few rows: {complete.sum()} with counts, and {MIN_ROWS} are needed")
    times = [row[0] for row in timed]
    columns = list(zip(*compress(timed, complete), strict=True))[1:]

    dated = sum(_dates.looks_like_date(cell.text) for cell in times[:9]) > len(times[:9]) / 2
    decimal = decimal or _numbers.decimal_mark([*columns, () if dated else times], delimiter, notes)
    if dated:
        t = np.array([day.toordinal() for day in _dates.dates(times, dayfirst)], float)
    else:
        _dates.refuse_partial_dates(times)
        t = np.array(_numbers.numbers(times, decimal, "is neither a date nor a day number"))
        if dated := bool(SERIAL_DATES[0] <= t.min() and t.max() <= SERIAL_DATES[1]):
            t = np.floor(t) + SERIAL_ORIGIN
            first = f"{times[0].text!r} is {date.fromordinal(int(t[0]))}"
            notes.append(f"the times are read as a spreadsheet's serial dates: {first}")
    order = np.argsort(t, kind="stable")
    for at in np.flatnonzero(np.diff(t[order]) == 0)[:1]:
        raise times[order[at + 1]].error(
            f"repeats the {'date' if dated else 'time'} of row {times[order[at]].row}. "
            "If the file holds several regions, keep one or add them up"
        )

    counts = np.array([_counts(column, decimal) for column in columns])
    for at in np.flatnonzero(counts.sum(axis=0) > population)[:1]:
        others = " with the removed" if counts[0, at] <= population else ""
        raise columns[0][at].error(f"is{others} above the population of {population:,.10g}")
    order = np.argsort(t[complete])
    t, counts = t[complete][order], counts[:, order]
    days = tuple(date.fromordinal(int(day)) for day in t) if dated else None
    z = counts[1:].sum(axis=0) if len(counts) > 1 else None
    return Counts(t - t[0] if dated else t, counts[0], z, days)


def _counts(cells: Sequence[Cell], decimal: str) -> list[float]:
    counts = _numbers.numbers(cells, decimal, "is not a number")
    for cell, count in zip(cells, counts, strict=True):
        if count < 0:
            raise cell.error("is negative, and a count cannot be")
    return counts


def _listed(cells: Sequence[Cell]) -> str:
    more = f" and {len(cells) - 10} more" if len(cells) > 10 else ""
    return f"row{'s' * (len(cells) > 1)} {', '.join(str(cell.row) for cell in cells[:10])}{more}"
