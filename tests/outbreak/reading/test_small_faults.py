"""Small faults read, and the advice on larger ones leads to no wrong number."""

import re
import warnings
from datetime import date

import numpy as np
import pytest
from counts import CASES, NEW, TOTAL, as_file, daily

from sirpaper import DataWarning, outbreak

TOTAL_WITH_C = TOTAL | {"removed": None, "c": 0.1}


@pytest.mark.parametrize(
    ("name", "options", "rows", "cases", "note"),
    [
        ("small_revisions", TOTAL_WITH_C, 14, 12, "revised downward in rows 5, 8, 12"),
        ("revised_recovered", TOTAL, 12, 23, "revised downward in rows 5, 8, 11"),
        ("withdrawn", TOTAL_WITH_C, 9, 2, "revised downward in row 6"),
        (
            "early_blanks",
            NEW | {"c": 0.1},
            10,
            19_143,
            "skipped rows 3, 4, 6, where a count is empty",
        ),
        ("early_shortfall", TOTAL | {"counting": "new"}, 9, 357, "skipped row 4"),
        ("late_report", TOTAL, 8, 8, "skipped row 10, whose month seems mistyped"),
    ],
)
def test_an_ordinary_file_reads(name, options, rows, cases, note):
    with warnings.catch_warnings(record=True, action="always") as caught:
        counts = outbreak.read(CASES / f"{name}.csv", **options)
    assert (len(counts.t), counts.y[-1] + counts.z[-1]) == (rows, pytest.approx(cases))
    assert re.search(note, " ".join(str(each.message) for each in caught))


@pytest.mark.parametrize(
    ("counts", "options", "words"),
    [
        ([10, 25, 41, 20, 22], TOTAL_WITH_C, "fall from 41 to 20"),
        ([0.01, 0.02, 0.04, 0.001, 0.002], TOTAL_WITH_C, "fall from 0.04"),  # shares are no people
        ([1, "", 11, 1000, 30], NEW, "leaves a gap"),
    ],
)
def test_a_fault_just_past_the_allowance_is_still_refused(read, counts, options, words):
    with pytest.raises(ValueError, match=words):
        read(as_file(daily(counts)), **options)


def test_removed_that_outnumber_the_new_cases_by_more_than_a_little_are_refused(read):
    text = (CASES / "early_shortfall.csv").read_text().replace("07,0,3", "07,0,4")
    with pytest.raises(ValueError, match="the removed include earlier ones"):
        read(text, **TOTAL | {"counting": "new"})


def test_a_few_removed_before_the_first_new_cases_are_refused(read):
    rows = daily([",8", "46,31", "510,57", "2000,285"])  # a difference of totals begins empty
    with pytest.raises(ValueError, match="the removed include earlier ones"):
        read(as_file(rows, "date,cases,recovered"), **TOTAL | {"counting": "new"})


def test_daily_removed_that_grow_are_not_taken_for_revised_totals(read):
    removed = [0, 8, 15, 14, 10, 13, 18, 20, 23, 36, 31, 26, 42, 47, 61, 75]

    def with_cases(totals):
        rows = daily(f"{total},{z}" for total, z in zip(totals, removed, strict=True))
        return read(as_file(rows, "date,cases,recovered"), **TOTAL)

    with pytest.raises(ValueError, match="If it holds daily or weekly counts"):
        with_cases(range(50, 850, 50))
    with pytest.warns(DataWarning, match="revised downward"):  # 75 of 100 cannot be one day's
        assert with_cases(range(25, 105, 5)).z[-1] == 75


def test_dates_across_the_header_are_no_missing_header(read):
    text = "Region,2031-03-01,2031-03-02,2031-03-03\nNorth,1,3,8\n"
    with pytest.raises(ValueError, match="Did you mean 'Region'"):
        read(text, counting="total", c=0.1, where={"Regoin": "North"})


def test_a_missing_header_is_named_and_the_advice_loses_no_row(read):
    text = (CASES / "no_header.csv").read_text()
    for rows in (text, "".join(daily(["North,5", "North,9", "North,4"]))):
        with pytest.raises(ValueError, match="the header is missing") as refusal:
            read(rows)
        assert "set it to" not in str(refusal.value)
    assert read(f"date,active\n{text}").y[0] == 7
    with pytest.raises(ValueError, match="there is no column 'date'"):
        read("day,2019,2020\n1,2,3\n2,3,4\n3,4,5\n")


def follow_the_first_advice(read, text, options):
    """The counts on either side, by the `last` and the `first` that the refusal names."""
    with pytest.raises(ValueError) as refusal:
        read(text, **options)
    words = str(refusal.value)
    assert words.index("Keep one side") < words.index(". Or ") < words.index("not where nobody")
    last, first = re.search(r"set last to (\S+), or first to ([\d-]+)", words).groups()
    with_c = {"removed": None, "c": 0.2} if "with c in place of removed" in words else {}
    with pytest.warns(DataWarning, match="left out early rows"):
        return words, read(text, last=last, **options), read(text, first=first, **options | with_c)


def test_a_summer_without_reports_is_to_be_left_out(read):
    text = (CASES / "summer_break.csv").read_text()
    _, before, after = follow_the_first_advice(read, text, NEW | {"c": 0.1})
    assert (before.dates[0], after.dates[0]) == (date(2031, 1, 5), date(2032, 1, 4))
    assert before.y.tolist() == after.y.tolist() and len(after.y) == 8  # the two winters are alike


