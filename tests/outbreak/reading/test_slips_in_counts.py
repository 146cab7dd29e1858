"""Files and options that are easily misread, and the neighbours that must not be."""

import openpyxl
import pytest
from openpyxl.styles import PatternFill

from sirpaper import DataWarning, outbreak


def table(header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join(
        [f"date,{header}", *(f"2033-05-{n:02},{row}" for n, row in enumerate(rows, 1))]
    )


@pytest.mark.parametrize("across", [False, True])
def test_a_sheets_cells_with_no_heading_are_ignored(tmp_path, across):
    rows = [["date", "active"], *([f"2033-05-0{day}", 10 * day] for day in (1, 2, 3, 4))]
    book = openpyxl.Workbook()
    for row in zip(*rows, strict=True) if across else rows:
        book.active.append(row)
    book.active["H4"].fill = PatternFill("solid", fgColor="FFFF00")
    book.active["G2"], book.active["G9"] = "revised", "ask the office"
    book.save(tmp_path / "counts.xlsx")
    names = ["day", "cases"] if across else rows[0]
    assert outbreak.read(tmp_path / "counts.xlsx", *names, counting="active").y.tolist() == [
        10,
        20,
        30,
        40,
    ]


def workbook(file, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file


def test_a_number_just_after_the_last_heading_is_refused_in_a_row_that_is_read(tmp_path):
    rows = [
        ["date", "ward", "active"],
        [1, "A", 240, "revised"],
        [2, "A", 610, None, 7],
        [3, "A", 900],
        [4, "A", 1, 0],  # 1,000
        [1, "B", 1, 200],
    ]
    file = workbook(tmp_path / "counts.xlsx", rows)
    with pytest.raises(ValueError, match=r"row 5 may have slipped.*'0' follows"):
        outbreak.read(file, where={"ward": "A"})
    assert outbreak.read(file, where={"ward": "A"}, last=3).y.tolist() == [240, 610, 900]

    rows[0] += ["notes", "beds"]
    assert outbreak.read(workbook(file, rows), where={"ward": "A"}).y[-1] == 1


def test_a_number_just_after_the_last_heading_is_refused_where_dates_run_across(tmp_path):
    rows = [["town", "2033-05-01", "2033-05-02", "2033-05-03"], ["A", 610, 1, 200, 900]]
    with pytest.raises(ValueError, match=r"row 2 may have slipped.*'900'"):
        outbreak.read(workbook(tmp_path / "counts.xlsx", rows), counting="active")


@pytest.mark.parametrize(
    "heading", ["region", "Country/Region", "areaName", "denominazione_regione"]
)
def test_several_places_on_different_days_are_refused(read, heading):
    counts = table(f"{heading},active", ["North"] * 3 + ["South"] * 3, [400, 398, 380, 10, 30, 55])
    with pytest.raises(ValueError, match=f"'{heading}' .* has 'North', 'South'.*where.*=North"):
        read(counts)
    assert read(counts, where={heading: "South"}).y.tolist() == [10, 30, 55]
    assert read(counts, last="2033-05-03").y.tolist() == [400, 398, 380]


def test_several_codes_of_places_on_different_days_are_refused(read):
    with pytest.raises(ValueError, match=r"'region_id' .* has '1', '2'"):
        read(table("region_id,active", [1, 2, 1], [5, 6, 7]))


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("weekday", ["Sun", "Mon", "Tue"]),
        ("status", ["final", "final", "provisional"]),
        ("states", [12, 15, 21]),
        ("cases_in_region", [12, "NA", 21]),
        ("state_of_emergency", ["no", "no", "yes"]),
        ("region", ["North", "north", "-"]),
        ("state", ["final", "final", "provisional"]),
        ("lockdown_in_place", ["no", "no", "yes"]),
        ("area", [1.2, 1.5, 1.6]),
    ],
)
def test_a_changing_column_that_names_no_place_is_not_refused(read, heading, values):
    assert read(table(f"{heading},active", values, [5, 6, 7])).y.tolist() == [5, 6, 7]


def test_a_rate_that_looks_like_a_number_of_days(read):
    counts = table("cases", [5, 9, 4])
    with pytest.raises(ValueError, match="If you meant 7 days, set c to 1/7"):
        read(counts, infected="cases", counting="new", c=7)
    assert read(counts, infected="cases", counting="new", c=1.9).c == 1.9
    assert read("t,cases\n0,5\n1,9\n2,4", "t", "cases", counting="new", c=7).c == 7


