"""What each notebook parameter may be. The command line and the notebooks both ask here."""

import ast
import contextlib
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Number
from sirpaper.lesson._schemes import SCHEMES
from sirpaper.model import Model

MAX_STEPS = 10**7
MAX_CURVES = 12
COLUMNS = ("time", "infected", "removed", "where", "counting", "first", "last")
LISTS = ("c_values", "schemes", "time", "removed", "where")  # these take several values
START = ("x0", "y0", "z0")
HAS_A_COMMA = "has a comma, which could mark decimals or thousands: write 0.3 or 1000"


def refuse_unknown(names: Iterable[str], known: Iterable[str]) -> None:
    """Stop at a name that is no parameter, where papermill would only warn."""
    known = list(dict.fromkeys(known))
    for name in names:
        if name not in known:
            raise ValueError(
                f"there is no parameter {name!r}.{checks.suggestion(name, known)} "
                f"The parameters are {', '.join(known)}"
            )


def is_about_counts(names: Collection[str]) -> bool:
    """Whether `data` is `outbreak`'s file. In a notebook with no population it may be anything."""
    return "data" in names and "population" in names


def refuse_columns_without_file(names: Collection[str]) -> None:
    """Stop at a choice of columns or rows with no file, which would quietly fit the school."""
    for name in COLUMNS:
        if name in names and "data" not in names:
            raise ValueError(f"{name} is about a file, but data names no file")


def read(given: Mapping[str, Any]) -> dict[str, Any]:
    """One notebook's parameters, typed or as text, checked one by one and together."""
    about_counts = is_about_counts(given)
    values = {name: _read_one(name, value, about_counts) for name, value in given.items()}
    if values.get("x0") is not None and values.get("y0") is not None:
        Model(0, 0, *(values[name] for name in START if name in values))
    if about_counts and values["data"] and values["population"] is None:
        raise ValueError("population must be given with data: the file does not say it")
    rates = {name: values[name] for name in ("b", "c", "c_values") if values.get(name)}
    if h := values.get("h"):
        checks.step_size(h, **rates)
        if (values.get("t_end") or 0) / h > MAX_STEPS * (1 + 1e-12):
            raise ValueError(
                f"t_end = {float(values['t_end']):g} and h = {float(h):g} ask for "
                f"{float(values['t_end'] / h):,.15g} steps; the limit is {MAX_STEPS:,}"
            )
    return values


def _read_one(name: str, value: Any, about_counts: bool) -> Any:
    if value is None:
        return None
    if name == "data" and about_counts:
        return _file(name, value)
    spelt = _literal(name, value)
    if name in COLUMNS and not about_counts and isinstance(spelt, int | float):
        return spelt  # elsewhere, infected = 10 is a number and names no column
    return _RULES[name](name, value) if name in _RULES else spelt


