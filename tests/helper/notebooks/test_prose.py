"""The comparisons in the notebooks' prose that no cell computes, each held against a number."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import least_squares

from sirpaper import DataWarning, Model, continuous, nsfd, outbreak, varying

FIGURE1 = Model(0.3, 0.1, 0.8, 0.2)


def rising(values):
    return all(below < above for below, above in pairwise(values))


def test_figure2_faster_removal_gives_a_lower_and_earlier_peak_until_there_is_none():
    peaks = [nsfd.peak(replace(FIGURE1, c=c), 0.05) for c in (0.25, 0.2, 0.1, 0.05)]
    assert rising(peak.y for peak in peaks) and rising(peak.t for peak in peaks)
    assert peaks[0].t == 0


def test_explore_the_scheme_lags_more_and_more():
    paths = (nsfd.solve(FIGURE1, h, range(60)) for h in np.arange(20, 301) / 20)
    assert rising(np.interp(0.5, path.z, path.t) for path in paths)  # when half are removed


def test_varying_rates_eyam_turns_in_its_second_month():
    x, y = np.array([254, 235, 201, 153, 121, 110, 97]), np.array([7, 14, 22, 29, 20, 8, 8])
    b, c = varying.rates(x, y, 261 - x - y, 0.5)
    assert b[0] > 3 * c[0] and np.argmax(b < c) * 0.5 == 1.5


def test_outbreak_exact_new_cases_do_fix_both_rates():
    def log_new_cases(logs):
        return np.log(-np.diff(continuous.solve(Model(*np.exp(logs)), range(90)).x))

    truth = [0.36, 0.12, 4000, 2]
    reported = log_new_cases(np.log(truth))
    found = least_squares(lambda logs: log_new_cases(logs) - reported, np.log([0.5, 0.3, 9000, 9]))
    assert np.exp(found.x) == pytest.approx(truth, rel=1e-6)
    assert np.diff(reported)[[0, -1]] == pytest.approx([0.36 - 0.12, -0.36], abs=0.001)


def test_long_term_an_early_case_infects_more_than_b_over_c():
    path = nsfd.iterate(Model(0.3, 0.6, 1e9, 1), 5, 1)
    infects, stays = path.x[0] - path.x[1], 1 / (1 + 0.6 * 5)
    assert infects / (1 - stays) == pytest.approx(2)
    assert (path.y[1] - stays) / (1 - stays) == pytest.approx(0.5)


def test_outbreak_the_schools_continuous_rates_steady_b_and_r0_but_not_c():
    school = range(15), [1, 3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4], 763, 1
    short = outbreak.fit(*school, h=0.05)
    with pytest.warns(DataWarning, match="h = 1 is too long"):
        long = outbreak.fit(*school, h=1)

    def moved(kind, rate):
        one, other = (getattr(getattr(fit, kind), rate) for fit in (short, long))
        return abs(np.log(one / other))

    steadied = [moved("continuous", rate) < moved("model", rate) for rate in ("b", "r0", "c")]
    assert steadied == [True, True, False]
