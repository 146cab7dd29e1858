"""State a check, settle a claim of the paper with it, and show the verdict."""

from sirpaper.claims._checks import Check, agree, close, compare, equal
from sirpaper.claims._verdicts import CLAIMS, MIME, ClaimFailed, Outcome, settle, verify

__all__ = [
    "CLAIMS",
    "MIME",
    "Check",
    "ClaimFailed",
    "Outcome",
    "agree",
    "close",
    "compare",
    "equal",
    "settle",
    "verify",
]
