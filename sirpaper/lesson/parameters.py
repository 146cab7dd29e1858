"""What each notebook parameter may be. The command line and the notebooks both ask here."""

import ast
import contextlib
import difflib
import math
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Number
from sirpaper.lesson._schemes import SCHEMES
from sirpaper.model import Model

MAX_STEPS = 10**7
MAX_CURVES = 12
START = ("x0", "y0", "z0")
HAS_A_COMMA = "has a comma, which could mark decimals or thousands: write 0.3 or 1000"
# A package whose notebook has parameters of its own adds a function that reads those.
READERS: list[Callable[[Mapping[str, Any]], dict[str, Any]]] = []


def suggestion(name: str, known: Iterable[str]) -> str:
    """A question that offers the known name nearest to a misspelt one, if any is near."""
    spellings = {each.casefold(): each for each in known}
    near = difflib.get_close_matches(name.casefold(), spellings, n=1, cutoff=0.5)
    return f" Did you mean {spellings[near[0]]!r}?" if near else ""


def refuse_unknown(names: Iterable[str], known: Iterable[str]) -> None:
    """Stop at a name that is no parameter, where papermill would only warn."""
    known = list(dict.fromkeys(known))
    for name in names:
        if name not in known:
            raise ValueError(
                f"there is no parameter {name!r}.{suggestion(name, known)} "
                f"The parameters are {', '.join(known)}"
            )


def read(given: Mapping[str, Any]) -> dict[str, Any]:
    """One notebook's parameters, typed or as text, checked one by one and together."""
    values = {}
    for name, value in given.items():
        has_a_rule = name in _RULES and value is not None
        values[name] = _RULES[name](name, value) if has_a_rule else literal(value)
    for reader in READERS:
        values |= reader(given)
    if values.get("x0") is not None and values.get("y0") is not None:
        Model(0, 0, *(values[name] for name in START if name in values))
    rates = {name: values[name] for name in ("b", "c", "c_values") if values.get(name)}
    if h := values.get("h"):
        checks.step_size(h, **rates)
        if (values.get("t_end") or 0) / h > MAX_STEPS * (1 + 1e-12):
            raise ValueError(
                f"t_end = {float(values['t_end']):g} and h = {float(h):g} ask for "
                f"{float(values['t_end'] / h):,.15g} steps; the limit is {MAX_STEPS:,}"
            )
    return values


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
        with contextlib.suppress(ValueError, ZeroDivisionError):  # text is refused below
            value = Fraction(text) if "/" in text else int(text) if text.isdigit() else float(text)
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
    numbers = list(dict.fromkeys(_number(name, item) for item in items(value)))
    if not 0 < len(numbers) <= MAX_CURVES:
        raise ValueError(f"{name} must hold 1 to {MAX_CURVES} numbers, got {len(numbers)}")
    return numbers


def items(value: Any) -> list[Any]:
    """A list, given as one, as Python spells one, or as text with commas."""
    if isinstance(value, str) and not isinstance(literal(value), list):
        text = value[1:-1] if re.fullmatch(r"\[.*\]", value) else value
        return [item.strip(" '\"") for item in text.split(",") if item.strip()]
    listed = literal(value) if isinstance(value, str) else value
    return list(listed) if isinstance(listed, list | tuple) else [listed]


def choice(name: str, value: Any, options: Mapping[str, Any]) -> Any:
    if str(value).lower() not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return options[str(value).lower()]


def _schemes(name: str, value: Any) -> list[str]:
    options = {scheme: scheme for scheme in SCHEMES}
    return list(dict.fromkeys(choice(name, item, options) for item in items(value)))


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


_RULES: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(("b", "c", *START, "lockdown_day", "lockdown_length"), _number),
    **dict.fromkeys(("h", "t_end", "population"), partial(_number, positive=True)),
    **dict.fromkeys(("strength", "swing"), partial(_number, most=1)),
    "c_values": _numbers,
    "schemes": _schemes,
}
