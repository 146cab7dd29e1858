"""The fit shows its rates only when they are right, and else says what to do."""

import re
from datetime import timedelta

import numpy as np
import pytest
from counts import CASES, as_file, daily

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


def printed_ratios(words):
    return [float(ratio) for ratio in re.findall(r"(?m)^  .* to .*: (\S+)$", words)]


def test_a_strict_lockdown_gets_printed_ratios_although_its_c_agrees(notebook):
    words, _ = notebook("strict_lockdown.csv", time="day", c=0.1, population=1e6)
    assert_withheld(words)
    first, _, *later = printed_ratios(words)
    assert len(later) == 6 and first == pytest.approx(4, rel=0.05)
    assert np.mean(later) == pytest.approx(0.15, abs=0.25)  # a few dozen people, so mostly noise


@pytest.mark.parametrize("removed", [[], ["removed"]])
@pytest.mark.parametrize("r0", [2, 2.5])
def test_herd_immunity_gets_no_rates_and_only_true_words(notebook, r0, removed):
    words, _ = notebook(f"herd_{r0}.csv", time="day", population=600, removed=removed)
    assert_withheld(words)
    assert "a change such as a lockdown, and herd immunity" in words
    assert not re.search("rates changed|reaches|half|quarters", words)
    assert printed_ratios(words)[:1] == pytest.approx([r0] * len(removed), rel=0.02)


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
