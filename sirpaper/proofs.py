"""Symbolic checks, and their typeset display."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from sirpaper.claims import Check
from sirpaper.lesson import Text


def identity(what: str, left: Any, right: Any) -> Check:
    """Two expressions, or two lists of them, are equal for every value of their symbols."""
    if not isinstance(left, list | tuple):
        left, right = [left], [right]
    # cancel is quick, and settles most
    rests = [sp.cancel(sp.together(one - other)) for one, other in zip(left, right, strict=True)]
    remaining = [rest for rest in map(sp.simplify, rests) if rest != 0]
    return _symbolic(what, "a difference of 0", rests, remaining)


def positive(what: str, *expressions: Any) -> Check:
    """Each expression is positive, by the signs of its factors' terms alone."""
    doubtful = [form for form in map(sp.factor, expressions) if not form.is_positive]
    return _symbolic(what, "a positive sign", expressions, doubtful)


def _symbolic(what: str, expected: str, tried: Sequence[Any], failed: Sequence[Any]) -> Check:
    obtained = str(failed[0]) if failed else expected if tried else "nothing to check"
    return Check(what, "symbolic", expected, obtained, bool(tried) and not failed)


def ascending(what: str, *expressions: Any) -> Check:
    """Each expression is below the next."""
    return holds(what, chain(*expressions))


def same_sign(what: str, expression: Any, reference: Any) -> Check:
    """Wherever it is defined, the expression is positive, 0 or negative as the reference is.

    That proves an "if and only if", so the reference cannot be a narrower hypothesis than needed.
    """
    quotient = positive(what, expression / reference)
    return quotient if quotient.holds else positive(what, expression * reference)


def chain(*terms: Any) -> list[Any]:
    """The inequalities a < b < …, for `show` to display and `holds` to prove."""
    return [sp.Lt(below, above, evaluate=False) for below, above in pairwise(terms)]


def gap(inequality: Any, *substitutions: Mapping[Any, Any]) -> Any:
    """Its greater side less its lesser, after each substitution in turn."""
    difference = inequality.gts - inequality.lts
    for substitution in substitutions:
        difference = difference.subs(substitution)
    return difference


def holds(what: str, inequalities: Sequence[Any], *substitutions: Mapping[Any, Any]) -> Check:
    """Each inequality is strictly true, once the substitutions are made."""
    return positive(what, *(gap(each, *substitutions) for each in inequalities))


def iff(what: str, one: Any, other: Any, *substitutions: Mapping[Any, Any]) -> Check:
    """One inequality is true just when the other is, once the substitutions are made."""
    if ("=" in one.rel_op) != ("=" in other.rel_op):
        return _symbolic(what, "two strict inequalities, or none", [one], [[one, other]])
    return same_sign(what, gap(one, *substitutions), gap(other, *substitutions))


def series(term: Any, index: Any, first: int = 1) -> tuple[Any, Any]:
    """The sum of a series, and an expression that must be positive for it to converge."""
    cases = sp.piecewise_fold(sp.summation(term, (index, first, sp.oo)))
    total, condition = cases.args[0]
    return sp.factor(total), gap(condition)


def enclose_product(factors: Iterable[Fraction], digits: int = 15) -> tuple[Fraction, Fraction]:
    """Two rationals about a product of positive factors, by rounding outward at every step."""
    low = high = scale = 10**digits
    for factor in factors:
        low, high = math.floor(low * factor), math.ceil(high * factor)
    return Fraction(low, scale), Fraction(high, scale)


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


def show(lines: Any, number: int | None = None) -> Text:
    """Typeset a dict of left and right sides, or a list of inequalities, with the paper's number.

    A side is an expression, or LaTeX. Inequalities that share a term are joined into a chain.
    """
    if isinstance(lines, Mapping):
        sides = ([s if isinstance(s, str) else latex(s) for s in pair] for pair in lines.items())
        rows = " \\\\[1ex]\n".join(f"{left} &= {right}" for left, right in sides)
        body = f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"
    else:
        body = latex(lines[0])
        for before, each in pairwise(lines):
            if each.lhs == before.rhs:
                body += latex(each).removeprefix(latex(each.lhs))
            else:
                body += rf", \quad {latex(each)}"
    # \tag would be neater, but GitHub does not show it.
    label = rf" \qquad ({number})" if number else ""
    return Text(f"$$\n{body}{label}\n$$")
