"""The row that names the columns. It settles the delimiter or the sheet, so nothing is sniffed."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

from sirpaper.lesson.parameters import suggestion
from sirpaper_outbreak._reading import _dates, _numbers
from sirpaper_outbreak._reading._cells import MISSING, key, quoted
from sirpaper_outbreak._reading._sources import Source

WITHIN = 200  # rows


@dataclass(frozen=True)
class Header:
    source: Source
    row: int
    names: list[str]

    def places(self, name: str) -> list[int]:
        keys = [key(each) for each in self.names]
        if key(name) not in keys:  # the header may be written as a comment
            keys[0] = keys[0].lstrip("# ")
        return [at for at, each in enumerate(keys) if each == key(name)]

    def place(self, name: str, parameter: str, taken: Sequence[str] = ()) -> int:
        """The column that a parameter names. A refusal suggests none that is `taken`."""
        places = self.places(name)
        if len(places) > 1:
            raise ValueError(f"row {self.row} has {len(places)} columns named {name!r}")
        if not places and not self.dates() and self._is_like_the_next_row():
            raise ValueError(
                f"the header is missing: row {self.row} has numbers or dates, just as the next row "
                "does. Put a row of names, such as date,active, above the first row of counts. If "
                "those numbers are meant as names, write words in their place"
            )
        if not places:
            found = [each for each in self.names if each]
            free = [each for each in found if key(each) not in map(key, taken)]
            raise ValueError(
                f"there is no column {name!r}.{suggestion(name, free)} "
                f"Row {self.row} has {quoted(found, most=50)}. "
                f"The parameter {parameter} names that column: set it to one of these"
            )
        return places[0]

    def _is_like_the_next_row(self) -> bool:
        """Whether every number or date in the next row has one above it, or an empty cell."""
        rows = (each for each in _first_rows(self.source) if any(each.names))
        below = next((each.names for each in rows if each.row > self.row), [])
        above = [name for name, cell in zip(self.names, below, strict=False) if _is_value(cell)]
        filled = [name for name in above if name.casefold() not in MISSING]
        return bool(filled) and all(map(_is_value, filled))

    def dates(self) -> list[int]:
        """The columns that a date heads, if there are enough for a series."""
        dated = [at for at, name in enumerate(self.names) if _dates.looks_like_date(name)]
        return dated if len(dated) >= 3 else []


def _is_value(text: str) -> bool:
    return _numbers.is_number(text) or _dates.looks_like_date(text)


def find(sources: Sequence[Source], wanted: Sequence[str]) -> list[Header]:
    """The row with most of the wanted names, or else with dates: one for each such sheet."""

    def likeness(header: Header) -> tuple[int, bool, bool, int, int]:
        found = sum(bool(header.places(name)) for name in wanted)
        words = sum(name[:1].isalpha() for name in header.names)
        # Any title splits into words at its spaces, and any comment may mention a column.
        plain = header.source.delimiter != " " and not header.names[0].startswith("#")
        across = found < len(wanted) and len(header.names) > 3 and bool(header.dates())
        return found, across, plain and len(header.names) > 1, words, -header.row

    best = [max(rows, key=likeness) for source in sources if (rows := list(_first_rows(source)))]
    if not best:
        raise ValueError("it is empty")
    header = max(best, key=likeness)
    if not header.source.sheet:
        return [header]
    return [each for each in best if likeness(each)[:2] == likeness(header)[:2]]


def _first_rows(source: Source) -> Iterator[Header]:
    with closing(source.rows(comments=True)) as rows:
        try:
            for number, row in islice(rows, WITHIN):
                names = [name.strip() for name in row]
                while source.sheet and len(names) > 1 and not names[-1]:
                    names.pop()
                yield Header(source, number, names)
        except ValueError:  # if this is the right source, reading the table meets that again
            return
