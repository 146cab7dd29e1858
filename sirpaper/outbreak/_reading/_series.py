"""From the cells of a table to numbers in the order of time."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper.outbreak._reading import _calendar, _dates, _numbers, _order, _table
from sirpaper.outbreak._reading._cells import MISSING, OTHER_REPEATS, Cell, Row, listed

SERIAL_DATES = (30_000, 60_000)  # 1982 to 2064: no outbreak has such day numbers
SERIAL_ORIGIN = date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Series:
    """Rows of cells at the increasing times t: if `dated`, the first days of their periods."""

    t: Array
    rows: list[list[Cell]]
    dated: bool
    decimal: str
    period: str
    places: list[Cell]
    unheaded: dict[int, str]

    def last_days(self) -> Array:
        """The times up to which the rows' cases run."""
        if self.period == "day":
            return self.t
        days = (_calendar.last_day(date.fromordinal(int(day)), self.period) for day in self.t)
        return np.array([day.toordinal() for day in days], float)

    def between(self, first: float, last: float, notes: list[str]) -> "Series":
        """The rows of that span that have cases. A fault outside it does no harm."""
        inside = np.flatnonzero((first <= self.t) & (self.t <= last))
        repeats = inside[:-1][np.diff(self.t[inside]) == 0]
        if repeats.size:
            one, other = self.rows[repeats[0]][0], self.rows[repeats[0] + 1][0]
            if self.period == "week" and one.text[:4] != other.text[:4]:
                raise other.error(f"is the week of row {one.row}, split at New Year: add them up")
            raise other.error(
                f"repeats the {'date' if self.dated else 'time'} of row {one.row}. "
                f"If the file holds several regions, pick one with where. {OTHER_REPEATS}"
            )
        kept = [at for at in inside if not _is_missing(self.rows[at][1])]
        if empty := [self.rows[at][1] for at in inside if any(map(_is_missing, self.rows[at][1:]))]:
            notes.append(f"skipped {listed(empty)}, where a count is empty")
        return replace(self, t=self.t[kept], rows=[self.rows[at] for at in kept])

    def column(self, index: int, *, signed: bool = False) -> Array:
        """Its numbers, and nan where one is missing."""
        cells = [row[index] for row in self.rows]
        present = [at for at, cell in enumerate(cells) if not _is_missing(cell)]
        counts = np.full(len(cells), np.nan)
        counts[present] = _numbers.numbers(
            [cells[at] for at in present], self.decimal, "is not a number"
        )
        if not signed and (counts < 0).any():
            hint = ". For new cases with revisions, set counting to 'new'" if index == 1 else ""
            raise cells[np.argmax(counts < 0)].error(f"is negative, and a count cannot be{hint}")
        return counts

    def time(self, at: int) -> str:
        """A row's time, as `first` and `last` take it."""
        return str(date.fromordinal(int(self.t[at]))) if self.dated else f"{self.t[at]:.10g}"

    def label(self, at: int) -> str:
        """A row's time for a warning. No one date stands for a week or a month."""
        return self.time(at) if self.period == "day" else repr(self.rows[at][0].text)

    def time_of(self, name: str, value: object, default: float) -> float:
        """The user's `first` or `last`, on the scale of t."""
        if value is None:
            return default
        try:
            if self.dated:
                return date.fromisoformat(str(value)[:10]).toordinal()
            return float(str(value))
        except ValueError:
            kind = (
                "a date such as 2020-02-28" if self.dated else "a number, as the file's times are"
            )
            raise ValueError(f"{name} must be {kind}, got {value!r}") from None


def from_table(
    table: _table.Table, dayfirst: bool | None, decimal: str | None, notes: list[str]
) -> Series:
    rows, delimiter = _data_rows(table.rows, notes), table.delimiter
    times = [row[0] for row in rows]
    counts = [
        [cell for cell in cells if not _is_missing(cell)] for cells in zip(*rows, strict=True)
    ][1:]
    dated = sum(_dates.looks_like_date(cell.text) for cell in times[:9]) > len(times[:9]) / 2
    decimal = decimal or _numbers.decimal_mark([*counts, () if dated else times], delimiter, notes)
    if dated:
        t = np.array([day.toordinal() for day in _dates.dates(times, dayfirst, notes)], float)
    else:
        _dates.refuse_partial_dates(times)
        t = np.array(_numbers.numbers(times, decimal, "is neither a date nor a day number"))
        if dated := bool(SERIAL_DATES[0] <= t.min() and t.max() <= SERIAL_DATES[1]):
            t = np.floor(t) + SERIAL_ORIGIN
            first = f"{times[0].text!r} is {date.fromordinal(int(t[0]))}"
            notes.append(f"the times are read as a spreadsheet's serial dates: {first}")
    notes += _order.doubts(t, times, dated)
    order = np.argsort(t, kind="stable")
    period = _calendar.period(times[0].text) if dated else "day"
    places = [cell for row in table.rows for cell in row.places]
    in_order = [rows[at] for at in order]
    return Series(t[order], in_order, dated, decimal, period, places, table.unheaded)


def _data_rows(table: list[Row], notes: list[str]) -> list[list[Cell]]:
    """The rows below any units, and above any footnotes and totals."""
    start, end = 0, len(table)
    while start < end and not any(_table.is_time(cell.text) for cell in table[start].cells):
        start += 1
    while start < end and not _table.is_time(table[end - 1].cells[0].text):
        end -= 1
    if start == end and table:
        raise table[0].cells[0].error("is neither a date nor a day number")
    for skipped, place in ((table[:start], "above"), (table[end:], "below")):
        if cells := [row.cells[0] for row in skipped]:
            notes.append(
                f"skipped {listed(cells)} {place} the table, with no time in {cells[0].column!r}"
            )
    for row in table[start:end]:
        if row.misaligned:
            raise ValueError(
                f"row {row.cells[-1].row} has more cells than the header, or fewer between "
                "spaces: a number or a text may hold the delimiter without quotes"
            )
    rows = [row.cells for row in table[start:end] if not all(map(_is_missing, row.cells))]
    if not rows:
        raise ValueError("too few rows: it has none below its header")
    return rows


def _is_missing(cell: Cell) -> bool:
    return cell.text.casefold() in MISSING
