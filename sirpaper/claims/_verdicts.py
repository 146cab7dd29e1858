"""From checks to a verdict, and the box that shows it."""

import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from sirpaper import contract
from sirpaper.claims._checks import Check

PAPER = tomllib.loads(Path(__file__).with_name("paper.toml").read_text("utf-8"))
_WRAPPED = tomllib.loads(Path(__file__).with_name("claims.toml").read_text("utf-8"))
CLAIMS: dict[str, dict[str, str]] = {
    claim: {key: text.replace("\n", " ") for key, text in entry.items()}
    for claim, entry in _WRAPPED.items()
}


class ClaimFailed(AssertionError):
    """A check came out otherwise than its claim says."""


@dataclass(frozen=True, repr=False)
class Outcome:
    """Checks that came out as they should, as the notebook shows them."""

    heading: str
    checks: Sequence["Check | Outcome"]
    record: dict[str, Any] | None = None
    prose: str = ""
    note: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        paragraphs = [self.heading, "\n".join(filter(None, map(_told, self.checks)))]
        if self.prose:
            paragraphs.append(f"**Left to prose:** {self.prose}")
        return "\n\n".join(paragraphs).strip()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if self.record and self.record["verdict"] == "corrected":
            # Jupyter's amber box, whose own orange text is hard to read.
            box = f'<div class="alert alert-warning" style="color: #222">\n\n{self!r}\n\n</div>'
        else:
            box = "\n".join(f"> {line}".rstrip() for line in repr(self).splitlines())
        forms = {"text/markdown": box, contract.CLAIM: self.record, contract.NOTE: self.note}
        return {mime: form for mime, form in forms.items() if form}


def _told(check: Check | Outcome) -> str:
    if isinstance(check, Outcome):
        return f"- {check.heading.removeprefix('**✓ Checked.** ')[:-1]} *(checked above)*"
    if check.expected[0] in "<≤>≥":
        result = f": {check.obtained} {check.expected}"
    elif check.expected != check.obtained:
        result = f": {check.obtained}, against {check.expected}"
    else:
        result = "" if check.evidence == "symbolic" else f": {check.obtained}"
    return f"- {check.what}{result} *({check.evidence})*" if check.holds else ""


def settle(
    claim: str,
    *steps: Check | Outcome,
    printed: Sequence[Check] = (),
    applies: bool = True,
    case: str = "",
    prose: str = "",
    equations: Sequence[int] = (),
    beside: Sequence[str] = (),
) -> Outcome:
    """The verdict on a claim, or ClaimFailed. The first check names the kind of evidence.

    A step is a check, or what `verify` gave further up. `printed` tests the statement as the paper
    prints it, on a `case` that must refute it: then the steps test what holds instead, and the
    verdict is "corrected". `prose` names the parts of the argument that no check covers. The front
    page links these `equations` here, and shows a number of the paper's `beside` the computed one.
    """
    entry, checks = CLAIMS[claim], _flattened(steps)
    if not applies:
        heading = (
            f"**Not applicable** (`{claim}`). {entry['statement']} "
            "This concerns the paper's own values, and does not apply to yours."
        )
        record = {"id": claim, "verdict": "not applicable", "evidence": checks[0].evidence}
        return Outcome(heading, [], record | {"checks": []})

    _require(f"claim {claim!r}", checks, printed)
    found: dict[str, Any] = {"id": claim, "verdict": "confirmed", "evidence": checks[0].evidence}
    heading = f"**✓ Confirmed** (`{claim}`). {entry['statement']}"
    if printed:
        case = case or f"This is false: “{printed[0].what}”."
        found |= {"verdict": "corrected", "case": case}
        heading = (
            f"**⚠ Correction** (`{claim}`)\n\n"
            f"**The preprint says:** {entry['statement']}\n\n"
            f"**A case in which that fails:** {case}\n\n"
            f"**What holds instead:** {entry.get('erratum', 'what the checks below say.')}"
        )
    found |= {"prose": prose, "checks": [asdict(check) for check in (*printed, *checks)]}
    note = {"claim": claim, "equations": list(equations), "beside": list(beside)}
    return Outcome(heading, [*printed, *steps], found, prose, note if equations or beside else {})


def verify(title: str, *checks: Check, prose: str = "", equations: Sequence[int] = ()) -> Outcome:
    """Checks on one step, or on what the paper does not claim. They fail as a claim does."""
    _require(f"check {title!r}", checks, ())
    note = {"equations": list(equations)} if equations else {}
    return Outcome(f"**✓ Checked.** {title}.", checks, prose=prose, note=note)


def _flattened(steps: Sequence[Check | Outcome]) -> list[Check]:
    groups = ([step] if isinstance(step, Check) else _flattened(step.checks) for step in steps)
    return [check for group in groups for check in group]


def _require(name: str, checks: Sequence[Check], printed: Sequence[Check]) -> None:
    problems = [str(check) for check in checks if not check.holds]
    problems += [f"the witness should refute this, but it holds: {c}" for c in printed if c.holds]
    if problems or not checks:
        raise ClaimFailed(f"{name} failed. {'; '.join(problems) or 'It has no check'}")
