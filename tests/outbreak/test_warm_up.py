"""The rows that rebuilt counts hide until their unknown start has faded."""

from datetime import date

import numpy as np
import pytest
from counts import CASES, NEW, TOTAL, as_file, daily

from sirpaper import DataWarning, Model, continuous, outbreak


def test_the_warm_up_has_empty_cells(notebook):
    _, tables = notebook("warm_up_small.csv", population=1e8, **NEW)
    rates, active = tables["outbreak_rates"].set_index("t"), tables["outbreak"].y_counted
    # 8 cases a day leave (8 + 8/c)·exp(−ct) in doubt, which is 5% of the active on day 17.
    assert rates.loc[:16].isna().all(axis=None) and active[:17].isna().all()
    assert active[17:].to_numpy() == pytest.approx(40, rel=0.05)
    assert rates.loc[17:, ["ratio", "ratio_pooled"]].to_numpy() == pytest.approx(1, abs=0.05)
    assert rates.ratio.loc[26:].to_numpy() == pytest.approx(1, abs=0.01)
    assert active[26:].to_numpy() == pytest.approx(40, rel=0.02)


def test_active_that_lack_the_cases_of_empty_cells_are_left_out(notebook, tmp_path):
    new = [15] * 70 + [""] * 10 + [15] * 50 + [2000, 900]
    (file := tmp_path / "holidays.txt").write_text(as_file(daily(new)))
    _, tables = notebook(file, population=1e8, **NEW | {"c": 1 / 7})
    active = tables["outbreak"].set_index("t").y_counted.loc[:129]
    assert active.loc[80:90].isna().all() and active.loc[110:].notna().all()
    assert active.dropna().to_numpy() == pytest.approx(105, rel=0.06)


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


def test_only_the_first_total_has_to_fade(read):
    path = continuous.solve(Model(0.25, 0.1, 1e9, 40), range(40))
    counts = read(as_file(daily((path.y + path.z).round())), **TOTAL | {"removed": None, "c": 0.1})
    ratio = outbreak.rates(counts, 1e9).ratio
    assert np.isfinite(ratio).sum() > 25
    assert ratio[np.isfinite(ratio)] == pytest.approx(2.5, rel=0.05)


def test_small_totals_that_start_again_from_0_get_their_warm_up():
    counts = outbreak.read(CASES / "season_small.csv", infected="total", counting="total", c=1 / 7)
    ratio = outbreak.rates(counts, 1e7).ratio
    assert np.isfinite(ratio).sum() > 10
    assert ratio[np.isfinite(ratio)] == pytest.approx(1, abs=0.05)


def test_four_rows_of_0_bring_back_the_ratios_of_a_true_start(read):
    text, options = (CASES / "first_cases.csv").read_text(), TOTAL | {"removed": None, "c": 0.1}
    with pytest.warns(DataWarning, match="put four rows of 0 before it"):
        assert np.isnan(outbreak.rates(read(text, **options), 1e6).ratio).all()
    zeros = "".join(daily([0] * 4, date(2031, 4, 27)))
    steps = outbreak.rates(read(text.replace("\n", f"\n{zeros}", 1), **options), 1e6)
    assert np.isfinite(steps.ratio).sum() == 19


@pytest.mark.parametrize("c", [0.1, 0.2])
@pytest.mark.parametrize("first_day", [0, 1])
def test_totals_that_start_from_0_amid_a_wave_warm_up_like_new_cases(read, first_day, c):
    path = continuous.solve(Model(0.8 * c, c, 1e7, 50_000), range(90))
    totals = (path.x[0] - path.x).round()[first_day:]
    counts = read(as_file(daily(totals)), **TOTAL | {"removed": None, "c": c})
    ratio = outbreak.rates(counts, 1e7).ratio
    assert np.isfinite(ratio).sum() > 40
    assert ratio[np.isfinite(ratio)] == pytest.approx(0.8, rel=0.06)


def test_a_warm_up_that_hides_the_rise_says_what_to_add_and_that_works(notebook, tmp_path):
    options = {"infected": "new", "counting": "new", "c": 0.5, "population": 300}
    words, tables = notebook("island.csv", **options)
    assert "add earlier rows" in words and "put four rows of 0 before it" in words
    assert tables["outbreak_rates"].ratio[:4].isna().all()

    zeros = "".join(daily([0] * 4, date(2031, 2, 25)))
    (mended := tmp_path / "mended.txt").write_text(
        (CASES / "island.csv").read_text().replace("\n", f"\n{zeros}", 1)
    )
    words, tables = notebook(mended, **options)
    assert "warm-up ends" not in words
    assert tables["outbreak_rates"].ratio[:8].notna().all()
    assert tables["outbreak_rates"].ratio[2:8].to_numpy() == pytest.approx(3, rel=0.05)
