"""The printed ratios: only from the user's c, and only where the counts bear them."""

import re
from datetime import date
from itertools import product

import numpy as np
import pytest
from counts import CASES, NEW, TOTAL, as_file, daily

from benchmarks import stretches
from sirpaper import DataWarning, Model, continuous, outbreak

MANY = {"population": 1e7}
STRETCH = r"(?m)^  .* to \S+: (.*)$"


def printed(words):
    """The ratio on each stretch's line, or its reason."""
    return [text if "no ratio" in text else float(text) for text in re.findall(STRETCH, words)]


def of_active(y, t=None, c=0.2):
    t = np.arange(len(y)) if t is None else t
    return outbreak.rates(outbreak.Counts(t * 1.0, np.array(y, float), None, None, c=c), 1e12)


@pytest.mark.parametrize("rows", [3, 9, 30])
def test_a_stretch_is_the_identity_between_its_ends(rows):
    t, y = np.cumsum(np.random.default_rng(0).uniform([[1], [-1]], [[5], [9]], (2, rows)), axis=1)
    starts, ends, ratios = np.transpose(of_active(100 * (y + 10), t).stretches)
    assert len(ratios) == min(rows - 1, 8)
    assert [starts[0], *ends] == [*starts, t[-1]] and starts[0] == t[0]
    first, last = np.searchsorted(t, [starts, ends])
    assert np.ptp(last - first) <= 1
    growth = np.log((y[last] + 10) / (y[first] + 10)) / (ends - starts)
    assert ratios == pytest.approx(1 + growth / 0.2)


def test_the_stretches_of_rebuilt_counts_begin_after_the_warm_up(read):
    cases = -np.diff(continuous.solve(Model(0.3, 0.2, 1e9, 100), range(81)).x)
    steps = outbreak.rates(read(as_file(daily(cases)), **NEW), 1e9 + 100)
    assert 0 < steps.warm_up <= steps.dates.index(steps.stretches[0][0]) < steps.warm_up + 7
    assert [ratio for *_, ratio in steps.stretches] == pytest.approx([1.5] * 8, rel=0.02)


@pytest.mark.parametrize(("file", "truth"), [("weekend_flat", 1), ("weekend_zero", 1.3)])
def test_no_weekend_moves_a_stretch(notebook, file, truth):
    words, _ = notebook(f"{file}.csv", **NEW | MANY)
    assert set(re.findall(STRETCH, words)) == {f"{truth:.2f}"}

    for last in outbreak.read(CASES / f"{file}.csv", **NEW).dates[-7:]:
        counts = outbreak.read(CASES / f"{file}.csv", last=last, **NEW)
        for start, end, ratio in outbreak.rates(counts, 1e7).stretches:
            assert start.weekday() == end.weekday() == last.weekday()
            assert ratio == pytest.approx(truth, rel=0.02)  # just after the warm-up


@pytest.mark.parametrize("first", [0, 1])
def test_rows_on_mondays_and_thursdays_get_whole_weeks(read, first):
    rows = [row for day, row in enumerate(daily([1000] * 70)) if day % 7 in (0, 3)]
    steps = outbreak.rates(read(as_file(rows[first:][:16], "date,active"), c=0.2), 1e7)
    assert [(end - start).days for start, end, _ in steps.stretches] == [7] * 7


def test_a_few_cases_get_no_ratio(notebook):
    words, _ = notebook("sparse_rising.csv", **NEW | MANY | {"c": "1/3"})
    assert printed(words) == ["no ratio: too few cases, since c removes under 100 people in it"]


def test_small_counts_get_fewer_stretches_and_none_below_0(notebook):
    first, rest = printed(notebook("small_counts.csv", c="1/7", **MANY)[0])
    assert 0.7 / 1.5 < first < 0.7 * 1.5 and "too few" in rest


def test_a_stretch_runs_on_until_enough_are_removed():
    steps = of_active([150] * 9)  # 30 are removed in each step
    assert [(start, end) for start, end, _ in steps.stretches] == [(0, 4), (4, 8)]
    assert steps.why_no_ratio == ["", ""]


def test_an_average_of_a_few_cases_gets_no_ratio_either(read):
    averages = np.convolve(np.random.default_rng(0).poisson(1.1, 76), np.ones(7) / 7, "valid")
    steps = outbreak.rates(read(as_file(daily(averages.round(2))), **NEW), 1e7)
    ((*_, ratio),), (why,) = steps.stretches, steps.why_no_ratio
    assert np.isnan(ratio) and "too few cases" in why


