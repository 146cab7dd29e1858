"""From the bytes of a file to the cells of the wanted columns."""

import codecs
import csv
import io
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from sirpaper import _checks

DELIMITERS = ",;\t|"
HEADER_WITHIN = 200  # rows


class Cell(NamedTuple):
    text: str
    row: int
    column: str

    def error(self, cause: str) -> ValueError:
        text = self.text if len(self.text) <= 60 else self.text[:60] + "…"
        return ValueError(f"row {self.row}, column {self.column!r}: {text!r} {cause}")


class Row(NamedTuple):
    cells: list[Cell]
    too_wide: bool


def load(file: Path, columns: Sequence[str]) -> tuple[list[Row], str]:
    """The rows below the header that are not empty, and the delimiter."""
    text = _decode(file.read_bytes())
    delimiter, header_row, header = _find_header(text, columns)
    keys = [_key(name) for name in header]
    for name in columns:
        if keys.count(_key(name)) > 1:
            raise ValueError(
                f"row {header_row} has {keys.count(_key(name))} columns named {name!r}"
            )
    places = {name: keys.index(_key(name)) for name in columns}
    body = [(n, row) for n, row in _rows(text, delimiter) if n > header_row]
    # A delimiter that ends every row is harmless; one that widens some rows shifts their cells.
    width = max(len(header), len(body[0][1])) if body else 0
    return [
        Row(
            [Cell(row[at] if at < len(row) else "", number, name) for name, at in places.items()],
            len(row) > width or any(row[len(header) :]),
        )
        for number, row in body
    ], delimiter


def _decode(raw: bytes) -> str:
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise ValueError("it is a workbook or an archive, not text: save it as CSV")
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif raw[:400].count(0) > len(raw[:400]) / 4:  # UTF-16 with no mark
        encodings = ["utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").rstrip("\x1a")
    raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252: save it as CSV")


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with its number as a spreadsheet would show it."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield number, cells
    except csv.Error as error:
        raise ValueError(f"row {number + 1} cannot be read: {error}") from None


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).replace("\u200b", "").casefold().split())


def _find_header(text: str, columns: Sequence[str]) -> tuple[str, int, list[str]]:
    """The row that names the columns. It also settles the delimiter, so nothing is sniffed."""
    wanted = {_key(name) for name in columns}
    candidates = [
        (delimiter, number, row)
        for delimiter in DELIMITERS
        for number, row in islice(_rows(text[:100_000], delimiter), HEADER_WITHIN)
    ]
    if not candidates:
        raise ValueError("it is empty")

    def likeness(candidate: tuple[str, int, list[str]]) -> tuple[int, int, int]:
        _, number, row = candidate
        words = sum(cell[:1].isalpha() for cell in row)
        return len(wanted.intersection(map(_key, row))), words, -number

    best = max(candidates, key=likeness)
    found = [name for name in best[2] if name]
    for name in columns:
        if _key(name) not in map(_key, found):
            raise ValueError(
                f"there is no column {name!r}.{_checks.suggestion(name, found)} "
                f"Row {best[1]} has {', '.join(repr(name[:60]) for name in found[:50])}"
            )
    return best
