"""Several regions whose dates do not repeat, and which would pass for one series."""

from collections.abc import Collection, Sequence

from sirpaper.outbreak._reading._cells import MISSING, Cell, key, quoted, value_key, words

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


def is_heading(name: str) -> bool:
    """True of Country/Region and areaName. False of states and of alert_state."""
    meaningful = [word for word in words(name) if word not in LABELS]
    if not meaningful or meaningful[-1] not in PLACES:
        return False
    return meaningful[-1] not in AMBIGUOUS or set(meaningful) <= PLACES


def doubts(cells: Sequence[Cell], rows_read: Collection[int]) -> list[str]:
    """About the first column that has several places in these rows."""
    columns: dict[str, dict[str, str]] = {}
    distinct = dict.fromkeys((cell.column, cell.text) for cell in cells if cell.row in rows_read)
    for column, text in distinct:
        if _names_a_place(column, text):
            columns.setdefault(column, {}).setdefault(value_key(text), text)
    for column, spellings in columns.items():
        names = list(spellings.values())
        if len(names) > 1:
            first = f"{column}={names[0]}"
            return [
                f"the column {column!r} has {quoted(names)}, which are read as one series. "
                f"If they are different places, pick one with where, as in {first!r}"
            ]
    return []


def _names_a_place(column: str, text: str) -> bool:
    """A number is a code under region or region_id, but a count under cases_in_region."""
    if text.isdigit():
        return set(words(column)) <= PLACES | LABELS
    return bool(words(text)) and key(text) not in MISSING | STATUSES
