import math
import re

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import nbinom

from benchmarks import coverage, lockdowns
from sirpaper import DataWarning, Model, continuous, nsfd, outbreak, varying

DAYS, IN_BED = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]


@pytest.mark.parametrize(
    ("h", "expected"), [(0.05, "1.69754 0.475788 5911.7"), (1, "3.8234 0.459137 4379.6")]
)
@pytest.mark.filterwarnings("ignore:h = 1 is too long")
def test_the_boarding_school(h, expected):
    fit = outbreak.fit(DAYS, IN_BED, population=763, y0=1, h=h)
    assert f"{fit.model.b:.6g} {fit.model.c:.6g} {fit.sse:.1f}" == expected


def test_the_interval_holds_the_truth_in_90_of_100_runs():
    """A small version of `make bench JOBS=coverage`. Twenty runs alone would say too little."""
    held = []
    for scene, noise, y0_given, widest in [
        ("school", "overdispersed", False, 2.5),
        ("school", "Poisson", True, 2.5),
        ("city", "Poisson", False, 2),
        ("city", "overdispersed", True, 2),
        ("contained wave", "streaks, 0.8", False, 2),
    ]:
        share, factor, silent = coverage.measure(coverage.SCENES[scene], noise, y0_given, runs=20)
        assert (factor < widest, silent) == (True, 0), scene
        held.append(share)
    assert np.mean(held) >= 0.9


def test_the_estimates_maximise_scipys_negative_binomial_likelihood():
    y = coverage.counts(coverage.SCENES["contained wave"], "overdispersed", seed=0)
    fit = outbreak.fit(range(len(y)), y, 2e6, h=1)

    def cost(logs):
        mean = nsfd.iterate(Model(*np.exp(logs)), 1, len(y) - 1).y
        return -nbinom.logpmf(y, 1 / fit.dispersion, 1 / (1 + fit.dispersion * mean)).sum()

    best = minimize(cost, np.log([0.4, 0.15, 3000, 20]), method="Nelder-Mead", tol=1e-9)
    np.testing.assert_allclose(list(vars(fit.model).values())[:4], np.exp(best.x), rtol=1e-4)
    mean = fit.infected(range(len(y)))
    pearson = np.sum((y - mean) ** 2 / (mean + fit.dispersion * mean**2))
    assert pearson == pytest.approx(len(y) - 4, rel=0.02)


def test_the_continuous_rates_are_right_to_second_order_in_the_step():
    path = continuous.solve(Model(0.36, 0.15, 3500, 20), range(55))
    for h in (0.05, 1):
        mapped = outbreak.fit(path.t, path.y, 2e6, h=h).continuous
        assert (mapped.b, mapped.c) == pytest.approx((0.36, 0.15), rel=1e-3 * h**2)


CONTAINED = range(0, 60, 5), [20, 60, 170, 420, 800, 1100, 950, 600, 300, 130, 50, 20]


def test_a_contained_wave_has_a_size_of_its_own():
    fit = outbreak.fit(*CONTAINED, population=2e6, removal_rate=0.15)
    assert 0.15 / 2.5 < fit.model.c < 0.15 * 2.5
    assert 2000 < fit.model.x0 < 8000
    assert fit.identified and "R0 =" not in repr(fit)  # a second c that agrees bears nothing out
    assert "size of the wave x0 = 4," in repr(outbreak.fit(*CONTAINED, population=5000))
    with pytest.warns(DataWarning):
        assert "R0 =" not in repr(outbreak.fit(*CONTAINED, population=2e6, y0=20))
        assert "leave y0 out" in outbreak.fit(*CONTAINED, population=5e4, y0=20).withheld


def test_a_bound_is_never_printed_as_a_fit():
    assert "x0 = all that the population allows" in repr(outbreak.fit(DAYS, IN_BED, 763))
    with pytest.warns(DataWarning):
        assert "R0 =" not in repr(outbreak.fit(DAYS, IN_BED, 6e7, y0=1))


@pytest.mark.parametrize("y0", [None, 3])
def test_a_revised_running_total_gives_no_r0(y0):
    with pytest.warns(DataWarning, match="R0 are not determined"):
        fit = outbreak.fit(
            range(0, 36, 3), [3, 9, 28, 80, 190, 330, 430, 480, 478, 500, 506, 509], 1e4, y0
        )
    assert not fit.identified


