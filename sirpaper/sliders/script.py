"""The report's sliders. SymPy prints their mathematics from the package's own step functions."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from sirpaper.lesson import SMALL_WAVE, _schemes
from sirpaper.sliders import _SCALES, LABELS


def source() -> str:
    """explorer.js, below the formulas and the labels that it needs."""
    state = sp.symbols("x y z bh ch")
    steps = {name: scheme.step(*state) for name, scheme in _schemes.TABLE.items()}
    subtracting = [name for name, scheme in _schemes.TABLE.items() if scheme.subtracts]
    lines = [
        '"use strict";',
        f"const SCHEMES = {json.dumps(LABELS)};",
        f"const ROUNDING = {_schemes.ROUNDING};",
        f"const SMALL_WAVE = {SMALL_WAVE};",
        f"const SUBTRACTING = {json.dumps(subtracting)};",
        f"const SCALES = {json.dumps(_SCALES)};",
        f"const exact = {_function(*_equation2())};",
        "const STEPS = {",
        *(f"{name}: {_function(state, new)}," for name, new in steps.items()),
        "};",
        Path(__file__).with_name("explorer.js").read_text(encoding="utf-8"),
    ]
    return "\n".join(lines)


def _equation2() -> tuple[Sequence[Any], Sequence[Any]]:
    """Eq. (2) for a start with x + y = 1, in a form that cannot overflow."""
    arguments = x, y, b, c, t = sp.symbols("x y b c t")
    drift = (b - c) * t
    exposure = sp.Piecewise(
        (y * t, sp.Eq(drift * x * y, 0)),
        (log1p(y * expm1(drift)) / (b - c), drift < 1),
        ((drift + sp.log(y + x * sp.exp(-drift))) / (b - c), True),
    )
    new_x = x * sp.exp(-b * exposure)
    return arguments, [new_x, sp.exp(-c * exposure) - new_x]


def _function(arguments: Sequence[Any], results: Sequence[Any]) -> str:
    shared, results = sp.cse(results, sp.numbered_symbols("v"))
    body = "".join(f"  const {name} = {_code(value)};\n" for name, value in shared)
    returned = ", ".join(_code(result) for result in results)
    return f"({', '.join(map(str, arguments))}) => {{\n{body}  return [{returned}];\n}}"


def _code(expression: Any) -> str:
    text = sp.jscode(expression, user_functions={"expm1": "Math.expm1", "log1p": "Math.log1p"})
    return " ".join(text.split())
