"""Numerical and exact checks. The symbolic ones are in `proofs`."""

import operator
from dataclasses import dataclass
from numbers import Rational
from typing import Any

import numpy as np

from sirpaper import lesson

_RELATIONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


@dataclass(frozen=True)
class Check:
    """One statement put to the test. Its texts hold no rounding noise while it holds."""

    what: str
    evidence: str  # symbolic, exact or numerical
    expected: str
    obtained: str
    holds: bool

    def __str__(self) -> str:
        return f"{self.what}: expected {self.expected}, obtained {self.obtained}"


def close(what: str, obtained: float, expected: float, within: float) -> Check:
    """A number lies within a distance of another."""
    holds = bool(abs(obtained - expected) <= within)
    shown = f"{obtained + 0:.6g}"
    if not holds and shown == f"{expected:.6g}":  # a miss in the later digits
        shown = f"{obtained:.15g}"
    return Check(what, "numerical", f"{expected:.6g} ± {within:.2g}", shown, holds)


def agree(what: str, first: Any, second: Any, within: float, scale: float = 1) -> Check:
    """Two arrays, states or trajectories differ nowhere by more than `within`·`scale`."""
    gap = float(np.max(np.abs(_values(first) - _values(second))) / scale)
    holds = gap <= within
    bound = f"a gap below {within:g}"
    return Check(what, "numerical", bound, bound if holds else f"a gap of {gap:.3g}", holds)


def equal(what: str, obtained: Any, expected: Any) -> Check:
    """Two numbers or sequences are the same, with no tolerance."""
    got, wanted = np.ravel(_values(obtained)).tolist(), np.ravel(_values(expected)).tolist()
    evidence, holds = _evidence(*got, *wanted), bool(got) and got == wanted
    if len(wanted) <= 4:
        return Check(what, evidence, _show(*wanted), _show(*got), holds)
    same = sum(map(operator.eq, got, wanted))
    return Check(what, evidence, f"{len(wanted)} equal values", f"{same} equal values", holds)


def compare(what: str, obtained: Any, relation: str, bound: Any) -> Check:
    """A number is <, ≤, > or ≥ a bound."""
    holds = bool(_RELATIONS[relation](obtained, bound))
    expected = f"{relation} {_show(bound)}"
    return Check(what, _evidence(obtained, bound), expected, _show(obtained), holds)


def _values(result: Any) -> Any:
    return np.array([result.x, result.y, result.z] if hasattr(result, "z") else result)


def _evidence(*numbers: Any) -> str:
    return "exact" if all(isinstance(number, Rational) for number in numbers) else "numerical"


def _show(*numbers: Any) -> str:
    texts = []
    for number in numbers:
        short_fraction = isinstance(number, Rational) and int(number.denominator) < 100
        texts.append(str(number) if short_fraction else lesson.number(float(number) + 0, 6))
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
