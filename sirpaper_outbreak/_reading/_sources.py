"""From the bytes of a file to a stream of rows: delimited text, or the sheets of a workbook."""

import csv
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import charset_normalizer

# Each row that is not empty, with its number as a spreadsheet would show it.
Rows = Generator[tuple[int, list[str]], None, None]

DELIMITERS = ",;\t| "
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "cp1252"]
MOST_BYTES = 500_000_000
COMMENT = re.compile(r"\s*#(?!N/A|(\d+|#+)[,;|\t])")  # not Excel's #N/A or ####, nor a row "#1"


@dataclass(frozen=True)
class Source:
    """One way to read the file. `rows(comments=True)` also gives the lines that begin with #."""

    rows: Callable[..., Rows]
    delimiter: str = ","
    sheet: str = ""


@contextmanager
def candidates(file: Path) -> Iterator[list[Source]]:
    """A source for each sheet, or for each delimiter. The header decides among them."""
    if not file.is_file():
        raise ValueError(f"{str(file)!r} {'is not a file' if file.exists() else 'does not exist'}")
    _require_small("it", file.stat().st_size)
    with file.open("rb") as stream:
        head = stream.read(4)
    if head.startswith(b"PK\x03\x04"):
        with _workbook(file) as book:
            visible = [each for each in book.worksheets if each.sheet_state == "visible"]
            yield [Source(partial(_sheet_rows, each), sheet=each.title) for each in visible]
    elif head.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise ValueError("it is an old workbook or an archive: save it as CSV or as .xlsx")
    else:
        encoding = _encoding(file)
        yield [Source(partial(_text_rows, file, encoding, mark), mark) for mark in DELIMITERS]


def _require_small(what: str, size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"{what} has {size:,} bytes; the limit is {MOST_BYTES // 10**6} MB")


def _encoding(file: Path) -> str:
    found = [match.encoding for match in charset_normalizer.from_path(file, cp_isolation=ENCODINGS)]
    if not found:
        raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252: save it as CSV UTF-8")
    # One rare sign, such as a true minus, can make valid UTF-8 rank below Windows-1252.
    return "utf_8" if found[0] == "cp1252" and "utf_8" in found else found[0]


def _text_rows(file: Path, encoding: str, delimiter: str, comments: bool = False) -> Rows:
    number, within_row = 0, False

    def lines(text: TextIO) -> Iterator[str]:
        nonlocal within_row
        for line in text:
            # A quoted cell may run over several lines, and those are no comments.
            cleaned = line if within_row else _cleaned(line, delimiter, comments)
            within_row = True
            yield cleaned

    with file.open(encoding=encoding) as text:
        reader = csv.reader(lines(text), delimiter=delimiter, skipinitialspace=True)
        try:
            for number, row in enumerate(reader, 1):
                within_row = False
                if any(row):
                    yield number, row
        except csv.Error as error:
            raise ValueError(
                f"row {number + 1} cannot be read. Does it open a quote and not close it? ({error})"
            ) from None


def _cleaned(line: str, delimiter: str, comments: bool) -> str:
    line = line.replace("\ufeff", "").rstrip("\x1a")
    # A comment may be the header, but not if its quotes do not pair up.
    if COMMENT.match(line) and (not comments or line.count('"') % 2):
        return "\n"
    if delimiter != " ":
        return line
    words = line.replace("\t", " ").strip().removeprefix("#")
    return re.sub(r' #[^"]*$', "", words).strip() + "\n"


@contextmanager
def _workbook(file: Path) -> Iterator[Any]:
    import openpyxl

    with file.open("rb") as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it does not know
        try:
            unpacked = sum(part.file_size for part in zipfile.ZipFile(stream).infolist())
            _require_small("unpacked, it", unpacked)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            yield book
        except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, EOFError, zlib.error):
            raise ValueError(
                "it is a damaged workbook, or another kind of archive: save it as CSV or as .xlsx"
            ) from None


def _sheet_rows(sheet: Any, comments: bool = False) -> Rows:
    sheet.reset_dimensions()  # some programs record too few rows
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        row = [_as_text(value) for value in values]
        if any(row) and (comments or not COMMENT.match(row[0] + ",")):
            yield number, row


def _as_text(value: object) -> str:
    text = "" if value is None else str(value)
    if isinstance(value, float) and re.search(r"\.\d{3}$", text):
        return text + "0"  # so that 1.234 cannot be taken for thousands
    return text
