"""From a stream of rows to the wanted cells of one region. Only that region's rows are kept."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from sirpaper._numerics import checks
from sirpaper.outbreak._reading import _calendar, _dates, _header, _numbers, _places, _sources
from sirpaper.outbreak._reading._cells import OTHER_REPEATS, Cell, Row, key, quoted, value_key
from sirpaper.outbreak._reading._header import Header

Numbered = tuple[int, list[str]]

MOST_ROWS = 500_000
LOOK_AHEAD = 50_000  # rows, for some values of a column that a refusal names


class Table(NamedTuple):
    """The cells of the time and of the counts. `sheet` is empty unless there was a choice."""

    rows: list[Row]
    delimiter: str
    sheet: str
    unheaded: dict[int, str]  # by row, a sheet's number just after the last heading


def load(
    file: Path, time: list[str], counts: list[str], where: Mapping[str, str], notes: list[str]
) -> Table:
    with _sources.candidates(file) as sources:
        time, counts = _split(time, sources), [counts[0], *_split(counts[1:], sources)]
        names = time + counts
        if len(set(map(key, names))) < len(names):
            raise ValueError(f"time, infected and removed must name different columns, got {names}")
        header = _header.find(sources, [*names, *where], notes)
        sheet = header.source.sheet if len(sources) > 1 else ""
        unheaded: dict[int, str] = {}
        with naming(sheet):
            rows = _rows(header, time, counts, where, notes, unheaded)
        return Table(rows, header.source.delimiter, sheet, unheaded)


def _split(names: list[str], sources: Sequence[_sources.Source]) -> list[str]:
    """A comma in a name separates columns, unless the file has a column of that whole name."""
    columns = []
    for name in names:
        parts = [part.strip(" []'\"") for part in name.split(",")]
        if len(parts) > 1 and all(parts) and not _header.find(sources, [name], []).places(name):
            columns += parts
        else:
            columns.append(name)
    return columns


@contextmanager
def naming(sheet: str) -> Iterator[None]:
    """Let a refusal say which sheet it is about."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"sheet {sheet!r}: {error}" if sheet else str(error)) from None


def _rows(
    header: Header,
    time: list[str],
    counts: list[str],
    where: Mapping[str, str],
    notes: list[str],
    unheaded: dict[int, str],
) -> list[Row]:
    across = bool(header.dates()) and not all(map(header.places, [*time, counts[0]]))
    names = [*time, *counts]
    parameters = ["time"] * len(time) + ["infected"] + ["removed"] * len(counts[1:])
    wanted = [] if across else list(zip(names, parameters, strict=True))
    places = [header.place(name, parameter, taken=names) for name, parameter in wanted]
    with closing(header.source.rows()) as rows:
        body = _whole_rows(rows, header, places[:1], unheaded)
        for name, value in where.items():
            body = _matching(body, header.place(name, "where"), name, value, notes)
        if across:
            return _dates_across(body, header, counts, notes)
        return _dates_down(body, header, time, counts, places)


def is_time(text: str) -> bool:
    digits_alone = re.fullmatch(r"[-+−]?\d[\d\W]*", text)
    return bool(digits_alone) or _numbers.is_number(text) or _dates.looks_like_date(text)


def _whole_rows(
    rows: Iterator[Numbered], header: Header, time: list[int], unheaded: dict[int, str]
) -> Iterator[Numbered]:
    """The rows below the header, unless one has swallowed others into a quoted cell."""
    mark, width = header.source.delimiter, len(header.names)

    def is_row(line: str) -> bool:
        cells = [cell.strip(' "') for cell in line.split(mark)]
        if len(cells) >= width and not time:
            return True
        # Commas within quotes may have moved the time to the right.
        moved = [cell for at in time for cell in cells[at : at + 1 + max(len(cells) - width, 0)]]
        test = is_time if len(cells) >= width else _dates.looks_like_date
        return len(cells) > 1 and any(map(test, moved))

    last_heading = max((at for at, name in enumerate(header.names) if name), default=0)
    named_rows = None
    for number, row in rows:
        if number <= header.row:
            continue
        if header.source.sheet:  # a cell with no heading is a note, unless the row has slipped
            if _numbers.is_number(next_cell := _at(row, last_heading + 1)):
                unheaded[number] = next_cell
            del row[last_heading + 1 :]
            if not any(row):
                continue
        if named_rows is None:  # R's write.table names the rows, in a column with no header
            thousands = time == [0] and any(re.fullmatch(r"\d{3}", cell) for cell in row[2:])
            is_name = row[0] == "1" or (_dates.looks_like_date(row[0]) and not thousands)
            named_rows = mark == " " and len(row) == width + 1 and is_name
        if named_rows:
            del row[0]
        text = mark.join(row)
        if "\n" in text and not header.source.sheet and sum(map(is_row, text.split("\n"))) > 1:
            raise ValueError(
                f"row {number} opens a quote that runs on into the next rows: remove or close it"
            )
        yield number, row


