"""Which steps have a ratio, and how steps are pooled."""

import re
from datetime import date

import numpy as np
import pytest
from counts import CASES, NEW, TOTAL, as_file, daily

from sirpaper import DataWarning, Model, continuous, outbreak


def test_incomplete_removed_give_no_ratios_and_both_ways_on_work(notebook, read):
    options = TOTAL | {"removed": "recovered,deaths"}
    words, tables = notebook("no_recoveries.csv", population=1e6, **options)
    assert re.search(
        "the removed seem incomplete.* 1630 days. Leave removed out, and give c", words
    )
    assert "outbreak_rates" not in tables and "stretches" not in words

    longer = as_file(daily(range(1000, 9000, 100)))  # 100 cases a day
    steps = outbreak.rates(read(longer, **TOTAL | {"removed": None, "c": 0.1}), 1e9)
    assert steps.stretches[-1][2] == pytest.approx(1, abs=0.01)
    numbered = re.sub("2031-01-", "", (CASES / "no_recoveries.csv").read_text())
    assert outbreak.rates(read(numbered, **options), 1e6).ratio == pytest.approx(100, rel=0.01)


def test_removed_that_keep_a_case_for_100_days_still_give_ratios(read):
    def counts(per_day):
        return read(
            as_file(daily(f"1000,{per_day * n}" for n in range(9)), "date,active,gone"),
            removed="gone",
        )

    assert outbreak.rates(counts(10), 1e9).ratio == pytest.approx(1, rel=1e-4)
    with pytest.raises(ValueError, match="active for 111 days"):
        outbreak.rates(counts(9), 1e9)


@pytest.mark.filterwarnings("ignore:.*a gap comes before")
@pytest.mark.parametrize("first", [None, "2033-06-23"])
def test_the_step_after_a_long_gap_has_no_rates(first):
    counts = outbreak.read(CASES / "long_gap.csv", first=first, **NEW | {"c": 0.1})
    with pytest.warns(DataWarning, match="a long gap comes before, in the step from 2033-06-23"):
        steps = outbreak.rates(counts, 1e6)
    at = steps.dates.index(date(2033, 6, 23))
    for values in (steps.b, steps.c, steps.ratio, steps.ratio_pooled):
        assert np.isnan(values[at]) and 0 < values[at + 1] < 1
    assert not any(ratio >= 1 for *_, ratio in steps.stretches)


def test_daily_reports_that_turn_weekly_keep_their_ratios(read):
    path = continuous.solve(Model(0.525, 0.5, 1e7, 400), [*range(36), *range(42, 106, 7)])
    rows = (f"{t},{total}\n" for t, total in zip(path.t, path.y + path.z, strict=True))
    counts = read(as_file(rows), "date", "cases", counting="total", c=0.5)
    assert outbreak.rates(counts, 1e7 + 400).ratio[-10:] == pytest.approx(1.05, abs=0.01)


def test_counted_active_keep_their_rates_after_a_long_gap():
    path = continuous.solve(Model(0.21, 0.2, 1e6, 100), [0, 1, 2, 3, 100, 101, 102])
    steps = outbreak.rates(outbreak.Counts(path.t, path.y, None, None, c=0.2), 1e6 + 100)
    assert steps.ratio == pytest.approx(1.05, rel=1e-4)


def test_the_pooled_ratio_is_there_just_where_the_ratio_is_and_uses_no_other_step():
    counts = outbreak.read(CASES / "quiet_start.csv", "date", "new", counting="new", c=1 / 7)
    with pytest.warns(DataWarning, match="nobody is active"):
        steps = outbreak.rates(counts, 300)
    assert np.isnan(steps.ratio).sum() == 1
    assert (np.isnan(steps.ratio) == np.isnan(steps.ratio_pooled)).all()
    # With c and daily rows, a week's ratio is the mean of its days' ratios.
    for at in np.flatnonzero(np.isfinite(steps.ratio)):
        week = steps.ratio[max(at - 6, 0) : at + 1]
        assert steps.ratio_pooled[at] == pytest.approx(np.nanmean(week))


def test_a_pool_whose_removed_a_revision_takes_back_leaves_the_steps_own_ratio():
    counts = outbreak.Counts(np.arange(3.0), np.array([10, 12, 17.0]), np.array([5, 4, 5.0]), None)
    with pytest.warns(DataWarning, match="a rate is negative"):
        steps = outbreak.rates(counts, 1000)
    assert steps.ratio_pooled[1] == steps.ratio[1] == pytest.approx(6, rel=0.02)
