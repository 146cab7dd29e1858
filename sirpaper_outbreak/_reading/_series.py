"""From the cells of a table to numbers in the order of time. Only rows that are used are judged."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading import _calendar, _dates, _numbers, _order, _places, _table
from sirpaper_outbreak._reading._cells import Cell, Row, listed, note

SERIAL_DATES = (30_000, 60_000)  # 1982 to 2064: no outbreak has such day numbers
SERIAL_ORIGIN = date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Series:
    """Rows at the times t. `period` is empty for plain numbers, and else t is its first day."""

    t: Array
    rows: list[Row]
    period: str
    counts: Array  # the cases, then each column of the removed; nan where one is missing

    def only(self, kept: Any) -> "Series":
        """The rows that a mask or a list of places picks."""
        at = np.arange(len(self.t))[kept]
        return Series(self.t[at], [self.rows[each] for each in at], self.period, self.counts[at])

    def skipping(self, skipped: Any, why: str) -> "Series":
        if skipped.any():
            note(f"skipped {self.named(skipped)}, {why}")
        return self.only(~skipped)

    @property
    def cases(self) -> list[Cell]:
        return [row.cases for row in self.rows]

    def named(self, mask: Any) -> str:
        return listed(self.only(mask).cases)

    def last_days(self) -> Array:
        """The times up to which the rows' cases run."""
        if self.period in ("", "day"):
            return self.t
        days = (_calendar.last_day(date.fromordinal(int(day)), self.period) for day in self.t)
        return np.array([day.toordinal() for day in days], float)

    def time(self, at: Any) -> str:
        """A row's time, as `first` and `last` take it."""
        return str(date.fromordinal(int(self.t[at]))) if self.period else f"{self.t[at]:.10g}"

    def time_of(self, name: str, value: object, default: float) -> float:
        """The user's `first` or `last`, on the scale of t."""
        if value is None:
            return default
        try:
            if self.period:
                return date.fromisoformat(str(value)[:10]).toordinal()
            return float(str(value))
        except ValueError:
            kind = "a date such as 2020-02-28" if self.period else "a number, as the times are"
            raise ValueError(f"{name} must be {kind}, got {value!r}") from None


def from_table(table: _table.Table, dayfirst: bool | None, decimal: str | None) -> Series:
    """In the file's order, and with no counts yet. A time that cannot be read is nan."""
    rows = _data_rows(table.rows)
    cells = [row.time for row in rows]
    times: Any
    if sum(_dates.looks_like_date(cell.text) for cell in cells[:9]) > len(cells[:9]) / 2:
        period, times = _dates.dates(cells, dayfirst)
    else:
        _dates.refuse_partial_dates(cells)
        mark = decimal or _numbers.decimal_mark([cells], _count_columns(rows), table.delimiter)
        period, times = "", [_plain_time(cell, mark) for cell in cells]

    t = np.full(len(rows), np.nan)
    for at, time in enumerate(times):
        if isinstance(time, ValueError):
            rows[at] = rows[at]._replace(fault=rows[at].fault or str(time))
        else:
            t[at] = time.toordinal() if period else time
    if np.isnan(t).all():
        raise ValueError(rows[0].fault)
    if not period and SERIAL_DATES[0] <= np.nanmin(t) <= np.nanmax(t) <= SERIAL_DATES[1]:
        period, t = "day", np.floor(t) + SERIAL_ORIGIN
        start = date.fromordinal(int(np.nanmin(t)))
        note(f"the times are read as a spreadsheet's dates, from {start}")
    return Series(t, rows, period, np.empty(len(rows)))


def between(whole: Series, first: float, last: float, delimiter: str, mark: str | None) -> Series:
    """The rows of that span, sorted and with their counts. A fault outside it does no harm."""
    known, places = ~np.isnan(whole.t), np.arange(len(whole.t))
    t = np.interp(places, places[known], whole.t[known])  # a row with no time lies where it stands
    inside = np.where(known, (first <= t) & (t <= last), (first < t) & (t < last))
    if not inside.any():
        ends = f"{whole.time(np.nanargmin(whole.t))} to {whole.time(np.nanargmax(whole.t))}"
        raise ValueError(f"no row lies between first and last: the file has {ends}")
    as_filed = whole.only(inside)
    if faulty := [row for row in as_filed.rows if row.fault]:
        others = [row.cases for row in faulty[1:]]
        raise ValueError(faulty[0].fault + (f". Mend {listed(others)} too" if others else ""))

    series = as_filed.only(np.argsort(as_filed.t, kind="stable"))
    for at in np.flatnonzero(np.diff(series.t) == 0):
        one, other = series.rows[at : at + 2]
        if series.period == "week" and one.time.text[:4] != other.time.text[:4]:
            split = f"is the week of row {one.time.row}, split at New Year: add them up"
            raise other.time.error(split)
        raise _places.repeated(one, other, series.rows)
    _order.require_sound(as_filed.t, [row.time for row in as_filed.rows], bool(series.period))
    ends_the_file = series.t[-1] == np.nanmax(whole.t)  # or later rows bear its date out
    if series.period == "day" and ends_the_file and _order.has_a_mistyped_month(series.t):
        why = f"whose month seems mistyped: {series.time(-1)} follows {series.time(-2)}"
        series = series.skipping(series.t == series.t[-1], why)

    witnesses = _count_columns(whole.only(np.argsort(t)).rows)
    if not series.period:
        witnesses.append([row.time for row in series.rows])
    mark = mark or _numbers.decimal_mark(_count_columns(series.rows), witnesses, delimiter)
    counts = _numbers.counts([cell for row in series.rows for cell in row.cells[1:]], mark)
    return replace(series, counts=np.reshape(counts, (len(series.rows), -1)))


def _count_columns(rows: list[Row]) -> list[list[Cell]]:
    return [list(column) for column in zip(*(row.cells[1:] for row in rows), strict=True)]


def _plain_time(cell: Cell, decimal: str) -> float | ValueError:
    time = _numbers.value(cell.text, decimal)
    return _calendar.unreadable(cell, "neither a date nor a day number") if time is None else time


def _data_rows(table: list[Row]) -> list[Row]:
    """The rows below any units, and above any footnotes and totals."""
    table = [row for row in table if not all(cell.is_missing for cell in row.cells)]
    if not table:
        raise ValueError("too few rows: it has none below its header")
    timed = [at for at, row in enumerate(table) if _table.is_time(row.time.text)]
    if not timed:
        raise _calendar.unreadable(table[0].time, "neither a date nor a day number")

    def is_spoilt(row: Row) -> bool:
        """Whether it has counts, and a time that is mistyped or has a remark."""
        is_counted = _numbers.is_number(row.cases.text) and "total" not in row.time.text.lower()
        return is_counted and _dates.is_mistyped(row.time.text, beside=table[timed[0]].time.text)

    outside = [*range(timed[0]), *range(timed[-1], len(table))]
    ends = [*timed, *(at for at in outside if is_spoilt(table[at]))]
    start, end = min(ends), max(ends) + 1
    for skipped, place in ((table[:start], "above"), (table[end:], "below")):
        if cells := [row.time for row in skipped]:
            note(f"skipped {listed(cells)} {place} the table, with no time in {cells[0].column!r}")
    return table[start:end]
