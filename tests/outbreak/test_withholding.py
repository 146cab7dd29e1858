"""The fit shows its rates only when they are right, and else says what to do."""

import re
from datetime import timedelta

import numpy as np
import pytest
from counts import CASES

from sirpaper import DataWarning, outbreak


def fitted(file, population=5e4, y0=None, **options):
    counts = outbreak.read(CASES / file, **options)
    start = outbreak.start(counts, y0)
    known = {"z0": start.z0, "removal_rate": counts.removal_rate}
    return outbreak.fit(start.t, start.y, population, start.y0, **known)


def shown_r0(fit):
    return float(re.search(r"^R0 = ([\d.]+)", repr(fit), re.MULTILINE)[1])


def assert_withheld(text):
    assert not re.search(r"^(b|c|R0|growth rate) = |continuous rates", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("clean.csv", {"removed": "removed"}),
        ("clean.csv", {"c": 0.12}),
        ("clean.csv", {"population": 4100}),
        ("months_unit.csv", {"time": "month", "population": 4100}),
        ("hidden_sheet.xlsx", {"c": 0.12}),
    ],
)
def test_a_wave_that_is_borne_out_shows_its_r0(file, options):
    assert shown_r0(fitted(file, **options)) == pytest.approx(3, rel=0.03)


@pytest.mark.parametrize(("file", "population"), [("clean.csv", 5e4), ("lockdown.csv", 1e6)])
def test_a_fall_alone_shows_no_rates_but_keeps_its_attributes(file, population):
    fit = fitted(file, population)
    assert_withheld(repr(fit))
    assert "Give the removed, or a c" in repr(fit)
    assert fit.identified and fit.intervals["r0"][0] > 2 and fit.growth_rate > 0.2


def test_four_counts_need_a_fifth_or_y0():
    with pytest.raises(ValueError, match=r"needs five, and got 4. .* give y0"):
        fitted("four_rows.csv", time="day")
    with pytest.warns(DataWarning, match="Add later rows"):  # only one count follows the peak
        assert_withheld(repr(fitted("four_rows.csv", 4010, y0=10, time="day")))
    assert shown_r0(outbreak.fit([0, 30, 40, 45], [10, 1482, 635, 358], 4010, 10)) == pytest.approx(
        3, rel=0.03
    )


@pytest.mark.parametrize("second", [{"removed": "removed"}, {"c": 0.1}])
def test_a_lockdown_gets_ratios_in_place_of_a_fit(notebook, second):
    with pytest.warns(DataWarning, match="falls more slowly"):
        assert not fitted("lockdown.csv", 1e6, **second).identified
    words, tables = notebook("lockdown.csv", population=1e6, **second)
    assert_withheld(words)
    assert "(a) rates withheld" in words and "outbreak_rates.csv" in words and "7.8" not in words
    assert tables["outbreak"].y_fitted.notna().all()
    ratio = tables["outbreak_rates"].ratio.to_numpy()
    assert ratio[12:22] == pytest.approx(3, abs=0.1)
    assert ratio[-30:] == pytest.approx(0.7, abs=0.03)


@pytest.mark.parametrize(
    ("file", "r0"), [("long_tail.csv", 3), ("two_waves.csv", 3), ("tail_then_zeros.csv", 2.25)]
)
def test_a_tail_or_a_second_wave_is_cut_where_the_fit_says(file, r0):
    with pytest.warns(DataWarning):
        fit = fitted(file, 4100)
    assert_withheld(repr(fit))
    assert not fit.identified and np.isnan(fit.growth_rate)
    days = int(re.search(r"Set last to about (\d+)", fit.withheld)[1])
    last = outbreak.read(CASES / file).dates[0] + timedelta(days)
    assert shown_r0(fitted(file, 4100, last=last)) == pytest.approx(r0, rel=0.03)