def _matching(
    rows: Iterator[Numbered], place: int, name: str, value: str, notes: list[str]
) -> Iterator[Numbered]:
    verdicts: dict[str, bool] = {}  # a region's name repeats many times
    wanted, found = value_key(value), False
    for number, row in rows:
        text = _at(row, place)
        matches = verdicts.get(text)
        if matches is None:
            matches = value_key(text) == wanted
            if len(verdicts) < 10_000:
                verdicts[text] = matches
        if matches:
            found = True
            yield number, row
    if not found:
        raise ValueError(
            f"where asks for {value!r} in the column {name!r}, but no row that is left has it."
            f"{checks.suggestion(value, verdicts)} They have {quoted(list(verdicts))}"
        )
    letters = re.sub(r"\W", "", wanted)
    others = [text for text, matches in verdicts.items() if not matches]
    if alike := [text for text in others if letters and re.sub(r"\W", "", key(text)) == letters]:
        notes.append(f"left out the rows with {quoted(alike)} in {name!r}, which is not {value!r}")


def _dates_down(
    body: Iterator[Numbered], header: Header, time: list[str], counts: list[str], places: list[int]
) -> list[Row]:
    table: list[Row] = []
    at_time: dict[str, Numbered] = {}
    names = width = len(header.names)
    others = [at for at in range(names) if at not in places]
    naming_a_place = [at for at in others if _places.is_heading(header.names[at])]
    for number, row in body:
        if not any(cell.strip() for cell in row):
            continue
        named = zip(time + counts, places, strict=True)
        cells = [Cell(_at(row, at), number, name) for name, at in named]
        if len(time) > 1:
            cells[: len(time)] = [_calendar.joined(cells[: len(time)])]
        else:
            cells[0] = _calendar.spelt_out(cells[0])
        when = cells[0].text
        earlier = at_time.setdefault(when, (number, row))
        # One series may have 2022,52 twice: in January, and in December.
        if earlier[0] != number and is_time(when) and not _calendar.is_at_new_year(when):
            _refuse_regions(header, [earlier, (number, row)], body, places, at_time.values())
        if not table:  # a delimiter that ends every row is harmless
            width = max(names, len(row))
        misaligned = len(row) > width or any(cell.strip() for cell in row[names:])
        # Between spaces, an empty cell leaves no trace.
        misaligned |= header.source.delimiter == " " and len(row) < names
        its_places = [Cell(_at(row, at), number, header.names[at]) for at in naming_a_place]
        table.append(Row(cells, misaligned, its_places))
        if len(table) > MOST_ROWS:
            raise ValueError(f"it has over {MOST_ROWS:,} rows of one series: add them up by day")
    return table


def _dates_across(
    body: Iterator[Numbered], header: Header, counts: list[str], notes: list[str]
) -> list[Row]:
    if len(counts) > 1:
        raise ValueError("its dates run across the header, so it holds one series and no removed")
    dated, first_two = header.dates(), list(islice(body, 2))
    if len(first_two) > 1:
        _refuse_regions(header, first_two, body, dated)
        raise ValueError(
            f"rows {first_two[0][0]} and {first_two[1][0]} each hold a series: keep one"
        )
    # Labels such as Lat stand before the dates, and so does a first date that is mistyped.
    labels, first_date = header.names[: dated[0]], header.names[dated[0]]
    undated = [name for name in labels if _dates.is_mistyped(name, beside=first_date)]
    undated += [name for at, name in enumerate(header.names) if at > dated[0] and at not in dated]
    if any(undated):
        notes.append(
            f"skipped the columns {quoted([name for name in undated if name])}, which are no dates"
        )
    table = []
    for number, row in first_two:
        misaligned = any(cell.strip() for cell in row[len(header.names) :])
        for at in dated:
            day = Cell(header.names[at], header.row, header.names[at])
            table.append(Row([day, Cell(_at(row, at), number, day.text, across=True)], misaligned))
    return table


def _refuse_regions(
    header: Header,
    pair: list[Numbered],
    rest: Iterator[Numbered],
    data: Sequence[int],
    above: Iterable[Numbered] = (),
) -> None:
    """Two rows have the same time. If a label tells them apart, the user has to choose."""
    (_, one), (_, other) = pair
    labels = [at for at in range(len(header.names)) if at not in data and header.names[at]]
    differing = [at for at in labels if _at(one, at) != _at(other, at)]
    if not differing:
        return
    # Names say more than codes, and a column of other counts is no label.
    named = [at for at in differing if re.search(r"[^\W\d]", _at(one, at) + _at(other, at))]
    if not named and not re.search("code|id|fips|region|area", key(header.names[differing[0]])):
        return
    place, *others = named or differing
    nearby = [row for _, row in (*islice(rest, LOOK_AHEAD), *above)]
    # A footnote has no label either, but is no series.
    rows = [one, other, *(row for row in nearby if _at(row, place) or is_time(_at(row, data[0])))]
    values = list(dict.fromkeys(_at(row, place) for row in rows))
    name, also = header.names[place], quoted([header.names[at] for at in others], most=4)
    raise ValueError(
        f"it holds several series: rows {pair[0][0]} and {pair[1][0]} differ in the column "
        f"{name!r}, which has {quoted(values)}. Pick one with where, as in "
        f"{f'{name}={values[0] or values[1]}'!r}"
        + (f", or {f'{name}='!r} for the rows in which it is empty" if "" in values else "")
        + (f". They also differ in {also}" if also else "")
        + f". {OTHER_REPEATS}"
    )


def _at(row: list[str], place: int) -> str:
    return row[place].strip() if place < len(row) else ""