@pytest.mark.parametrize(
    ("removed", "words"),
    [
        ([0, 2, 5, 9, 7, 6, 4, 3, 2], "holds daily or weekly counts, add them up"),
        ([0, 20, 50, 70, 90, 0, 95, 97, 99], "fall from 90 to 0 in row 7"),
        ([0, 10, 30, 28, 60, 99, 0, 0, 0], "set last to 2033-05-06"),
    ],
)
def test_removed_that_fall_often_are_daily_counts(read, removed, words):
    counts = table("active,recovered", [5, 9, 14, 8, 4, 2, 1, 1, 0], removed)
    with pytest.raises(ValueError, match=words):
        read(counts, removed="recovered")


def test_a_comma_separates_the_removed_unless_a_column_has_that_name(read):
    columns = [5, 9, 4], [1, 2, 3], [0, 1, 1]
    apart = table("active,Recovered,Deaths", *columns)
    assert read(apart, removed="Recovered, Deaths").z.tolist() == [1, 3, 4]
    with pytest.raises(ValueError, match="must name different columns"):
        read(apart, removed="Deaths, Deaths")
    both = table('active,Recovered,Deaths,"Recovered, Deaths"', *columns, [7, 8, 9])
    assert read(both, removed="Recovered, Deaths").z.tolist() == [7, 8, 9]


NEW = {"infected": "new", "counting": "new", "c": 0.5}


def test_the_active_may_level_off(read):
    active = [10, 40, 160, 400, 520, 560, 575, 580, 582, 583, 584]
    assert read(table("active", active[:7]), c=0.1).y.tolist() == active[:7]
    text = table("active,removed", active, [0, 1, 5, 21, 61, 113, 169, 226, 284, 342, 400])
    assert read(text, removed="removed").y.tolist() == active


def test_a_lull_before_a_cluster_is_no_weekly_report(read):
    new = [1, *[0] * 10, 22, 14, 6]
    assert len(read(table("new", new), **NEW).t) == len(new)


def test_a_day_with_no_cases_may_be_left_out_among_small_counts(read):
    text = table("new", [2, 7, 9, 12, 0, 10, 50, 60]).replace("2033-05-05,0\n", "")
    with pytest.warns(DataWarning, match="a gap comes before"):
        assert len(read(text, **NEW).t) == 7


@pytest.mark.filterwarnings("ignore::sirpaper.DataWarning")
def test_the_rows_between_a_fault_and_first_still_warm_up(read):
    counts = read(table("new", [100, "", *[100] * 26]), first="2033-05-20", **NEW)
    assert outbreak.rates(counts, 1e9).ratio == pytest.approx(1, abs=0.01)


def test_too_few_rows_after_first_are_said_once(read):
    with pytest.raises(ValueError, match="too few rows") as refusal:
        read(table("new", [100] * 28), first="2033-05-27", **NEW)
    assert str(refusal.value).count("too few rows") == 1


def test_a_late_first_does_not_hide_that_new_cases_are_totals(read):
    totals = [10, 40, 160, 400, 520, 560, 575, 580, *[582] * 20]
    with pytest.raises(ValueError, match="look like running totals"):
        read(table("new", totals), first="2033-05-25", **NEW)


def test_a_late_last_row_is_refused_only_after_200_days_or_longer_than_all_the_rest(read):
    text = table("active", [3, 8, 5, 2])
    assert [read(f"{text}\n{day},0").t[-1] for day in ("2033-06-06", "2033-11-20")] == [36, 203]
    with pytest.raises(ValueError, match="the times jump"):
        read(text + "\n2033-11-21,0")
    numbered = "date,active\n" + "".join(f"{day},5\n" for day in range(50))
    assert read(numbered + "98,0").t[-1] == 98
    with pytest.raises(ValueError, match="the times jump"):
        read(numbered + "99,0")


def test_a_running_total_may_be_named_daily(read):
    text = table("active,daily_cumulative_deaths", [3, 8, 5], [0, 1, 2])
    assert read(text, removed="daily_cumulative_deaths").z.tolist() == [0, 1, 2]


def test_a_side_calculation_is_no_slip(tmp_path):
    rows = [
        ["date", "active"],
        ["2033-05-01", 3],
        ["2033-05-02", 8, 2.67],
        ["2033-05-03", 26, 3.25],
    ]
    assert outbreak.read(workbook(tmp_path / "counts.xlsx", rows)).y.tolist() == [3, 8, 26]
