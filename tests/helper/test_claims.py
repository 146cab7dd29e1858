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
        proofs.same_sign("", X - Y, X - 2 * Y),
        proofs.same_sign("", X - Y, Y - X),
        proofs.ascending("", 0, X + Y, X),
        claims.equal("", [], []),
        proofs.identity("", [], []),
        proofs.positive(""),
        proofs.holds("", [X + Y < X * Y]),
        proofs.holds("", proofs.chain(X + Y, X)),
        proofs.iff("", X < Y, 2 * X > 2 * Y),
        proofs.iff("", X < Y, X <= Y),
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


def test_a_correction_has_three_parts_and_a_look_of_its_own():
    corrected = claims.settle("stability", GOOD, printed=[BAD], case="Take this.", prose="a limit.")
    box = corrected._repr_mimebundle_()["text/markdown"]
    parts = [
        "preprint says:** For $",
        "fails:** Take this.",
        "instead:** For $",
        "prose:** a limit",
    ]
    assert sorted(parts, key=box.index) == parts
    assert box.startswith("<div")
    assert claims.settle("alpha", GOOD)._repr_mimebundle_()["text/markdown"].startswith(">")


def test_an_enclosed_product_is_rounded_outward():
    factors = [Fraction(n, n + 2) for n in range(1, 30)]
    low, high = proofs.enclose_product(factors, digits=6)
    assert low < math.prod(factors) < high < low + Fraction(1, 10**4)


def test_a_displayed_inequality_is_the_relation_itself():
    assert "0 < x < y" in repr(proofs.show(proofs.chain(0, X, Y)))
    assert r"x > y, \quad x \leq 1" in repr(proofs.show([X > Y, X <= 1]))


def test_a_claim_records_the_checks_of_its_earlier_steps():
    settled = claims.settle("alpha", claims.verify("A step", GOOD, GOOD), GOOD)
    assert len(settled.record["checks"]) == 3
    assert "- A step *(checked above)*" in repr(settled)


def test_a_displayed_sum_keeps_its_signs():
    assert (
        proofs.latex(X * Y + 1 - sp.Mul(2, X - Y, evaluate=False))
        == r"1 + x y - 2 \left(x - y\right)"
    )
