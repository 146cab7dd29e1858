"""Symbolic checks, and their typeset display."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from sirpaper.claims import Check
from sirpaper.lesson import Text


def identity(what: str, left: Any, right: Any) -> Check:
    """Two expressions, or two lists of them, are equal for every value of their symbols."""
    pairs = zip(left, right, strict=True) if isinstance(left, list | tuple) else [(left, right)]
    for one, other in pairs:
        rest = sp.cancel(sp.together(one - other))
        if rest != 0:  # cancel is quick, and settles most
            rest = sp.simplify(rest)
        if rest != 0:
            return Check(what, "symbolic", "a difference of 0", f"a difference of {rest}", False)
    return Check(what, "symbolic", "a difference of 0", "a difference of 0", True)


def positive(what: str, *expressions: Any) -> Check:
    """Each expression is positive, by the signs of its factors' terms alone."""
    doubtful = [form for form in map(sp.factor, expressions) if not form.is_positive]
    obtained = str(doubtful[0]) if doubtful else "a positive sign"
    return Check(what, "symbolic", "a positive sign", obtained, not doubtful)


def ascending(what: str, *expressions: Any) -> Check:
    """Each expression is below the next."""
    return positive(what, *(above - below for below, above in pairwise(expressions)))


def same_sign(what: str, expression: Any, reference: Any) -> Check:
    """Wherever it is defined, the expression is positive, 0 or negative as the reference is.

    That proves an "if and only if", so the reference cannot be a narrower hypothesis than needed.
    """
    quotient = positive(what, expression / reference)
    return quotient if quotient.holds else positive(what, expression * reference)


def series(term: Any, index: Any, first: int = 1) -> tuple[Any, Any]:
    """The sum of a series, and an expression that must be positive for it to converge."""
    cases = sp.piecewise_fold(sp.summation(term, (index, first, sp.oo)))
    total, condition = cases.args[0]
    return sp.factor(total), condition.gts - condition.lts


def enclose_product(factors: Iterable[Fraction], digits: int = 15) -> tuple[Fraction, Fraction]:
    """Two rationals about a product of positive factors, by rounding outward at every step."""
    low = high = scale = 10**digits
    for factor in factors:
        low, high = math.floor(low * factor), math.ceil(high * factor)
    return Fraction(low, scale), Fraction(high, scale)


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


class _Printer(LatexPrinter):  # type: ignore[misc]
    """A custom printer, as SymPy's manual has it: 1 + bh and b − c, not bh + 1 and −c + b."""

    def _print_Add(self, expr: Any, order: str | None = None) -> str:
        def place(term: Any) -> tuple[bool, bool, bool, int]:
            negative = term.could_extract_minus_sign()
            return bool(term.is_Order), negative, not term.is_Number, sp.count_ops(term)

        terms, text = expr.as_ordered_terms(), ""
        for term in terms if expr.is_integer else sorted(terms, key=place):  # an index is i + 1
            negative = term.could_extract_minus_sign()
            size = -term if negative else term
            shown = rf"\left({self.doprint(size)}\right)" if size.is_Add else self.doprint(size)
            text += f" - {shown}" if negative else f" + {shown}"
        return text.removeprefix(" + ").strip()


def latex(expression: Any) -> str:
    return str(_Printer({"ln_notation": True}).doprint(expression))


def show(lines: Mapping[Any, Any], number: int | None = None, relation: str = "=") -> Text:
    """Aligned lines, each side LaTeX or an expression, with their number in the paper."""
    rows = []
    for sides in lines.items():
        left, right = (side if isinstance(side, str) else latex(side) for side in sides)
        rows.append(f"{left} &{relation} {right}")
    # \tag would be neater, but GitHub does not show it.
    label = rf" \qquad ({number})" if number else ""
    body = " \\\\[1ex]\n".join(rows)
    return Text(f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}{label}\n$$")
