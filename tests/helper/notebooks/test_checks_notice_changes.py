"""A small change to what a notebook shows or draws must fail one of its own checks."""

import re

import pytest
from running import STORED, execute

from sirpaper import claims

CHANGES = {
    "a misquotation": (
        "continuous_model",
        "KAPPA * sp.exp(-G(S))) -",
        "KAPPA * sp.exp(-2 * G(S))) -",
    ),
    "hidden by a 0": ("continuous_model", "N: X0 + Y0 + Z0", "N: X0 + Y0 - Z0"),
    "a witness off its hypotheses": ("long_term", "trial = i / (i + 1)", "trial = 1 / (i + 1)"),
    "a witness moved": ("long_term", "y0=0), 0.001", "y0=0), 0.1"),
    "a typed step": ("long_term", "0, u, B * H / K", "0, u, 2 * B * H / K"),
    "half an argument": ("long_term", "U - sp.log(1 + U)", "U - 5 - sp.log(1 + U)"),
    "drawn, not checked": ("exact_solution", "factors_at(steps[1:],", "factors_at(steps[1:] + 1,"),
    "a narrowed hypothesis": ("counterexample", "hypothesis = B > 1 + C", "hypothesis = B > 2 + C"),
    "(6) reversed": ("exact_solution", "sp.Gt(value, 0", "sp.Lt(value, 0"),
    "(12) with 1/ξ": ("exact_solution", "eq12 = Y * XI**n / P", "eq12 = Y / XI**n / P"),
    "(14) without ξ": ("exact_solution", "eq14 = Y / XI *", "eq14 = Y *"),
    "(20) reversed": ("long_term", "eq20 = p > 1", "eq20 = p < 1"),
    "ã₁ < 1 without bh": ("long_term", "/ (1 + B * H + KAPPA_BAR)", "/ (1 + KAPPA_BAR)"),
    "the sum one term late": ("long_term", "F(KAPPA / XI ** (i - 1))", "F(KAPPA / XI**i)"),
    "(21) too sharp": ("long_term", "(n - (p + 1))", "(n - p)"),
    "(21) with factors twice": ("long_term", "(i, p + 1, n)", "(i, p - 1, n)"),
    "the integrand's term in h": ("long_term", "(C + B / (1 + R)) / 2", "(C + B / (1 + R))"),
    "the border reversed": ("counterexample", "condition = B < sp", "condition = B > sp"),
    "the longest step reversed": ("schemes", "short_enough = H <", "short_enough = H >"),
    "the bound on α reversed": ("long_term", "floor = ALPHA >=", "floor = ALPHA <="),
    "a bound on α too sharp": ("long_term", "KAPPA * (1 + C * H))", "KAPPA * (1 + B * H))"),
    "Pochhammer upside down": ("long_term", "Q(-KAPPA) / Q(", "1 / Q(-KAPPA) * Q("),
    "the limit of a for that of ã": ("long_term", "{A_TILDE[i]: a_tilde})", "{A_TILDE[i]: a})"),
    "b and c swapped on the map": (
        "long_term",
        "b=rates, c=rates[:, None]",
        "c=rates, b=rates[:, None]",
    ),
    "a map upside down": (
        "counterexample",
        "(0, reach, 0, 1), colours,",
        "(0, reach, 0, 1), colours[::-1],",
    ),
    "α's line at 0.64": ("figure3", '}": alpha}', '}": x_limit}'),
    "a lockdown outside its window": (
        "varying_rates",
        "strength * inside",
        "strength * (1 - inside)",
    ),
    "α above x0": ("long_term", "-lesson.log_escape", "lesson.log_escape"),
    "exact for c = 3b": ("splitting", "line.subs(C, 2 * B)", "line.subs(C, 3 * B)"),
}
# The check that must catch each change.
CAUGHT_BY = {
    "a misquotation": "y/x grows at the rate b − c",
    "hidden by a 0": "Both solutions start at (x₀, y₀, z₀)",
    "a witness off its hypotheses": "i/(i + 1) increases, between 0 and 1",
    "a witness moved": "The end of the start (0.999, 0.001, 0)",
    "a typed step": "S is (y₀/x₀)·b·(1 + ch)/(c − b)",
    "half an argument": "u − ln(1 + u) is 0 at u = 0",
    "drawn, not checked": "A state times its factors, against the next",
    "a narrowed hypothesis": "y₁/x₁ is negative just when b > 1 + c",
    "(6) reversed": "The new state meets (6) again",
    "(12) with 1/ξ": "With yₙ from (8), eq. (12) is y₀",
    "(14) without ξ": "With yₙ from (8), eq. (14) is (8) at step n + 1",
    "(20) reversed": "(20) is the bound on k, in logarithms",
    "ã₁ < 1 without bh": "ã₁ < 1 just when c is that large",
    "the sum one term late": "The sum's terms are ln(1/aᵢ)",
    "(21) too sharp": "With p = 3 and n = 7, replacing the factors",
    "(21) with factors twice": "With p = 3 and n = 7, replacing the factors",
    "the integrand's term in h": "The integrand's expansion",
    "the border reversed": "Spots of the map, against two steps",
    "the longest step reversed": "y rises in the first step just when h is that",
    "the bound on α reversed": "The bound on α says that the loss is at most S",
    "a bound on α too sharp": "The bounds on α are those on the loss",
    "Pochhammer upside down": "The i-th factors of the symbols give aᵢ",
    "the limit of a for that of ã": "lim ãᵢ against a late step of the code",
    "b and c swapped on the map": "16 spots against single limits",
    "a map upside down": "Spots of the map, against two steps",
    "α's line at 0.64": "The dotted lines against x far ahead",
    "a lockdown outside its window": "The drawn end, against (8)",
    "α above x0": "The loss in the fading example is positive",
    "exact for c = 3b": "For c = 2b the splitting's step is the one above",
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_small_change_fails_its_check(change):
    name, old, new = CHANGES[change]
    with pytest.raises(claims.ClaimFailed, match=re.escape(CAUGHT_BY[change])):
        execute(STORED[name], old, new)
