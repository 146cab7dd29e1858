"""Every kind of check can fail, and a verdict follows from its checks."""

import math
from fractions import Fraction

import pytest
import sympy as sp

from sirpaper import claims, proofs

X, Y = sp.symbols("x y", positive=True)
GOOD, BAD = claims.equal("one", 1, 1), claims.equal("two", 1, 2)


@pytest.mark.parametrize(
    "check",
    [
        claims.close("", 0.64, 0.636, 0.0005),
        claims.close("", math.nan, 0, 1),
        claims.agree("", [0, 1, 2], [0, 1.1, 2], 0.01),
        claims.agree("", [0, math.nan], [0, 1], 1),
        claims.equal("", Fraction(1, 3), 1 / 3),
        claims.equal("", [1] * 9, [1] * 8),
        claims.compare("", 0, "<", 0),
        proofs.identity("", [X, (X + Y) ** 2], [X, X**2 + Y**2]),
        proofs.positive("", X, X - Y),
        proofs.nonempty("", sp.EmptySet),
    ],
)
def test_a_false_statement_fails(check):
    assert not check.holds


def test_verdicts():
    assert claims.settle("alpha", GOOD).record["verdict"] == "confirmed"
    assert claims.settle("alpha", GOOD, printed=[BAD]).record["verdict"] == "corrected"
    assert claims.settle("alpha", BAD, applies=False).record["verdict"] == "not applicable"


@pytest.mark.parametrize(
    ("checks", "printed", "message"),
    [
        ([GOOD, BAD], [], "two: expected 2, obtained 1"),
        ([BAD], [BAD], "two: expected 2, obtained 1"),
        ([GOOD], [GOOD], "should refute"),
        ([], [], "no check"),
    ],
)
def test_a_claim_fails(checks, printed, message):
    with pytest.raises(claims.ClaimFailed, match=f"'alpha' failed.*{message}"):
        claims.settle("alpha", *checks, printed=printed)