def to_inject(given: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    """The given parameters, checked together with the notebook's other values."""
    if is_about_counts(defaults) and not defaults["data"]:
        refuse_columns_without_file(given)
    known = {name: value for name, value in defaults.items() if value is not Ellipsis}
    values = read({**known, **given}) if given else {}
    # papermill cannot inject a fraction, so it travels as its text.
    return {name: without_fractions(values[name], str) for name in given}


def without_fractions(value: Any, convert: Callable[[Fraction], Any]) -> Any:
    """A parameter's value with each fraction converted, in a list or alone."""
    if isinstance(value, list):
        return [without_fractions(item, convert) for item in value]
    return convert(value) if isinstance(value, Fraction) else value


def _number(name: str, value: Any, *, positive: bool = False, most: float = math.inf) -> Number:
    if isinstance(value, tuple) and value:  # what Python makes of 0,2
        raise TypeError(f"{name} = {value!r} {HAS_A_COMMA}")
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        if re.fullmatch(r"-?[\d.]*(,[\d.]+)+", text):
            raise ValueError(f"{name} = {value!r} {HAS_A_COMMA}")
        try:
            value = Fraction(text) if "/" in text else int(text) if text.isdigit() else float(text)
        except (ValueError, ZeroDivisionError):
            raise ValueError(
                f"{name} must be a number such as 0.3, 1e-3 or 1/3, got {value!r}"
            ) from None
    checked = checks.number(name, value, positive=positive)
    if checked > most:
        raise ValueError(f"{name} must be at most {most:g}, got {value}")
    return checked


def _numbers(name: str, value: Any) -> list[Number]:
    if isinstance(value, str):
        bare = "." not in value and "[" not in value
        if re.search(r"\d,\d" if bare else r"\d,0\d", value):
            raise ValueError(
                f"{name} = {value!r} could hold decimal commas: write a list as [0.1, 0.2]"
            )
        value = re.sub(r"[\s;()]+", ",", value.strip())
    numbers = list(dict.fromkeys(_number(name, item) for item in _items(value)))
    if not 0 < len(numbers) <= MAX_CURVES:
        raise ValueError(f"{name} must hold 1 to {MAX_CURVES} numbers, got {len(numbers)}")
    return numbers


def _items(value: Any) -> list[Any]:
    """A list, given as one, as Python spells one, or as text with commas."""
    if isinstance(value, str) and not isinstance(_literal("", value), list):
        text = value[1:-1] if re.fullmatch(r"\[.*\]", value) else value
        return [item.strip(" '\"") for item in text.split(",") if item.strip()]
    items = _literal("", value) if isinstance(value, str) else value
    return list(items) if isinstance(items, list | tuple) else [items]


def _choice(name: str, value: Any, options: Mapping[str, Any]) -> Any:
    if str(value).lower() not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return options[str(value).lower()]


def _schemes(name: str, value: Any) -> list[str]:
    options = {scheme: scheme for scheme in SCHEMES}
    return list(dict.fromkeys(_choice(name, item, options) for item in _items(value)))


def _literal(name: str, value: Any) -> Any:
    """A parameter of a user's own notebook: what its text spells in Python, or else the text."""
    if isinstance(value, list):
        return [_literal(name, item) for item in value]
    if isinstance(value, str):
        with contextlib.suppress(ValueError, SyntaxError):
            spelt = ast.literal_eval({"true": "True", "false": "False"}.get(value, value))
            if isinstance(spelt, int | float | list | dict):
                return spelt
    return value


def _where(name: str, value: Any) -> dict[str, str]:
    if isinstance(value, str) and value.lstrip().startswith("{"):
        value = _literal(name, value.strip())
    if isinstance(value, Mapping):
        return {str(column): "" if text is None else str(text) for column, text in value.items()}
    # Only a comma before another "column=" separates, so "Country=Korea, South" is one.
    pairs = value if isinstance(value, list) else re.split(r",(?=[^,=]*=)", str(value))
    wanted = {}
    for pair in pairs:
        column, equals, text = str(pair).partition("=")
        if not equals:
            raise ValueError(f"{name} must read like Country=Iceland, got {value!r}")
        wanted[column.strip()] = text.strip()
    return wanted


def _file(name: str, value: Any) -> str:
    checks.small_file(name, str(value))
    return str(value)


_RULES: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(("b", "c", *START, "lockdown_day", "lockdown_length"), _number),
    **dict.fromkeys(("h", "t_end", "population"), partial(_number, positive=True)),
    **dict.fromkeys(("strength", "swing"), partial(_number, most=1)),
    **dict.fromkeys(("infected", "first", "last"), lambda _, value: str(value)),
    "time": lambda _, value: value if isinstance(value, list | tuple) else str(value),
    "c_values": _numbers,
    "schemes": _schemes,
    "removed": lambda _, value: [str(item) for item in _items(value)],
    "where": _where,
    "counting": partial(_choice, options={kind: kind for kind in ("active", "total", "new")}),
    "dayfirst": partial(_choice, options={"true": True, "yes": True, "false": False, "no": False}),
    "decimal": partial(_choice, options={".": ".", ",": ","}),
}
