from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sirpaper import DataWarning, Model, nsfd, varying

FRACTION = st.fractions(Fraction(1, 10), 2, max_denominator=10)


@given(st.lists(st.tuples(FRACTION, FRACTION, FRACTION), min_size=1, max_size=8))
def test_solve_follows_the_scheme_and_rates_inverts_it(steps):
    states = [(90, 10, 5)]
    for b, c, h in steps:
        path = nsfd.iterate(Model(b, c, *states[-1]), h, 1)
        states.append((path.x[1], path.y[1], path.z[1]))
    b, c, h = np.array(steps, float).T
    path = varying.solve(b, c, h, *states[0])
    np.testing.assert_allclose([path.x, path.y, path.z], np.array(states, float).T, rtol=1e-13)
    np.testing.assert_allclose(path.t, np.cumsum([0, *h]))
    np.testing.assert_allclose(varying.rates(path.x, path.y, path.z, h), [b, c], rtol=1e-7)


@pytest.mark.parametrize("c", [0.1, 0.3, 0.6])
def test_constant_rates_give_eq8_over_a_million_steps(c):
    path = varying.solve(np.full(10**6, 0.3), c, 2e-3, 0.8, 0.2)
    for part, want in vars(nsfd.solve(Model(0.3, c, 0.8, 0.2), 2e-3, range(10**6 + 1))).items():
        np.testing.assert_allclose(getattr(path, part), want, rtol=1e-11)


def test_eyam():
    x = np.array([254, 235, 201, 153, 121, 110, 97, 83])
    y = np.array([7, 14, 22, 29, 20, 8, 8, 0])
    with pytest.warns(DataWarning, match="c has no finite value on step 6 "):
        b, c = varying.rates(x, y, 261 - x - y, [0.5] * 6 + [1])
    assert (round(b[0], 4), round(c[0], 4), c[-1]) == (6.0292, 1.7143, np.inf)


def test_a_downward_revision_is_reported_and_kept():
    with pytest.warns(DataWarning, match="b is negative on step 1 "):
        b, _ = varying.rates([990, 970, 975], [10, 25, 15], [0, 5, 10], 1)
    assert b[1] == pytest.approx(-5 * 995 / (975 * 25))


def test_a_changing_population_is_reported():
    with pytest.warns(DataWarning, match="keeps it constant"):
        varying.rates([90, 80], [10, 12], [0, 1], 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: varying.solve([1, 2], [1, 2, 3], 1, 1, 1), r"b: \(2,\), c: \(3,\)"),
        (lambda: varying.solve(1, 1, 1, 1, 1), "no list"),
        (lambda: varying.solve([1, -2], 1, 1, 1, 1), "b must be 0 or more, got -2"),
        (lambda: varying.solve([1, 2], 1, [1, 0], 1, 1), "h must be above 0"),
        (lambda: varying.rates([1], [1], [1], 1), "2 or more"),
        (lambda: varying.rates([2, 1], [1, 1], [0, 1], [1, 1]), r"h: \(2,\)"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_pooling_over_a_week_removes_a_weekly_swing():
    swing = np.resize([0.6, 0.6, 0.3, 0.3, 0.3, 0, 0], 28)
    path = varying.solve(swing, 0.3, 1, 1e12, 100)
    b, c = varying.rates(path.x, path.y, path.z, 1, pool=7)
    exposure = path.x[1:] * (path.y / (path.x + path.y))[:-1]
    assert b[-1] == pytest.approx(np.average(swing[-7:], weights=exposure[-7:]), rel=1e-5)
    assert np.ptp(b[6:]) < 0.1 * np.ptp(swing)
    np.testing.assert_allclose(c, 0.3)
