"""State a check, settle a claim of the paper with it, and show the verdict."""

import operator
import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from numbers import Rational
from pathlib import Path
from typing import Any

import numpy as np

MIME = "application/vnd.sirpaper.claim+json"
CLAIMS: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)
_RELATIONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


class ClaimFailed(AssertionError):
    """A check came out otherwise than its claim says."""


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
    evidence = _evidence(*got, *wanted)
    if len(wanted) <= 4:
        return Check(what, evidence, _show(*wanted), _show(*got), got == wanted)
    same = sum(map(operator.eq, got, wanted))
    return Check(
        what, evidence, f"{len(wanted)} equal values", f"{same} equal values", got == wanted
    )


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
    texts = [
        str(number)
        if isinstance(number, int | Fraction) and number.denominator < 100
        else f"{float(number) + 0:.6g}"
        for number in numbers
    ]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


@dataclass(frozen=True, repr=False)
class Outcome:
    """Checks that came out as they should, as the notebook shows them."""

    heading: str
    checks: Sequence[Check]
    record: dict[str, Any] | None = None

    def __repr__(self) -> str:
        lines = [self.heading, ""]
        for check in self.checks:
            told = f"✓ {check.what}" if check.holds else f"✗ Refuted: {check.what}"
            if check.expected != check.obtained:
                told += f". Expected {check.expected}, obtained {check.obtained}"
            elif check.evidence != "symbolic":
                told += f": {check.obtained}"
            lines.append(f"- {told} *({check.evidence})*")
        return "\n".join(lines).strip()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        quoted = "\n".join(f"> {line}".rstrip() for line in repr(self).splitlines())
        return {"text/markdown": quoted} | ({MIME: self.record} if self.record else {})


def settle(
    claim: str, *checks: Check, printed: Sequence[Check] = (), applies: bool = True
) -> Outcome:
    """The verdict on a claim, or ClaimFailed. The first check names the kind of evidence.

    `printed` tests the statement as the paper prints it, on witnesses that must refute it:
    then `checks` test the repaired statement, and the verdict is "corrected".
    """
    entry = CLAIMS[claim]
    if applies:
        _require(f"claim {claim!r}", checks, printed)
    verdict = "not applicable" if not applies else "corrected" if printed else "confirmed"
    shown = [*printed, *checks] if applies else []
    heading = f"**{verdict.capitalize()}** (`{claim}`). {entry['statement']}"
    if not applies:
        heading += " This concerns the paper's own values, and does not apply to yours."
    record = {"id": claim, "verdict": verdict, "evidence": checks[0].evidence}
    return Outcome(heading, shown, record | {"checks": [asdict(check) for check in shown]})


def verify(title: str, *checks: Check) -> Outcome:
    """Checks on something that the paper does not claim. They fail alike, outside the ledger."""
    _require(f"check {title!r}", checks, ())
    return Outcome(f"**Checked.** {title}.", checks)


def _require(name: str, checks: Sequence[Check], printed: Sequence[Check]) -> None:
    problems = [str(check) for check in checks if not check.holds]
    problems += [f"the witness should refute this, but it holds: {c}" for c in printed if c.holds]
    if problems or not checks:
        raise ClaimFailed(f"{name} failed. {'; '.join(problems) or 'It has no check'}")
