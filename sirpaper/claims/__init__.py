"""State a check, settle a claim of the paper with it, and show the verdict."""

from sirpaper.claims._checks import Check, agree, close, compare, equal
from sirpaper.claims._verdicts import CLAIMS, PAPER, ClaimFailed, settle, verify

__all__ = [
    "CLAIMS",
    "PAPER",
    "Check",
    "ClaimFailed",
    "agree",
    "close",
    "compare",
    "equal",
    "settle",
    "verify",
]
