"""Mickens' denominator function, against loops and fractions that do not use `phi`."""

import math
from fractions import Fraction

import numpy as np
import pytest

from sirpaper import Model, nsfd

FIGURE1 = Model(0.3, 0.1, 0.8, 0.2)


def test_the_steps_meet_mickens_equations_in_fractions():
    b, c, h = Fraction(3, 10), Fraction(1, 10), Fraction(1, 2)
    path = nsfd.iterate(Model(b, c, 4, 1), h, 6, phi=lambda h: h + h**2)
    x, y, phi = path.x, path.y, Fraction(3, 4)
    infections = b * x[1:] * y[:-1] / (x + y)[:-1]
    assert list(np.diff(x) / phi) == list(-infections)
    assert list(np.diff(y) / phi) == list(infections - c * y[1:])
    assert list(path.t) == [n * h for n in range(7)]


@pytest.mark.parametrize("c", [0.1, 0.6])
def test_solve_peak_and_limit_follow_a_plain_loop(c):
    model, h, phi = Model(0.3, c, 0.8, 0.2), 0.5, math.expm1
    states = [(0.8, 0.2)]
    for _ in range(2000):
        x, y = states[-1]
        x_next = x / (1 + phi(h) * 0.3 * y / (x + y))
        states.append((x_next, (y + x - x_next) / (1 + phi(h) * c)))
    x, y = np.transpose(states)
    path, peak = nsfd.solve(model, h, range(100), phi=phi), nsfd.peak(model, h, phi=phi)
    np.testing.assert_allclose([path.t, path.x, path.y], [h * np.arange(100), x[:100], y[:100]])
    assert (peak.t, peak.y) == pytest.approx((h * y.argmax(), y.max()))
    assert nsfd.limit(model, h, phi=phi).x == pytest.approx(x[-1])


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, "1", None])
@pytest.mark.parametrize("call", [nsfd.limit, nsfd.peak, nsfd.solve, nsfd.iterate])
def test_a_phi_that_gives_no_positive_number_is_named(call, value):
    steps = [3] if call in (nsfd.solve, nsfd.iterate) else []
    with pytest.raises((ValueError, TypeError), match=r"^phi\(h\) at h = 1 must be"):
        call(FIGURE1, 1, *steps, phi=lambda _: value)
    with pytest.raises(TypeError, match="phi must be a function of h"):
        call(FIGURE1, 1, *steps, phi=0.5)


@pytest.mark.parametrize("call", [nsfd.limit, nsfd.peak, nsfd.solve, nsfd.iterate])
def test_a_phi_too_large_is_named_with_its_h(call):
    steps = [3] if call in (nsfd.solve, nsfd.iterate) else []
    with pytest.raises(ValueError, match=r"^b·phi\(h\) at h = 60 must be at most 1e\+20"):
        call(FIGURE1, 60, *steps, phi=math.expm1)


def test_an_array_of_phi_follows_a_plain_loop_for_each_pair_of_rates():
    b, c, h = np.array([0.2, 0.5, 0.9]), np.array([[0.1], [0.7]]), 2
    sweep, step = Model(b, c, 0.8, 0.2), np.expm1(c * h) / c
    states = [np.broadcast_arrays(0.8, 0.2, b * c)[:2]]
    for _ in range(1000):
        x, y = states[-1]
        x_next = x / (1 + step * b * y / np.maximum(x + y, 1e-300))
        states.append((x_next, (y + (x - x_next)) / (1 + step * c)))
    x, y = np.moveaxis(states, 1, 0)

    def phi(h):
        return np.expm1(c * h) / c

    path = nsfd.solve(sweep, h, np.arange(20)[:, None, None], phi=phi)
    np.testing.assert_allclose([path.x, path.y], [x[:20], y[:20]], rtol=1e-9)
    assert path.t.shape == (20, 2, 3) and path.t[5, 1, 2] == 5 * h
    peak = nsfd.peak(sweep, h, phi=phi)
    np.testing.assert_allclose([peak.t, peak.y], [h * y.argmax(axis=0), y.max(axis=0)])
    np.testing.assert_allclose(nsfd.limit(sweep, h, phi=phi).x, x[-1], atol=1e-12)


def test_an_array_of_phi_with_single_rates_or_with_the_wrong_shape():
    for call in (nsfd.limit, nsfd.peak):
        several = call(FIGURE1, 1, phi=lambda h: [h, 2 * h])
        assert several.t.shape == (2,) and several.y[0] == pytest.approx(call(FIGURE1, 1).y)
        with pytest.raises(ValueError, match=r"phi\(h\) at h = 1 has shape \(2,\)"):
            call(Model([1, 2, 3], 1, 1, 1), 1, phi=lambda h: [h, 2 * h])
    assert nsfd.solve(FIGURE1, 1, 4, phi=lambda h: [h, 2 * h]).t.tolist() == [4, 4]
    with pytest.raises(TypeError, match=r"phi\(h\) at h = 1 must be a single number to iterate"):
        nsfd.iterate(FIGURE1, 1, 4, phi=lambda h: [h, 2 * h])
