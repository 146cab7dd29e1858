"""The parameters of the notebook `outbreak`, as a command line or a student types them."""

import re
from collections.abc import Mapping
from typing import Any

from sirpaper.lesson import parameters


def read(given: Mapping[str, Any]) -> dict[str, Any]:
    """Those about a file of counts. In a notebook with no population, they may mean anything."""
    if not {"data", "population"} <= given.keys():
        return {}
    typed = {name: value for name, value in given.items() if name in _RULES and value is not None}
    for name, value in typed.items():
        if not given["data"] and value not in ("date", "active", [], ""):  # the school's own
            raise ValueError(f"{name} is about a file, but data names no file")
    if given["data"] and given["population"] is None:
        raise ValueError("population must be given with data: the file does not say it")
    return {name: _RULES[name](value) for name, value in typed.items()}


def where(value: Any) -> dict[str, str]:
    if isinstance(value, str) and value.lstrip().startswith("{"):
        value = parameters.literal(value.strip())
    if isinstance(value, Mapping):
        return {str(column): "" if text is None else str(text) for column, text in value.items()}
    # Only a comma before another "column=" separates, so "Country=Korea, South" is one.
    pairs = value if isinstance(value, list) else re.split(r",(?=[^,=]*=)", str(value))
    wanted = {}
    for pair in pairs:
        column, equals, text = str(pair).partition("=")
        if not equals:
            raise ValueError(f"where must read like Country=Iceland, got {value!r}")
        wanted[column.strip()] = text.strip()
    return wanted


_YES_OR_NO = {"true": True, "yes": True, "false": False, "no": False}
_RULES: dict[str, Any] = {
    **dict.fromkeys(("data", "infected", "first", "last", "decimal"), str),
    "time": lambda value: value if isinstance(value, list | tuple) else str(value),
    "removed": lambda value: [str(item) for item in parameters.items(value)],
    "where": where,
    "counting": lambda value: str(value).lower(),
    "dayfirst": lambda value: parameters.choice("dayfirst", value, _YES_OR_NO),
}
