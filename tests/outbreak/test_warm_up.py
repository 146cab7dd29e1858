"""The rows that rebuilt counts hide until their unknown start has faded."""

import numpy as np
import pytest
from counts import NEW, as_file, daily

from sirpaper import Model, continuous, outbreak


def test_the_warm_up_has_empty_cells(notebook):
    _, tables = notebook("warm_up_small.csv", population=1e8, **NEW)
    rates, active = tables["outbreak_rates"].set_index("t"), tables["outbreak"].y_counted
    assert rates.loc[:25].isna().all(axis=None) and active[:26].isna().all()
    assert rates.loc[26:, ["ratio", "ratio_pooled"]].to_numpy() == pytest.approx(1, abs=0.01)
    assert active[26:].to_numpy() == pytest.approx(40, rel=0.02)


def test_a_warm_up_that_leaves_no_row_says_what_to_add(notebook):
    words, tables = notebook("warm_total.csv", population=1e8, **NEW | {"counting": "total"})
    assert "covers every row, so there are no rates. Add earlier rows" in words
    assert all(table.set_index("t").isna().all(axis=None) for table in tables.values())


def test_earlier_rows_or_leading_zeros_shorten_the_warm_up(read):
    def steps(counts, **options):
        return outbreak.rates(read(as_file(daily(counts)), **NEW, **options), 1e8)

    assert steps([8] * 40, first="2031-04-01").ratio == pytest.approx(1, abs=0.01)
    assert np.isfinite(steps([0, 0, 0, 0, 2, 3, 5, 8]).ratio).all()


def test_weekly_rows_before_first_carry_the_ratio_in(read):
    path = continuous.solve(Model(0.3, 0.2, 1e9, 100), range(0, 120, 7))
    rows = (f"{t},{new}\n" for t, new in zip(path.t[1:], -np.diff(path.x), strict=True))
    steps = outbreak.rates(read(as_file(rows), **NEW, first=70), 1e9 + 100)
    assert steps.ratio == pytest.approx(1.5, abs=0.001)