@pytest.mark.parametrize("seed", range(5))
def test_a_printed_estimate_lies_within_its_printed_interval(seed):
    y = coverage.counts(coverage.SCENES["city"], "Poisson", seed)
    shown = re.findall(
        r"= (\S+), 95% interval (\S+) to (\S+)", repr(outbreak.fit(range(101), y, 5e5))
    )
    assert len(shown) == 3
    assert all(float(low) < float(estimate) < float(high) for estimate, low, high in shown)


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
@pytest.mark.parametrize("y0", [100, None])
def test_a_plain_exponential_fixes_only_the_growth_rate(growth, noise, y0):
    t = np.arange(1, 21)
    y = 100 * np.exp(growth * t) * (1 + noise * np.random.default_rng(1).normal(size=20))
    with pytest.warns(DataWarning) as caught:
        fit = outbreak.fit(t, y, 1e9, y0)
    assert "R0 are not determined" in str(caught[0].message)
    assert fit.growth_rate == pytest.approx(growth, rel=0.15)
    assert fit.intervals["r0"] == (0, math.inf)
    assert "R0 =" not in repr(fit)
    assert repr(fit).startswith("growth rate = ")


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
    for floor, words in ((0, "another wave"), (100, "explains only")):
        with pytest.warns(DataWarning, match=words):
            assert not outbreak.fit(t, two_waves + floor, 1000, 1).identified


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"t": [1, 2], "y": [3, 8]}, "too few counts"),
        ({"t": [1, 2, 3, 4], "y": [3, 8, 9, 2], "y0": None}, "a fit needs five"),
        ({"y": IN_BED[1:]}, "one length"),
        ({"y": [0] * 14}, "0 throughout"),
        ({"population": 100}, "298, above the population"),
        ({"y0": 0}, "y0 must be above 0"),
        ({"y0": 763}, "leave none"),
        ({"h": 0}, "h must be above 0"),
        ({"removal_rate": -0.1}, "removal_rate must be above 0"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        outbreak.fit(**{"t": DAYS, "y": IN_BED, "population": 763, "y0": 1} | change)


def test_a_late_clock_changes_nothing_and_a_level_tail_is_reported():
    y = continuous.solve(Model(0.6, 0.2, 1e4, 5), range(60)).y.round()
    early, late = (outbreak.fit(np.arange(60) + first, y, 1e6) for first in (0, 600))
    assert late.model.r0 == pytest.approx(early.model.r0, rel=1e-4)
    with pytest.warns(DataWarning, match="long tail.*Set last"):
        outbreak.fit(range(120), [*y, *[3] * 60], 1e6)
    with pytest.warns(DataWarning, match="begin long before their wave. Set first"):
        outbreak.fit(range(90), [*[5] * 30, *y], 1e6)


@pytest.mark.parametrize(("y0", "least_shown"), [(None, 0.9), (lockdowns.Y0, 0.75)])
def test_the_models_own_waves_show_r0_and_those_that_measures_end_do_not(y0, least_shown):
    """A small version of `make bench JOBS=lockdowns`."""
    runs = len(lockdowns.GROUPS)
    assert len(lockdowns.misses(lockdowns.OWN, "overdispersed", runs, y0)) >= least_shown * runs
    assert not lockdowns.misses(lockdowns.MEASURES, "overdispersed", runs, y0)


def with_lockdown(before, after):
    """Among a million people, with c = 0.1. It comes once 20 cases have grown a hundredfold."""
    begins = round(np.log(100) / (0.1 * (before - 1)))
    b = 0.1 * np.repeat([before, after], [20 * begins, 20 * 50])
    return varying.solve(b, 0.1, 0.05, 1e6 - 20, 20).y[::20]


@pytest.mark.parametrize("before", [2, 3])
@pytest.mark.parametrize("after", [0.15, 0.4, 0.7])
def test_a_lockdown_shows_no_r0_even_with_the_true_c(before, after):
    y = coverage.noisy(with_lockdown(before, after), "overdispersed", seed=0)
    assert [lockdowns.shown_r0(y, 1e6, c) for c in (None, 0.1)] == [None, None]


@pytest.mark.parametrize(("population", "is_shown"), [(5300, True), (5400, False)])
def test_a_group_is_closed_if_the_wave_reaches_three_quarters_of_it(population, is_shown):
    y = nsfd.solve(Model(0.36, 0.12, 3990, 10), 0.05, range(0, 1400, 40)).y
    assert ("R0 = 3" in repr(outbreak.fit(range(0, 70, 2), y, population))) == is_shown


def test_a_lockdown_that_has_just_begun_gives_no_growth_rate():
    y = with_lockdown(3, 0.7)[:29]
    with pytest.warns(DataWarning, match="not clearly passed their peak"):
        assert "growth rate" not in repr(outbreak.fit(range(29), y, 1e6))
        assert "growth rate = 0.198" in repr(outbreak.fit(range(22), y[:22], 1e6))
