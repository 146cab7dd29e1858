import math

import numpy as np
import pytest
from scipy.optimize import curve_fit
from scipy.stats import t as student

from sirpaper import DataWarning, Model, nsfd, outbreak

DAYS, IN_BED = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]


@pytest.mark.parametrize(
    ("h", "expected"), [(0.05, "1.69754 0.475788 5911.7"), (1, "3.8234 0.459137 4379.6")]
)
def test_the_boarding_school(h, expected):
    fit = outbreak.fit(DAYS, IN_BED, population=763, y0=1, h=h)
    assert f"{fit.model.b:.6g} {fit.model.c:.6g} {fit.sse:.1f}" == expected


def test_intervals_against_curve_fit_on_the_iteration():
    def curve(_, log_c, log_r0):
        return nsfd.iterate(Model(math.exp(log_c + log_r0), math.exp(log_c), 762, 1), 1, 14).y[1:]

    best, covariance = curve_fit(curve, DAYS, IN_BED, [-1, 2])
    fit = outbreak.fit(DAYS, IN_BED, 763, 1, h=1)
    for name, weights in {"b": [1, 1], "c": [1, 0], "r0": [0, 1]}.items():
        half = student.ppf(0.975, 12) * math.sqrt(weights @ covariance @ weights)
        expected = np.exp(weights @ best + np.array([-half, half]))
        np.testing.assert_allclose(fit.intervals[name], expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("model", "h", "t_end"),
    [
        (Model(0.25, 0.1, 5e7, 3), 0.05, 200),
        (Model(900, 200, 5000, 2, 100), 1e-4, 0.03),
        (Model(0.004, 0.003, 1e4, 50), 7, 9000),
        (Model(0.3, 0.6, 0.8, 0.2), 0.5, 15),
    ],
)
def test_rates_are_recovered_from_uneven_times_with_no_guess(model, h, t_end):
    t = np.random.default_rng(0).uniform(0, t_end, 25)
    y = []
    for n, rest in (divmod(time, h) for time in t):
        at = nsfd.iterate(model, h, int(n))
        y.append(nsfd.iterate(Model(model.b, model.c, at.x[-1], at.y[-1]), rest, 1).y[1])
    fit = outbreak.fit(t, y, model.population, model.y0, h, z0=model.z0)
    assert (fit.model.b, fit.model.c) == pytest.approx((model.b, model.c), rel=1e-6)
    assert fit.identified


@pytest.mark.parametrize("noise", [0, 0.1])
@pytest.mark.parametrize("growth", [0.2, -0.2])
def test_a_plain_exponential_fixes_only_the_growth_rate(growth, noise):
    t = np.arange(1, 21)
    y = 100 * np.exp(growth * t) * (1 + noise * np.random.default_rng(1).normal(size=20))
    with pytest.warns(DataWarning, match="R0 is not determined"):
        fit = outbreak.fit(t, y, 1e9, 100)
    assert fit.growth_rate == pytest.approx(growth, rel=0.15)
    assert fit.intervals["r0"] == (0, math.inf)
    assert "R0 =" not in repr(fit)


@pytest.mark.parametrize("seed", range(4))
def test_a_noisy_tail_gives_no_r0(seed):
    t = np.arange(60)
    y = np.random.default_rng(seed).poisson(400 * np.exp(-0.1 * t))
    with pytest.warns(DataWarning, match="exponential decay"):
        fit = outbreak.fit(t, y, 5000, y[0])
    assert not fit.identified
    assert fit.growth_rate == pytest.approx(-0.1, rel=0.15)


def test_a_fit_that_misses_the_counts_says_so():
    t = np.arange(1, 60)
    two_waves = 300 * np.exp(-(((t - 10) / 3) ** 2)) + 280 * np.exp(-(((t - 45) / 6) ** 2))
    with pytest.warns(DataWarning, match="misses over half"):
        outbreak.fit(t, two_waves, 1000, 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"t": [1, 2], "y": [3, 8]}, "too few counts"),
        ({"y": IN_BED[1:]}, "one length"),
        ({"y": [0] * 14}, "0 throughout"),
        ({"population": 100}, "298, above the population"),
        ({"y0": 0}, "y0 must be above 0"),
        ({"y0": 763}, "leave none"),
        ({"h": 0}, "h must be above 0"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        outbreak.fit(**{"t": DAYS, "y": IN_BED, "population": 763, "y0": 1} | change)
