"""Numbers, lists and choices of rows, as people type them for a parameter."""

import ast
import contextlib
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from sirpaper._numerics.checks import Number

HAS_A_COMMA = "has a comma, which could mark decimals or thousands: write 0.3 or 1000"


def number(name: str, typed: str) -> Number:
    """0.3, 1e-3 or 1/3.5. A whole number and a quotient stay exact."""
    text = typed.replace("−", "-")
    if re.fullmatch(r"-?[\d.]*(,[\d.]+)+", text.strip()):
        raise ValueError(f"{name} = {typed!r} {HAS_A_COMMA}")
    try:
        if "/" not in text:
            return _decimal(text)
        above, below = (Fraction(str(_decimal(part))) for part in text.split("/"))
        return above / below
    except (ValueError, ZeroDivisionError):
        raise ValueError(
            f"{name} must be a number such as 0.3, 1e-3 or 1/3.5, got {typed!r}"
        ) from None


def _decimal(text: str) -> float:
    return int(text) if text.strip().isdigit() else float(text)


def items(value: Any) -> list[Any]:
    """A list, given as one, as Python spells one, or as text with commas."""
    if not isinstance(value, str):
        return list(value) if isinstance(value, list | tuple) else [value]
    if isinstance(literal(value), list):
        return list(_as_typed(value))
    text = value[1:-1] if re.fullmatch(r"\[.*\]", value) else value
    return [item.strip(" '\"") for item in text.split(",") if item.strip()]


def where(value: Any) -> dict[str, str]:
    """Columns and the value wanted in each: a dict, or text such as "Country=France, Province="."""
    if isinstance(value, str) and isinstance(literal(value.strip()), dict):
        value = _as_typed(value)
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


def _as_typed(spelt: str) -> Any:
    """A list or a dict in Python's spelling, with its numbers left as text: 1.10 is not 1.1."""
    spelt = spelt.strip()

    def part(node: Any) -> Any:
        value = ast.literal_eval(node)
        return ast.get_source_segment(spelt, node) if isinstance(value, int | float) else value

    whole: Any = ast.parse(spelt, mode="eval").body
    if isinstance(whole, ast.Dict):
        return dict(zip(map(part, whole.keys), map(part, whole.values), strict=True))
    return [part(node) for node in whole.elts]


def literal(value: Any) -> Any:
    """A parameter with no rule: what its text spells in Python, or else the text."""
    if isinstance(value, list):
        return [literal(item) for item in value]
    if isinstance(value, str):
        with contextlib.suppress(ValueError, SyntaxError):
            spelt = ast.literal_eval({"true": "True", "false": "False"}.get(value, value))
            if isinstance(spelt, int | float | list | dict):
                return spelt
    return value
