"""From a stream of rows to the wanted cells of one region. Only that region's rows are kept."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from sirpaper.lesson.parameters import suggestion
from sirpaper_outbreak._reading import _calendar, _dates, _header, _numbers, _places, _sources
from sirpaper_outbreak._reading._cells import Cell, Row, key, letters, note, quoted, value_key
from sirpaper_outbreak._reading._header import Header

Numbered = tuple[int, list[str]]

MOST_ROWS = 500_000
MOST_REPEATS = 10_000  # more are no slips that first and last could get past


class Table(NamedTuple):
    rows: list[Row]
    delimiter: str
    across: bool  # its dates run across the header


@contextmanager
def load(
    file: Path, time: list[str], counts: list[str], where: Mapping[str, str]
) -> Iterator[Table]:
    """Within this, a refusal says which sheet it is about, if there was a choice."""
    with _sources.candidates(file) as sources:
        time, counts = _split(time, sources), [counts[0], *_split(counts[1:], sources)]
        names = time + counts
        if len(set(map(key, names))) < len(names):
            raise ValueError(f"time, infected and removed must name different columns, got {names}")
        header, *alike = _header.find(sources, [*names, *where])
        if alike:
            sheets = [each.source.sheet for each in (header, *alike)]
            note(f"of the sheets {quoted(sheets)}, only the first is read")
        try:
            yield _table(header, time, counts, where)
        except ValueError as error:
            if header.source.sheet and len(sources) > 1:
                raise ValueError(f"sheet {header.source.sheet!r}: {error}") from None
            raise


def _table(header: Header, time: list[str], counts: list[str], where: Mapping[str, str]) -> Table:
    across = bool(header.dates()) and not all(map(header.places, [*time, counts[0]]))
    parameters = ["time"] * len(time) + ["infected"] + ["removed"] * len(counts[1:])
    wanted = [] if across else zip(time + counts, parameters, strict=True)
    places = {name: header.place(name, parameter, time + counts) for name, parameter in wanted}
    with closing(header.source.rows()) as stream:
        body = _whole_rows(stream, header, list(places.values())[:1])
        for name, value in where.items():
            body = _matching(body, header.place(name, "where"), name, value)
        if across:
            return Table(_dates_across(body, header, counts), header.source.delimiter, True)
        return Table(_dates_down(body, header, places, len(time)), header.source.delimiter, False)


def _split(names: list[str], sources: Sequence[_sources.Source]) -> list[str]:
    """A comma in a name separates columns, unless the file has a column of that whole name."""
    columns = []
    for name in names:
        parts = [part.strip(" []'\"") for part in name.split(",")]
        if len(parts) > 1 and all(parts) and not _header.find(sources, [name])[0].places(name):
            columns += parts
        else:
            columns.append(name)
    return columns


def is_time(text: str) -> bool:
    digits_alone = re.fullmatch(r"[-+−]?\d[\d\W]*", text)
    return bool(digits_alone) or _numbers.is_number(text) or _dates.looks_like_date(text)


def _whole_rows(rows: Iterator[Numbered], header: Header, time: list[int]) -> Iterator[Numbered]:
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

    named_rows = None
    for number, row in rows:
        if number <= header.row or not any(map(str.strip, row[:width])):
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


def _matching(rows: Iterator[Numbered], place: int, name: str, value: str) -> Iterator[Numbered]:
    verdicts: dict[str, bool] = {}  # a region's name repeats many times
    for number, row in rows:
        text = _at(row, place)
        if text not in verdicts:
            verdicts[text] = value_key(text) == value_key(value)
        if verdicts[text]:
            yield number, row
    if not any(verdicts.values()):
        raise ValueError(
            f"where asks for {value!r} in the column {name!r}, but no row that is left has it."
            f"{suggestion(value, islice(verdicts, 10_000))} They have {quoted(list(verdicts))}"
        )
    others = [text for text, matches in verdicts.items() if not matches and letters(text)]
    if alike := [text for text in others if letters(text) == letters(value)]:
        note(f"left out the rows with {quoted(alike)} in {name!r}, which is not {value!r}")


def _dates_down(
    body: Iterator[Numbered], header: Header, places: Mapping[str, int], time_parts: int
) -> list[Row]:
    table: list[Row] = []
    at_time: dict[str, Row] = {}
    others = {name: at for at, name in enumerate(header.names) if at not in places.values()}
    for number, texts in body:
        cells = [Cell(_at(texts, at), number, name) for name, at in places.items()]
        if time_parts > 1:
            cells[:time_parts] = [_calendar.joined(cells[:time_parts])]
        else:
            cells[0] = _calendar.spelt_out(cells[0])
        if not table:  # a delimiter that ends every row is harmless
            width = max(len(header.names), len(texts))
        labels = {name: _at(texts, at) for name, at in others.items()}
        table.append(row := Row(cells, labels, _misalignment(number, texts, header, width)))
        earlier = at_time.setdefault(cells[0].text, row)
        repeats = len(table) - len(at_time)
        if repeats > MOST_REPEATS and earlier is not row and is_time(row.time.text):
            raise _places.repeated(earlier, row, table)
        if len(table) > MOST_ROWS:
            raise ValueError(f"it has over {MOST_ROWS:,} rows of one series: add them up by day")
    return table


def _dates_across(body: Iterator[Numbered], header: Header, counts: list[str]) -> list[Row]:
    if len(counts) > 1:
        raise ValueError("its dates run across the header, so it holds one series and no removed")
    dated, series = header.dates(), list(islice(body, MOST_REPEATS))
    others = {name: at for at, name in enumerate(header.names) if at not in dated}
    days = [Cell(header.names[at], header.row, header.names[at]) for at in dated]
    if len(series) > 1:
        firsts = []
        for number, texts in series:
            labels = {name: _at(texts, at) for name, at in others.items()}
            firsts.append(Row([days[0]._replace(row=number)], labels))
        raise _places.repeated(firsts[0], firsts[1], firsts)
    # Labels such as Lat stand before the dates, and so does a first date that is mistyped.
    undated = [
        name
        for name, at in others.items()
        if name and (at > dated[0] or _dates.is_mistyped(name, beside=days[0].text))
    ]
    if undated:
        note(f"skipped the columns {quoted(undated)}, which are no dates")
    table = []
    for number, texts in series:
        fault = _misalignment(number, texts, header, len(texts))
        for day, at in zip(days, dated, strict=True):
            table.append(Row([day, Cell(_at(texts, at), number, day.text, across=True)], {}, fault))
    return table


def _misalignment(number: int, texts: list[str], header: Header, width: int) -> str:
    """Why the cells of this row may not stand below their headings, if so."""
    headings = len(header.names)
    if header.source.sheet:  # a cell with no heading is a note, unless a split number pushed it out
        pairs = map(",".join, pairwise(texts[: headings + 1]))
        has_split = any(re.fullmatch(r"-?\d{1,3},(\d{1,3}|\d{3}\.\d+)", pair) for pair in pairs)
        if has_split and _numbers.is_number(unheaded := _at(texts, headings)):
            return (
                f"the cells of row {number} may have slipped, as when 1,200 is split at its comma: "
                f"{unheaded!r} follows the last column. Mend the cells, or give it a heading"
            )
        return ""
    # Between spaces, an empty cell leaves no trace.
    lacks_cells = header.source.delimiter == " " and len(texts) < headings
    if lacks_cells or len(texts) > width or any(map(str.strip, texts[headings:])):
        return (
            f"row {number} has more cells than the header, or fewer between spaces: a number or a "
            "text may hold the delimiter without quotes"
        )
    return ""


def _at(row: list[str], place: int) -> str:
    return row[place].strip() if place < len(row) else ""
