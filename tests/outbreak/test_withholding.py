"""The fit shows its rates only when they are right, and else says what to do."""

import re
from datetime import timedelta

import numpy as np
import pytest
from counts import CASES, as_file, daily

from sirpaper import DataWarning, Model, continuous, outbreak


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
        ("clean.csv", {"population": 4100, "removed": "removed"}),
        ("clean.csv", {"population": 4100, "c": 0.12}),
        ("clean.csv", {"population": 4100}),
        ("months_unit.csv", {"time": "month", "population": 4100}),
        ("hidden_sheet.xlsx", {"population": 4100}),
    ],
)
def test_a_wave_in_a_closed_group_shows_its_r0(file, options):
    assert shown_r0(fitted(file, **options)) == pytest.approx(3, rel=0.03)


@pytest.mark.parametrize(("file", "population"), [("clean.csv", 5e4), ("lockdown.csv", 1e6)])
def test_a_fall_alone_shows_no_rates_but_keeps_its_attributes(file, population):
    fit = fitted(file, population)
    assert_withheld(repr(fit))
    assert "Give a c that you know" in repr(fit)
    assert fit.identified and fit.intervals["r0"][0] > 2 and fit.growth_rate > 0.2


def test_four_counts_need_a_fifth_even_with_y0():
    with pytest.raises(ValueError, match=r"needs five, and got 4. Add more rows"):
        fitted("four_rows.csv", time="day")
    t = [0, 30, 40, 45, 10, 20]
    y = continuous.solve(Model(0.36, 0.12, 4000, 10), t).y.round()
    four = outbreak.fit(t[:4], y[:4], 4010, 10)
    assert_withheld(repr(four))
    assert "needs five counts from the first above 0. Add more rows" in four.withheld
    assert shown_r0(outbreak.fit(t, y, 4010, 10)) == pytest.approx(3, rel=0.03)


@pytest.mark.parametrize("second", [{"removed": "removed"}, {"c": 0.1}])
def test_a_lockdown_gets_ratios_in_place_of_a_fit(notebook, second):
    with pytest.warns(DataWarning, match="falls more slowly"):
        assert not fitted("lockdown.csv", 1e6, **second).identified
    words, tables = notebook("lockdown.csv", population=1e6, **second)
    assert_withheld(words)
    assert "(a) rates withheld" in words and "7.8" not in words
    assert bool(printed_ratios(words)) == ("c" in second)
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


def printed_ratios(words):
    return [float(ratio) for ratio in re.findall(r"(?m)^  .* to .*: (\S+)$", words)]


def test_a_strict_lockdown_gets_printed_ratios_although_its_c_agrees(notebook):
    words, _ = notebook("strict_lockdown.csv", time="day", c=0.1, population=1e6)
    assert_withheld(words)
    rise, fall = printed_ratios(words)
    assert 4 > rise > 1 > fall
    assert "time 19 to 38: no ratio: too few cases" in words  # a few dozen people, so mostly noise


@pytest.mark.parametrize("removed", [[], ["removed"]])
@pytest.mark.parametrize("r0", [2, 2.5])
def test_herd_immunity_gets_no_rates_and_only_true_words(notebook, r0, removed):
    words, _ = notebook(f"herd_{r0}.csv", time="day", population=600, removed=removed)
    assert_withheld(words)
    assert "a change such as a lockdown, and herd immunity" in words
    assert not re.search("rates changed|reaches|half|quarters", words)
    assert not printed_ratios(words)


def test_a_closed_group_prints_its_rates_and_no_stretches(notebook):
    words, _ = notebook("events.csv", time="day", removed="removed", population=200)
    assert "R0 = 3.53, 95% interval 2.41 to 5.19" in words
    assert not printed_ratios(words)


def test_a_y0_that_the_first_row_denies_is_refused_and_the_advice_works(read, notebook):
    with pytest.raises(ValueError, match=r"y0 is 1, but the row at t = 0 has 3\. .*a row for that"):
        notebook("first_row_3.csv", population=700, y0=1)
    with pytest.raises(ValueError, match="y0 is 7, but the row at t = 0 has 3"):
        fitted("first_row_3.csv", 700, y0=7)
    assert not fitted("first_row_3.csv", 700).withheld  # with y0 left out

    # The school's usual public file begins a day after its first case.
    in_bed = daily([1, 3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4])
    with pytest.raises(ValueError, match="y0 is 1, but the row at t = 0 has 3"):
        outbreak.start(read(as_file(in_bed[1:], "date,active")), y0=1)
    start = outbreak.start(read(as_file(in_bed, "date,active")), y0=1)
    assert shown_r0(outbreak.fit(start.t, start.y, 763, start.y0)) == 3.57


@pytest.mark.parametrize(("file", "population"), [("school_y0.csv", 800), ("immune.csv", 1000)])
def test_y0_does_not_make_a_group_closed(file, population):
    fit = fitted(file, population, y0=1)
    assert_withheld(repr(fit))
    assert "the population must be that group's size" in fit.withheld


def test_the_group_less_its_immune_is_closed():
    assert shown_r0(fitted("immune.csv", 600, y0=1)) == 5.87


def test_fits_that_disagree_show_no_rates_and_the_advice_works():
    days, in_bed = range(1, 15), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    wave = continuous.solve(Model(0.6, 0.2, 999, 1), range(60))
    without_early_rows = outbreak.fit(days[4:], in_bed[4:], 763, y0=1)
    on_the_wrong_day = outbreak.fit(wave.t + 8, wave.y.round(), 1000, y0=1)
    for fit in (without_early_rows, on_the_wrong_day):
        assert_withheld(repr(fit))
        assert "another R0. Check that y0 belongs to t = 0, and add any earlier" in fit.withheld
    assert shown_r0(outbreak.fit(days, in_bed, 763, y0=1)) == 3.57
    assert shown_r0(outbreak.fit(wave.t, wave.y.round(), 1000, y0=1)) == pytest.approx(3, rel=0.03)


def test_a_first_case_that_is_not_yet_counted_contradicts_only_a_larger_y0():
    assert shown_r0(fitted("y0_zero_in_bed.csv", 763, y0=1)) == 3.57
    with pytest.raises(ValueError, match="y0 is 5, but the row at t = 0 has 0"):
        fitted("y0_zero_in_bed.csv", 763, y0=5)