@pytest.mark.parametrize("options", [{"c": 0.5}, {"removed": "recovered"}])
def test_empty_cells_between_small_counts_are_not_taken_for_zeros(read, options):
    wave = [0, 0, 0, 0, 8, 90, 1200, 700, 90, 9]
    new = [*wave, *[""] * 5, 8, 90, 1200, 700]
    recovered = np.cumsum([0, 0, *(n or 0 for n in new[:-2])])
    rows = daily(f"{n},{z}" for n, z in zip(new, recovered, strict=True))
    with pytest.warns(DataWarning, match="skipped rows 12, 13, 14, 15, 16|a gap comes before"):
        counts = read(
            as_file(rows, "date,cases,recovered"), "date", "cases", counting="new", **options
        )
    with pytest.warns(DataWarning, match="no rates") as caught:
        steps = outbreak.rates(counts, 1e6)
    across = steps.dates.index(counts.dates[len(wave) - 1])
    assert np.isnan([steps.b[across], steps.ratio[across], steps.ratio_pooled[across]]).all()
    assert np.isfinite(steps.b[[across - 1, -1]]).all()
    assert re.search(
        f"hides cases, in the steps? from {steps.dates[across]}", str(caught[-1].message)
    )


@pytest.mark.filterwarnings("ignore::sirpaper.DataWarning")
@pytest.mark.parametrize("first", [None, "2031-05-20"])
def test_the_ratios_wait_until_the_cases_of_empty_cells_would_be_removed(read, first):
    steady = [15] * 70 + [""] * 10 + [15] * 50
    counts = read(as_file(daily([*steady, 2000, 900])), **NEW | {"c": 1 / 7}, first=first)
    ratio = outbreak.rates(counts, 1e7).ratio[:-2]
    assert np.isfinite(ratio[-20:]).all()
    assert ratio[np.isfinite(ratio)] == pytest.approx(1, abs=0.06)
    if first:
        assert counts.y[counts.t >= counts.warm_up][0] == pytest.approx(105, rel=0.06)


def test_all_holes_in_the_new_cases_are_named_and_one_side_can_be_kept(read):
    new = [30, 40, 50, "", 60, "NA", "", 50, 40, 30]
    text = as_file(daily(f"{n},{day}" for day, n in enumerate(new)), "date,cases,recovered")
    words, before, after = follow_the_first_advice(read, text, TOTAL | {"counting": "new"})
    assert re.search("row 5, .* The same holds for rows 7, 8", words)
    assert [each.y[-1] + each.z[-1] for each in (before, after)] == pytest.approx([120, 120])


def test_totals_that_keep_falling_get_both_readings_and_each_works(read):
    totals = [1, 5, 2, 5, 2, 5, 2, 5]
    with pytest.raises(ValueError, match=r"rows 4, 6, 8\. If .* does hold running totals.*Only if"):
        read(as_file(daily(totals)), **TOTAL_WITH_C)
    corrected = np.minimum.accumulate(totals[::-1])[::-1]
    as_totals = read(as_file(daily(corrected)), **TOTAL_WITH_C)
    as_new = read(as_file(daily(totals)), **NEW)
    assert [each.y[-1] + each.z[-1] for each in (as_totals, as_new)] == pytest.approx([5, 27])


def test_new_cases_that_keep_being_taken_back_get_both_readings_and_each_works(read):
    with pytest.raises(ValueError, match=r"does hold new cases, take.*change in the active, add"):
        read(as_file(daily([5, 9, -3, -4, -5])), **NEW)
    assert read(as_file(daily([2, 0, 0, 0, 0])), **NEW).y[0] == 2
    assert read(as_file(daily([5, 14, 11, 7, 2])), **NEW | {"counting": "active"}).y[-1] == 2


def test_removed_that_may_be_daily_get_both_readings_and_each_works(read):
    text = as_file(daily(["9,1", "12,2", "8,6"]), "date,active,new_recovered")
    with pytest.raises(ValueError, match=r"add them up.*totals already, name it 'removed'"):
        read(text, removed="new_recovered")
    assert read(text.replace("new_recovered", "removed"), removed="removed").z[-1] == 6


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (daily([3, -1, 8, -1, -1, 2]), "row 3.*negative.*holds for rows 5, 6. If that marks"),
        (daily([3, "<5", 8, "?", 2]), "row 3.*not a number. The same holds for row 5"),
        (daily([3, 700, 8, 900, 2]), "row 3.*above the population.*holds for row 5"),
        (["1,3\n", "2,4\n", "2,4\n", "3,5\n", "3,5\n"], "row 4.*repeats.*also repeat in row 6"),
        (["1,3\n", "2,4,0\n", "3,5\n", "4,1,0\n"], "row 3 has more cells.*Mend row 5 too"),
    ],
)
def test_all_rows_of_one_fault_are_named_at_once(read, rows, words):
    with pytest.raises(ValueError, match=words):
        read(as_file(rows, "date,active"), population=500)


def test_rows_that_are_left_out_before_first_leave_no_note_of_their_own(read):
    rows = daily([100, 90, 200, 20, 210, 220, 230, 240])
    with pytest.warns(DataWarning) as caught:
        read(
            "date,cases\n2031-03-01,NA\n" + "".join(rows),
            first="2031-03-07",
            **TOTAL | {"removed": None, "c": 1},
        )
    assert not any("skipped" in str(each.message) for each in caught)
