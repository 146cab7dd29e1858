"""The exact solutions against mpmath and rationals, over the ranges in docs/numerics.md."""

from fractions import Fraction

import mpmath as mp
import numpy as np
import oracle
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sirpaper import Model, continuous, nsfd

TOLERANCES = (1e-11, 1e-11, 1e-9)


def spread(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda log: float(np.exp(log)))


@st.composite
def models(draw):
    b, x0 = draw(spread(0.01, 10)), draw(spread(0.1, 1e10))
    near = st.tuples(st.sampled_from([-1, 1]), spread(1e-13, 0.1))
    c = draw(spread(0.01, 10) | st.just(b) | near.map(lambda pair: b * (1 + pair[0] * pair[1])))
    return Model(b, c, x0, x0 * draw(spread(1e-9, 30)), draw(st.sampled_from([0, x0 / 8])))


STEP_SIZES = spread(1e-13, 100) | spread(0.01, 100)
FRACTIONS = st.fractions(Fraction(1, 20), 10, max_denominator=20)


def assert_accurate(got, want, at=()):
    errors = oracle.errors([np.asarray(part)[at] for part in (got.x, got.y, got.z)], want)
    assert np.less_equal(errors, TOLERANCES).all(), errors


def telling_steps(model, h):
    """The first step, and the last ones before x and y underflow."""
    n = np.geomspace(1, 1e12, 500).round()
    path = nsfd.solve(model, h, n)
    return {1, int(n[path.x > 1e-300][-1]), int(n[path.y > 1e-300][-1])}


@given(models(), STEP_SIZES, spread(1, 1e12))
@example(Model(0.01, 10, 1e10, 3e11), 100, 100)  # log1p((b − c)h/(1 + ch)) would lose digits
@example(Model(10, 0.01, 1, 1e-9), 0.01, 6e6)  # y outlives x by far
def test_one_step_and_a_run_of_steps(model, h, n):
    for step in telling_steps(model, h) | {int(n)}:
        want, first = oracle.discrete(model, h, step), max(0, step - 1000)
        assert_accurate(nsfd.solve(model, h, step), want)
        assert_accurate(nsfd.solve(model, h, range(first, step + 70)), want, step - first)


@given(models(), STEP_SIZES)
def test_continuous_solution(model, h):
    for step in telling_steps(model, h):
        assert_accurate(continuous.solve(model, step * h), oracle.continuous(model, step * h))


@given(models().filter(lambda model: model.b < model.c), STEP_SIZES)
def test_limits(model, h):
    assert_accurate(nsfd.limit(model, h), oracle.discrete(model, h, mp.inf))
    assert_accurate(continuous.limit(model), oracle.continuous(model, mp.inf))


@pytest.mark.parametrize("h", [0.05, 1, 30])
def test_alpha_is_a_ratio_of_q_pochhammer_symbols(h):
    with mp.workdps(30):
        lift = 1 + mp.mpf(0.3) * h
        q = lift / (1 + mp.mpf(0.6) * h)
        alpha = 0.8 * mp.qp(-0.25, q, maxterms=10**4) / mp.qp(-lift / 4, q, maxterms=10**4)
    assert nsfd.limit(Model(0.3, 0.6, 0.8, 0.2), h).x == pytest.approx(float(alpha), rel=1e-14)


@given(st.tuples(*[FRACTIONS] * 6))
def test_against_exact_rationals(numbers):
    b, c, x, y, z, h = numbers
    model = Model(b, c, x, y, z)
    stepped, solved = nsfd.iterate(model, h, 12), nsfd.solve(model, h, range(13))
    for n in range(13):
        assert (stepped.t[n], stepped.x[n], stepped.y[n], stepped.z[n]) == (n * h, x, y, z)
        assert_accurate(solved, [float(x), float(y), float(z)], n)
        factor = (x + y) / (x + y * (1 + b * h))
        x, y = x * factor, y * factor * (1 + b * h) / (1 + c * h)
        z = model.population - x - y


@pytest.mark.parametrize("c", [0.1, 0.3, 0.6])
def test_a_million_steps_gather_no_rounding(c):
    model = Model(0.3, c, 0.8, 0.2)
    run = nsfd.solve(model, 2e-3, range(10**6 + 1))
    n = np.random.default_rng(0).integers(10**6, size=500)
    scattered = nsfd.solve(model, 2e-3, n)
    for part in "txyz":
        np.testing.assert_allclose(getattr(run, part)[n], getattr(scattered, part), rtol=1e-12)
    assert_accurate(run, oracle.discrete(model, 2e-3, 10**6), -1)


@given(models(), spread(0.01, 100))
def test_the_peak_is_the_largest_y(model, h):
    peak = nsfd.peak(model, h)
    n = round(peak.t / h)
    y = {step: oracle.discrete(model, h, step)[1] for step in {max(n - 1, 0), n, n + 1}}
    assert y[n] >= max(y.values()) * (1 - 1e-15)
    assert peak.y == pytest.approx(float(y[n]), rel=1e-11)