def test_shares_get_their_ratios_as_head_counts():
    shares = np.full(9, 0.00015)
    assert np.isnan([ratio for *_, ratio in of_active(shares).stretches]).all()
    assert [ratio for *_, ratio in of_active(shares * 1e7).stretches] == pytest.approx([1] * 8)


def test_a_stretch_that_is_negative_or_holds_a_step_with_no_rates_says_so():
    with pytest.warns(DataWarning):
        steps = of_active([5000, 5000, 2000, 2000, 0, 2000, 2000], c=0.5)
    has_a_ratio = np.isfinite([ratio for *_, ratio in steps.stretches])
    assert has_a_ratio.tolist() == [True, False, True, False, False, True]
    assert [bool(why) for why in steps.why_no_ratio] == (~has_a_ratio).tolist()
    assert "negative" in steps.why_no_ratio[1]
    assert all("a step in it has no rates" in why for why in steps.why_no_ratio[3:5])


def test_under_a_week_of_rates_gets_no_stretch_and_both_ways_on_work(notebook, tmp_path):
    (file := tmp_path / "days.txt").write_text(as_file(daily([1000] * 7), "date,active"))
    words, _ = notebook(file, c=0.2, **MANY)
    assert re.search("There are no stretches, .* Add rows, or set last to a weekday", words)
    file.write_text(as_file(daily([1000] * 8), "date,active"))
    assert printed(notebook(file, c=0.2, **MANY)[0]) == [1]

    rows = [row for day, row in enumerate(daily([1000] * 13)) if day not in (5, 6)]  # one Saturday
    file.write_text(as_file(rows, "date,active"))
    assert "There are no stretches" in notebook(file, c=0.2, **MANY)[0]
    assert printed(notebook(file, c=0.2, last=date(2031, 3, 14), **MANY)[0]) == [1]


def test_a_warm_up_that_covers_all_gets_no_stretch(notebook):
    words, _ = notebook("warm_total.csv", **NEW | MANY | {"counting": "total"})
    assert "There are no stretches, since no step has a ratio." in words


@pytest.mark.parametrize(
    ("file", "options", "c", "first", "last"),
    [
        ("fixed_isolation", TOTAL | {"population": 2000}, "1/7", 3, None),
        ("recovery_lag", TOTAL | {"infected": "total", "removed": "removed"}, "1/14", 2.5, 0.7),
    ],
)
def test_the_removed_get_no_stretches_and_the_advice_works(notebook, file, options, c, first, last):
    words, tables = notebook(f"{file}.csv", **MANY | options)
    assert not printed(words) and "c = " not in words.partition("Figure")[0]
    assert "give c in place of the removed: c is 1 divided by the time for which a case" in words
    assert tables["outbreak_rates"].ratio.max() > 5

    ratios = printed(notebook(f"{file}.csv", **MANY | options | {"removed": [], "c": c})[0])
    assert ratios[0] == pytest.approx(first, rel=0.2)
    assert not last or ratios[-4:] == pytest.approx([last] * 4, rel=0.2)


def test_the_ratio_from_the_removed_is_what_the_figure_calls_it(notebook, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", shown.append)
    _, tables = notebook("lockdown.csv", removed="removed", population=200_000)
    assert "new cases for each removal, × (x + y)/x" in repr(shown[-1])
    assert "b/c" not in repr(shown[-1])

    counts = outbreak.read(CASES / "lockdown.csv", removed="removed")
    assert not outbreak.rates(counts, 200_000).stretches
    x, y = ((ends[1:] + ends[:-1]) / 2 for ends in (200_000 - counts.y - counts.z, counts.y))
    for_each_removal = np.diff(counts.y + counts.z) / np.diff(counts.z)
    ratio = tables["outbreak_rates"].ratio.to_numpy()
    assert ratio == pytest.approx(for_each_removal * (x + y) / x, rel=1e-4)


def test_at_most_one_stretch_in_100_is_wrong():
    """A small version of `make bench JOBS=lockdowns`."""
    runs = product(stretches.SIZES, range(60))
    waves = [(stretches.random_wave(size, seed), seed % 2 == 1) for size, seed in runs]
    factors = np.concatenate([stretches.misses(wave, weekends) for wave, weekends in waves])
    assert factors.size > 500
    assert np.mean(factors > stretches.WRONG) <= 0.01
