"""The splitting against its three flows in mpmath, and against eq. (8) with the raised rates."""

from types import SimpleNamespace

import mpmath as mp
import numpy as np
import oracle
import pytest
from hypothesis import assume, example, given
from test_accuracy import STEP_SIZES, assert_accurate, models, spread
from test_hard_inputs import CASES, parts

from sirpaper import Model, splitting


@mp.workdps(oracle.DIGITS)
def by_eq8(model, h, n):
    b, c, x0, y0, z0 = map(mp.mpf, vars(model).values())
    half = mp.exp(c * h / 2)
    raised = SimpleNamespace(
        b=mp.expm1(b * h) / h, c=mp.expm1(c * h) / h, x0=x0, y0=y0 / half, z0=0
    )
    x, y, _ = oracle.discrete(raised, h, n)
    return x, y * half, x0 + y0 + z0 - x - y * half


@given(models(), STEP_SIZES, spread(1, 1e12))
@example(Model(0.01, 10, 1e10, 3e11), 4.6, 10)
@example(Model(10, 0.01, 1, 1e-9), 4.6, 1000)
def test_one_step_a_run_of_steps_and_the_limit(model, h, n):
    assume(max(model.b, model.c) * h <= 46)
    for step in {1, 50, int(n)}:
        want, first = by_eq8(model, h, step), max(0, step - 1000)
        assert_accurate(splitting.solve(model, h, step), want)
        assert_accurate(splitting.solve(model, h, range(first, step + 70)), want, step - first)
    if model.b < model.c:
        assert_accurate(splitting.limit(model, h), by_eq8(model, h, mp.inf))


@pytest.mark.parametrize("h", [0.5, 4, 11, 17, 22, 23, 45])
def test_a_long_step_just_above_underflow_for_b_equal_to_c(h):
    model = Model(1, 1, 1, 1e-9)
    n = int(600 / np.log1p(np.expm1(h) / (1 + 1e9 * np.exp(h / 2))))  # x is about exp(−600)
    assert_accurate(splitting.solve(model, h, n), by_eq8(model, h, n))


def test_a_value_that_a_rule_of_80_nodes_got_wrong():
    x = splitting.solve(Model(1, 1, 1, 1e-9), 22, 10**7).x
    assert x == pytest.approx(9.4992812254856e-261, rel=1e-11, abs=0)


@pytest.mark.parametrize("h", [1e-9, 0.05, 0.8, 5, 50, 76])
def test_for_c_2b_it_is_the_continuous_solution(h):
    model = Model(0.3, 0.6, 0.8, 0.2)
    for n in (1, 7, int(1000 / h)):
        assert_accurate(splitting.solve(model, h, n), oracle.continuous(model, mp.mpf(h) * n))


@given(models(), spread(1e-6, 4))
@mp.workdps(oracle.DIGITS)
def test_against_the_three_flows(model, h):
    b, c, x, y, z = map(mp.mpf, vars(model).values())
    total, stepped, solved = (
        x + y + z,
        splitting.iterate(model, h, 8),
        splitting.solve(model, h, range(9)),
    )
    for n in range(1, 9):
        y *= mp.exp(-c * h / 2)
        x, y = (size * (x + y) / (x + y * mp.exp(b * h)) for size in (x, y * mp.exp(b * h)))
        y *= mp.exp(-c * h / 2)
        assert_accurate(stepped, (x, y, total - x - y), n)
        assert_accurate(solved, (x, y, total - x - y), n)


@pytest.mark.parametrize("model", [m for m, _ in CASES.values() if max(m.b, m.c) < 46])
def test_zeros_and_specks(model):
    stepped, end = splitting.iterate(model, 1, 20_000), splitting.limit(model, 1)
    for n in (range(20_001), np.arange(20_001)[None]):
        solved = parts(splitting.solve(model, 1, n)).squeeze()
        np.testing.assert_allclose(solved, parts(stepped), 1e-9, 1e-305)
        assert (solved >= 0).all()
    np.testing.assert_allclose(parts(end), parts(stepped)[:, -1], 1e-11, 1e-305)


@pytest.mark.parametrize("rate", ["b", "c"])
def test_an_exponential_out_of_range_is_refused(rate):
    model = Model(**{"b": 1, "c": 1, "x0": 1, "y0": 1} | {rate: 500})
    for call in (splitting.solve, splitting.iterate, lambda m, h, _: splitting.limit(m, h)):
        with pytest.raises(ValueError, match=f"{rate}·h must be at most 46.05.*got 1000"):
            call(model, 2, 3)
