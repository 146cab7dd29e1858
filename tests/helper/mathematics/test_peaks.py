"""The peaks of the splitting and of eq. (1), against computations that do not use them."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from sirpaper import Model, continuous, nsfd, splitting

FIGURE1 = Model(0.3, 0.1, 0.8, 0.2)


def test_the_splittings_peak_is_the_highest_state_of_its_three_flows():
    rng = np.random.default_rng(0)
    b, c = rng.uniform(0.05, 1, (2, 200))
    for h, start in [(0.3, (0.8, 0.2)), (4, (49_999, 1)), (9, (30, 1))]:
        x, y = np.full(200, float(start[0])), np.full(200, float(start[1]))
        heights = [y]
        for _ in range(3000):
            y = y * np.exp(-c * h / 2)
            share = 1 / np.maximum(x + y * np.exp(b * h), 1e-300) * (x + y)
            x, y = x * share, y * np.exp(b * h) * share * np.exp(-c * h / 2)
            heights.append(y)
        peak = splitting.peak(Model(b, c, *start), h)
        in_time = peak.t < 3000 * h
        assert in_time.sum() > 190 and 0 < (peak.t == 0).sum() < 200
        np.testing.assert_allclose(peak.t[in_time], h * np.argmax(heights, axis=0)[in_time])
        np.testing.assert_allclose(peak.y[in_time], np.max(heights, axis=0)[in_time], rtol=1e-9)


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
def test_the_continuous_peaks_sweeps_and_zeros_are_those_of_a_scheme_with_a_tiny_step(start):
    rates = np.array([0, 0.1, 0.25, 0.3])
    sweep = Model(rates, rates[:, None], *start)
    for name, values in vars(continuous.peak(sweep)).items():
        np.testing.assert_allclose(values, getattr(nsfd.peak(sweep, 1e-9), name), atol=1e-7)
        np.testing.assert_allclose(values, getattr(splitting.peak(sweep, 1e-9), name), atol=1e-7)


@pytest.mark.parametrize("call", [nsfd.limit, nsfd.peak, splitting.limit, splitting.peak])
def test_a_rate_that_underflows_in_a_step_is_refused(call):
    with pytest.raises(ValueError, match="b·h must be 0 or at least 1e-300"):
        call(Model(1e-200, 2e-200, 0.8, 0.2), 1e-200)
    assert nsfd.limit(Model(1e-200, 2e-200, 0.8, 0.2), 1).x == pytest.approx(0.64)
