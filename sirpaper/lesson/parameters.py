"""What each notebook parameter may be. The command line and the notebooks both ask here."""

import difflib
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import partial
from os import PathLike
from typing import Any

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Number
from sirpaper.lesson import _spelling
from sirpaper.lesson._schemes import SCHEMES
from sirpaper.model import Model

MAX_STEPS = 10**7
MAX_CURVES = 12
START = ("x0", "y0", "z0")
YES_OR_NO = {"true": True, "yes": True, "false": False, "no": False}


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
    values = read_without_file(given)
    if about_a_file(given) and isinstance(given["data"], str | PathLike | None):
        values |= _read_file_parameters(given)
    return values


def read_without_file(given: Mapping[str, Any]) -> dict[str, Any]:
    """Like `read`, but with no rules for a file. Text with no rule is taken for what it spells."""
    values = {}
    for name, value in given.items():
        if name in _RULES and value is not None:
            values[name] = _RULES[name](name, value)
        else:
            values[name] = _spelling.literal(value)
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


def about_a_file(names: Collection[str]) -> set[str]:
    """Those among one call's parameters that say how to read a file of counts, as in `outbreak`.

    Without both `data` and `population`, a name such as `time` may mean anything.
    """
    if "data" in names and "population" in names:
        return set(names) & _FILE_RULES.keys()
    return set()


def _read_file_parameters(given: Mapping[str, Any]) -> dict[str, Any]:
    values = {}
    for name, value in given.items():
        if name not in _FILE_RULES or value is None:
            continue
        if not given["data"] and value not in ("date", "active", [], ""):  # the school's own
            raise ValueError(f"{name} is about a file, but data names no file")
        values[name] = _FILE_RULES[name](value)
    if given["data"] and given["population"] is None:
        raise ValueError("population must be given with data: the file does not say it")
    return values


def without_fractions(value: Any, convert: Callable[[Fraction], Any]) -> Any:
    """A parameter's value with each fraction converted, in a list or alone."""
    if isinstance(value, list):
        return [without_fractions(item, convert) for item in value]
    return convert(value) if isinstance(value, Fraction) else value


def _number(name: str, value: Any, *, positive: bool = False, most: float = math.inf) -> Number:
    if isinstance(value, tuple) and value:  # what Python makes of 0,2
        raise TypeError(f"{name} = {value!r} {_spelling.HAS_A_COMMA}")
    if isinstance(value, str):
        value = _spelling.number(name, value)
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
    numbers = list(dict.fromkeys(_number(name, item) for item in _spelling.items(value)))
    if not 0 < len(numbers) <= MAX_CURVES:
        raise ValueError(f"{name} must hold 1 to {MAX_CURVES} numbers, got {len(numbers)}")
    return numbers


def _choice(name: str, value: Any, options: Mapping[str, Any]) -> Any:
    if str(value).lower() not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return options[str(value).lower()]


def _schemes(name: str, value: Any) -> list[str]:
    options = {scheme: scheme for scheme in SCHEMES}
    return list(dict.fromkeys(_choice(name, item, options) for item in _spelling.items(value)))


_RULES: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(("b", "c", *START, "lockdown_day", "lockdown_length"), _number),
    **dict.fromkeys(("h", "t_end", "population"), partial(_number, positive=True)),
    **dict.fromkeys(("strength", "swing"), partial(_number, most=1)),
    "c_values": _numbers,
    "schemes": _schemes,
}
_FILE_RULES: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("data", "infected", "first", "last", "decimal"), str),
    "time": lambda value: value if isinstance(value, list | tuple) else str(value),
    "removed": lambda value: [str(item) for item in _spelling.items(value)],
    "where": _spelling.where,
    "counting": lambda value: str(value).lower(),
    "dayfirst": lambda value: _choice("dayfirst", value, YES_OR_NO),
}
