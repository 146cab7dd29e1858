"""`phi` and `continuous.peak`, each against something that does not use them."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from sirpaper import Model, continuous, nsfd, splitting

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


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, "1", None, [1, 2]])
@pytest.mark.parametrize("call", [nsfd.limit, nsfd.peak, nsfd.solve, nsfd.iterate])
def test_a_phi_that_gives_no_positive_number_is_named(call, value):
    steps = [3] if call in (nsfd.solve, nsfd.iterate) else []
    with pytest.raises((ValueError, TypeError), match=r"^phi\(h\) must be"):
        call(FIGURE1, 1, *steps, phi=lambda _: value)
    with pytest.raises(TypeError, match="phi must be a function of h"):
        call(FIGURE1, 1, *steps, phi=0.5)


@pytest.mark.parametrize("model", [FIGURE1, Model(0.22, 0.2, 49999, 1, 7), Model(5, 0.01, 1, 3)])
def test_the_continuous_peak_is_where_an_ode_solver_finds_it(model):
    def slopes(_, state):
        infections = model.b * state[0] * state[1] / sum(state)
        return [-infections, infections - model.c * state[1]]

    def turning(t, state):
        return slopes(t, state)[1]

    start = [model.x0, model.y0]
    solved = solve_ivp(slopes, (0, 500), start, "DOP853", events=turning, rtol=1e-12, atol=1e-12)
    peak = continuous.peak(model)
    assert (peak.t, peak.x, peak.y) == pytest.approx(
        (solved.t_events[0][0], *solved.y_events[0][0])
    )
    assert peak.x + peak.y + peak.z == pytest.approx(model.population)


@pytest.mark.parametrize("start", [(0.8, 0.2), (0, 1), (1, 0), (0, 0, 1)])
def test_its_sweeps_and_zeros_are_those_of_a_scheme_with_a_tiny_step(start):
    rates = np.array([0, 0.1, 0.25, 0.3])
    sweep = Model(rates, rates[:, None], *start)
    for name, values in vars(continuous.peak(sweep)).items():
        np.testing.assert_allclose(values, getattr(nsfd.peak(sweep, 1e-9), name), atol=1e-7)


@pytest.mark.parametrize("call", [nsfd.limit, nsfd.peak, splitting.limit])
def test_a_rate_that_underflows_in_a_step_is_refused(call):
    with pytest.raises(ValueError, match="b·h must be 0 or at least 1e-300"):
        call(Model(1e-200, 2e-200, 0.8, 0.2), 1e-200)
    assert nsfd.limit(Model(1e-200, 2e-200, 0.8, 0.2), 1).x == pytest.approx(0.64)
