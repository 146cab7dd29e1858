"""From checks to a verdict, and the box that shows it."""

import tomllib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from sirpaper.claims._checks import Check

MIME = "application/vnd.sirpaper.claim+json"
CLAIMS: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_name("claims.toml").read_text(encoding="utf-8")
)


class ClaimFailed(AssertionError):
    """A check came out otherwise than its claim says."""


@dataclass(frozen=True, repr=False)
class Outcome:
    """Checks that came out as they should, as the notebook shows them."""

    heading: str
    checks: Sequence[Check]
    record: dict[str, Any] | None = None
    prose: str = ""

    def __repr__(self) -> str:
        paragraphs = [self.heading, "\n".join(_told(check) for check in self.checks if check.holds)]
        if self.prose:
            paragraphs.append(f"**Left to prose:** {self.prose}")
        return "\n\n".join(paragraphs).strip()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if self.record and self.record["verdict"] == "corrected":
            # Jupyter's amber box, whose own orange text is hard to read.
            box = f'<div class="alert alert-warning" style="color: #222">\n\n{self!r}\n\n</div>'
        else:
            box = "\n".join(f"> {line}".rstrip() for line in repr(self).splitlines())
        return {"text/markdown": box} | ({MIME: self.record} if self.record else {})


def _told(check: Check) -> str:
    if check.expected[0] in "<≤>≥":
        result = f": {check.obtained} {check.expected}"
    elif check.expected != check.obtained:
        result = f": {check.obtained}, against {check.expected}"
    else:
        result = "" if check.evidence == "symbolic" else f": {check.obtained}"
    return f"- {check.what}{result} *({check.evidence})*"


def settle(
    claim: str,
    *checks: Check,
    printed: Sequence[Check] = (),
    applies: bool = True,
    case: str = "",
    prose: str = "",
) -> Outcome:
    """The verdict on a claim, or ClaimFailed. The first check names the kind of evidence.

    `printed` tests the statement as the paper prints it, on a `case` that must refute it: then
    `checks` test what holds instead, and the verdict is "corrected". `prose` names the steps of
    the argument that no check covers.
    """
    entry = CLAIMS[claim]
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
    shown = [*printed, *checks]
    found |= {"prose": prose, "checks": [asdict(check) for check in shown]}
    return Outcome(heading, shown, found, prose)


def verify(title: str, *checks: Check, prose: str = "") -> Outcome:
    """Checks on something that the paper does not claim. They fail alike, outside the ledger."""
    _require(f"check {title!r}", checks, ())
    return Outcome(f"**✓ Checked.** {title}.", checks, prose=prose)


def _require(name: str, checks: Sequence[Check], printed: Sequence[Check]) -> None:
    problems = [str(check) for check in checks if not check.holds]
    problems += [f"the witness should refute this, but it holds: {c}" for c in printed if c.holds]
    if problems or not checks:
        raise ClaimFailed(f"{name} failed. {'; '.join(problems) or 'It has no check'}")
