"""Several regions in one file, which must not pass for one series."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sirpaper._numerics.checks import Array
from sirpaper_outbreak._reading._cells import (
    MISSING,
    Row,
    key,
    letters,
    listed,
    note,
    quoted,
    words,
)

PLACES = {
    *("area", "borough", "canton", "city", "continent", "country", "county", "district", "geo"),
    *("jurisdiction", "location", "municipality", "nation", "place", "prefecture", "province"),
    *("region", "state", "territories", "territory", "town", "village"),
    *("bundesland", "kreis", "land", "landkreis", "département", "pays", "région"),
    *("comune", "provincia", "regione", "estado", "municipio", "pais", "país", "región"),
}
LABELS = {"name", "code", "id", "iso", "fips", "abbr", "reporting", "residence", "us"}
AMBIGUOUS = {"area", "place", "state"}
STATUSES = {"provisional", "preliminary", "estimated", "revised", "confirmed", "final"}
OTHER_REPEATS = (
    "If each row is one case, count them by date first. If the year or the month has a column of "
    "its own, name them all in time, as in year,month,day"
)


def repeated(one: Row, other: Row, rows: Sequence[Row]) -> ValueError:
    """Two of these rows have the same time. If a label tells them apart, the user has to choose."""
    differing = [name for name, text in one.labels.items() if name and text != other.labels[name]]
    # Names say more than codes, and a column of other counts is no label.
    named = [name for name in differing if words(one.labels[name] + other.labels[name])]
    coded = [name for name in differing if re.search("code|id|fips|region|area", key(name))]
    if not (named or coded):
        return other.time.error(
            f"repeats the time of row {one.time.row}{_further_repeats(rows, other)}. Keep one if "
            "it is a copy or a correction, and add them up if each is a part. If the file holds "
            f"several regions, pick one with where. {OTHER_REPEATS}"
        )
    name = (named or coded)[0]
    values = list(dict.fromkeys(row.labels[name] for row in (one, other, *rows)))
    return ValueError(
        f"it holds several series: rows {one.time.row} and {other.time.row} differ in the column "
        f"{name!r}, which has {quoted(values)}. Pick one with where, as in "
        f"{f'{name}={values[0] or values[1]}'!r}"
        + (f", or {f'{name}='!r} for the rows in which it is empty" if "" in values else "")
        + f". {OTHER_REPEATS}"
    )


def _further_repeats(rows: Sequence[Row], named: Row) -> str:
    firsts: dict[str, Row] = {}
    repeats = [row for row in rows if firsts.setdefault(row.time.text, row) is not row]
    others = [row.cases for row in repeats if row is not named]
    return f", and times also repeat in {listed(others)}" if others else ""


def require_one(rows: Sequence[Row], counts: Array) -> None:
    """Refuse places whose dates do not repeat. One new name, with no leap in the counts, passes."""
    for column in filter(_is_heading, rows[0].labels):
        texts = [row.labels[column] for row in rows]
        named = [at for at, text in enumerate(texts) if _names_a_place(column, text)]
        turns = [at for above, at in pairwise(named) if letters(texts[above]) != letters(texts[at])]
        if not turns:
            continue
        names = list(dict.fromkeys(texts[at] for at in named))
        several = f"the column {column!r} changes in row {rows[turns[0]].time.row}, and has"
        leaps = abs(np.diff(np.log1p(abs(counts))))
        if len(turns) > 1 or (leaps.argmax() + 1 == turns[0] and leaps.max() > np.log(3)):
            raise ValueError(
                f"{several} {quoted(names)}. Pick one with where, as in "
                f"{f'{column}={names[0]}'!r}. If they are one place, give it one name"
            )
        note(f"{several} {quoted(names)}, which are read as one place that was renamed")


def _is_heading(name: str) -> bool:
    """True of Country/Region and areaName. False of states and of alert_state."""
    meaningful = [word for word in words(name) if word not in LABELS]
    if not meaningful or meaningful[-1] not in PLACES:
        return False
    return meaningful[-1] not in AMBIGUOUS or set(meaningful) <= PLACES


def _names_a_place(column: str, text: str) -> bool:
    """A number is a code under region or region_id, but a count under cases_in_region."""
    if text.isdigit():
        return set(words(column)) <= PLACES | LABELS
    return bool(words(text)) and key(text) not in MISSING | STATUSES
