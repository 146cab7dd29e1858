"""Columns that are said to hold running totals, and last rows whose month is mistyped."""

from datetime import date

import numpy as np
import pytest
from counts import CASES, TOTAL, as_file, daily

from sirpaper import DataWarning, outbreak

WITH_C = TOTAL | {"removed": None, "c": 0.1}
TYPO = "skipped row 26, whose month seems mistyped: 2031-04-25 follows 2031-03-24"


def test_the_active_are_no_totals_and_the_advice_works():
    file = CASES / "active_as_total.csv"
    with pytest.raises(ValueError, match=r"keep falling.*set counting to 'new' or 'active'"):
        outbreak.read(file, **WITH_C)
    ratio = outbreak.rates(outbreak.read(file, **WITH_C | {"counting": "active"}), 1e7).ratio
    assert ratio[[0, -1]] == pytest.approx([2.5, 0.8], rel=0.02)


def test_weekly_removed_are_no_totals_and_the_advice_works(read):
    file = CASES / "weekly_removed.csv"
    with pytest.raises(ValueError, match=r"'recovered' falls in .* add them up"):
        outbreak.read(file, removed="recovered")
    active, weekly = np.loadtxt(file, delimiter=",", skiprows=1, usecols=[1, 2]).T
    rows = (f"{7 * n},{y},{z}\n" for n, (y, z) in enumerate(np.c_[active, weekly.cumsum()]))
    for counts in (
        read(as_file(rows, "date,active,removed"), removed="removed"),
        outbreak.read(file, c=1 / 7),
    ):
        assert outbreak.rates(counts, 1e7).ratio[-6:] == pytest.approx(0.95, abs=0.04)


@pytest.mark.filterwarnings("ignore:.*revised downward")
def test_removed_that_regain_their_losses_and_falls_of_a_few_people_still_read(read):
    removed = [0, 400, 1000, 930, 860, 790, 1100, 1200]
    text = as_file(daily(f"300,{z}" for z in removed), "date,active,gone")
    assert read(text, removed="gone").z.tolist() == removed
    with pytest.raises(ValueError, match="must hold running totals"):
        read(text, removed="gone", last="2031-03-08")
    assert len(read(as_file(daily([20, 60, 100, 90, 80, 70])), **WITH_C).t) == 6
    with pytest.raises(ValueError, match="keep falling"):
        read(as_file(daily([20, 60, 100, 89, 78, 67])), **WITH_C)


def test_a_last_row_with_a_mistyped_month_is_skipped(read):
    file, options = CASES / "month_typo.csv", {"infected": "total", "counting": "total"}
    with pytest.warns(DataWarning, match=TYPO):
        with_c = outbreak.read(file, c=1 / 7, **options)
    ((*_, ratio),) = outbreak.rates(with_c, 1e7).stretches
    assert ratio == pytest.approx(1.5, abs=0.01)
    with pytest.warns(DataWarning, match=TYPO):
        with_removed = outbreak.read(file, removed="removed", **options)
    assert with_removed.removal_rate == pytest.approx(1 / 7, abs=0.001)

    header, *rows = file.read_text().splitlines(keepends=True)
    with pytest.warns(DataWarning, match="skipped row 2, whose month"):
        assert len(read(header + "".join(rows[::-1])).t) == 24
    assert len(read(file.read_text().replace("04-25", "03-25")).t) == 25


def test_a_late_row_stays_if_its_day_was_not_due_or_if_later_rows_bear_it_out(read):
    text = as_file(daily([3, 8, 5, 2]), "date,active")  # up to 6 March
    assert len(read(text + "2031-04-08,1").t) == 5
    resumed = text + "".join(daily([1, 2], date(2031, 4, 7)))
    assert len(read(resumed, last="2031-04-07").t) == 5
