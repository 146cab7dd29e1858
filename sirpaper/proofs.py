"""Symbolic checks, and their typeset display."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy as sp

from sirpaper.claims import Check
from sirpaper.lesson import Text


def identity(what: str, left: Any, right: Any) -> Check:
    """Two expressions, or two lists of them, are equal for every value of their symbols."""
    pairs = zip(left, right, strict=True) if isinstance(left, list | tuple) else [(left, right)]
    rests = (sp.cancel(sp.together(one - other)) for one, other in pairs)
    rest = next(filter(None, map(sp.simplify, filter(None, rests))), 0)
    return Check(what, "symbolic", "a difference of 0", f"a difference of {rest}", rest == 0)


def positive(what: str, *expressions: Any) -> Check:
    """Each expression is positive, by the signs of its factors' terms alone."""
    doubtful = [form for form in map(sp.factor, expressions) if not form.is_positive]
    obtained = str(doubtful[0]) if doubtful else "a positive sign"
    return Check(what, "symbolic", "a positive sign", obtained, not doubtful)


def nonempty(what: str, solutions: Any) -> Check:
    """An equation or inequality has a solution, by the set that SymPy has solved it for."""
    if solutions.is_empty is None:
        raise ValueError(f"SymPy could not decide whether {solutions} is empty")
    obtained = "none" if solutions.is_empty else "a solution"
    return Check(what, "symbolic", "a solution", obtained, not solutions.is_empty)


def split_logs(expression: Any) -> Any:
    """Each logarithm of a product of positive factors as a sum, so that powers can cancel."""
    powers_out = sp.expand_log(expression, force=True)
    return powers_out.replace(sp.log, lambda of: sp.expand_log(sp.log(sp.together(of)), force=True))


def evaluate(expressions: Any, values: Mapping[str, Any]) -> list[float]:
    """The expressions at 50 digits, with each symbol replaced by the value of its name."""
    numbers = _substitute(expressions, values, lambda value: sp.Float(float(value), 50))
    return [float(number) for number in numbers]


def exactly(expressions: Any, values: Mapping[str, Any]) -> list[Fraction]:
    """Like `evaluate`, for rational expressions and values."""
    return [Fraction(n.p, n.q) for n in _substitute(expressions, values, sp.Rational)]


def _substitute(expressions: Any, values: Mapping[str, Any], convert: Any) -> list[Any]:
    symbols = set().union(*(expression.free_symbols for expression in expressions))
    numbers = {symbol: convert(values[symbol.name.replace("_", "")]) for symbol in symbols}
    return [expression.xreplace(numbers) for expression in expressions]


def show(lines: Mapping[str, Any]) -> Text:
    """Aligned equations, from LaTeX on the left to an expression on the right."""
    rows = (f"{left} &= {sp.latex(right)}" for left, right in lines.items())
    return Text("$$\n\\begin{aligned}\n" + " \\\\[1ex]\n".join(rows) + "\n\\end{aligned}\n$$")
