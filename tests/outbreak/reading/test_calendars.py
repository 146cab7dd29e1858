"""Every count on its right day."""

import random
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest
from project import ROOT

from sirpaper import DataWarning, outbreak

CASES = ROOT / "tests/cases"
NEW = {"infected": "cases", "counting": "new", "c": 0.2}


def weeks(*labels):
    rows = (f"{label},{count}\n" for count, label in enumerate(labels))
    return "year,week,active\n" + "".join(rows)


@pytest.mark.parametrize("file", ["new_year_53.csv", "new_year_1.csv"])
@pytest.mark.parametrize("way", [1, -1], ids=["oldest first", "newest first"])
def test_new_years_week_stays_in_its_place(read, file, way):
    head, *rows = (CASES / file).read_text().splitlines()
    counts = read("\n".join([head, *rows[::way]]), "year,week")
    assert counts.t.tolist() == list(range(0, 7 * 28, 7))
    assert counts.y.tolist() == [int(row.split(",")[2]) for row in rows]


@pytest.mark.parametrize("weekday", [0, 6], ids=["Monday's year", "Sunday's year"])
@pytest.mark.parametrize("way", [1, -1], ids=["oldest first", "newest first"])
def test_new_years_week_stays_in_its_place_for_any_span_and_each_region(read, weekday, way):
    draw = random.Random(0)
    for length in [4, 9, 60, 700] * 15:
        first = date.fromisocalendar(draw.randint(2001, 2024), 1, 1)
        first -= timedelta(weeks=draw.randint(0, 4))
        mondays = [first + timedelta(weeks=week) for week in range(length)]
        rows = [
            f"{region},{(day + timedelta(weekday)).year},{day.isocalendar().week},{at},on {day}\n"
            for at, day in enumerate(mondays)
            for region in "AB"
        ]
        text = "region,year,week,active,note\n" + "".join(rows[::way])
        counts = read(text, "year,week", where={"region": "B"})
        assert (list(counts.dates), counts.y.tolist()) == (mondays, list(range(length)))


def test_true_iso_weeks_in_no_order_stay_as_they_are_and_quiet(read):
    mondays = [date(2018, 6, 4) + timedelta(weeks=week) for week in range(260)]
    rows = ["{},{},1\n".format(*day.isocalendar()) for day in mondays]
    for seed in range(30):
        random.Random(seed).shuffle(rows)
        assert list(read("year,week,active\n" + "".join(rows), "year,week").dates) == mondays


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("2021,50 2021,51 2022,1 2022,2 2022,52", "row 6.*may be week 52 of 2021"),
        ("2024,1 2024,51 2024,52 2025,2 2025,3", "row 2.*may be week 1 of 2025"),
        ("2020,52 2021,1 2021,2 2021,51 2021,52 2021,53", "row 7.*may be week 53 of 2020"),
        ("2021,51 2021,52 2022,52 2022,1 2022,2", "row 4.*week of row 3, split at New Year"),
    ],
)
def test_a_week_whose_year_the_rows_do_not_show_is_refused(read, labels, message):
    with pytest.raises(ValueError, match=message):
        read(weeks(*labels.split()), "year,week")


@pytest.mark.parametrize("way", [1, -1], ids=["oldest first", "newest first"])
def test_rows_that_sorting_carries_far_away_are_named(read, way):
    days = [str(date(2021, 3, 1) + timedelta(weeks=week)) for week in range(20)][::way]
    days[4], days[11] = days[4].replace("2021", "2022"), days[11].replace("2021", "2020")
    days[15], days[16] = days[16], days[15]  # these do not go far
    with pytest.raises(ValueError, match=f"jump from '{days[11]}' in row 13"):
        read("date,active\n" + "".join(f"{day},1\n" for day in days))


@pytest.mark.parametrize(
    "labels", ["2021,1 2021,2 2021,9 2021,52", "2021,1 2021,40 2021,51 2021,52"]
)
def test_a_week_with_no_day_in_the_other_year_stays(read, labels):
    mondays = [date.fromisocalendar(*map(int, each.split(",")), 1) for each in labels.split()]
    assert list(read(weeks(*labels.split()), "year,week").dates) == mondays


def test_a_season_under_one_year_is_refused(read):
    with pytest.raises(ValueError, match="'2022-W01' is where the times start again: correct"):
        read(weeks(*(f"2022,{week}" for week in (*range(40, 53), *range(1, 21)))), "year,week")


def test_a_stray_day_number_is_named(read):
    with pytest.raises(ValueError, match="to '40' in row 5"):
        read("date,active\n1,1\n2,1\n3,1\n40,1\n5,1\n6,1\n")


@pytest.mark.parametrize(
    ("labels", "first", "starts", "ends"),
    [
        (
            "2021-W08 2021-W09 2021-W10 2021-W11 2021-W12",
            "2021-03-01",
            "03-01 03-15",
            "03-07 03-21",
        ),
        ("2020-12 2021-01 2021-02 2021-03 2021-04", "2021-01-01", "01-01 03-01", "01-31 03-31"),
    ],
)
@pytest.mark.parametrize("counting", ["active", "total", "new"])
def test_cases_stand_at_a_periods_last_day_and_the_active_at_its_first(
    read, labels, first, starts, ends, counting
):
    text = "date,active,gone\n" + "".join(f"{label},9,1\n" for label in labels.split())
    counts = read(text, removed="gone", counting=counting, first=first, last=f"2021-{starts[6:]}")
    assert len(counts.dates) == 3
    shown = f"{counts.dates[0]:%m-%d} {counts.dates[-1]:%m-%d}"
    assert shown == (starts if counting == "active" else ends)


def test_weeks_without_their_w():
    bare = outbreak.read(CASES / "bare_weeks.csv", "year_week", **NEW)
    assert (bare.dates[0], set(np.diff(bare.t))) == (date(2021, 10, 3), {7})


@pytest.mark.parametrize(
    ("time", "spell"),
    [
        ("year,month", "%Y,%B"),
        ("year,period", "%Y,%b"),
        ("year,month,day", "%Y,%b,1"),
        *(("date", spell) for spell in ("%B %Y", "%b-%Y", "%Y %b.")),
    ],
)
def test_names_of_months(read, time, spell):
    days = (date(2020, 12, 1), date(2021, 1, 1), date(2021, 2, 1))
    assert read(f"{time},active\n" + "".join(f"{d:{spell}},1\n" for d in days), time).dates == days


@pytest.mark.parametrize(
    ("names", "gap"),
    [
        ("epiweek MMWRWeek monitoring_week KW Meldewoche sem_epi semana ugenr yearwk 週", 7),
        ("Month mes_notif Mês mois Sterbemonat mon 月", 31),
        ("trimestre semestre bimestre quarter weekday money times", None),
    ],
)
def test_a_name_is_known_by_its_words(read, names, gap):
    for name in names.split():
        text = f"year,{name},active\n2021,7,1\n2021,8,1\n2021,9,1\n"
        if gap:
            assert read(text, ["year", name]).t[1] == gap, name
        else:
            with pytest.raises(ValueError, match="says neither week nor month"):
                read(text, ["year", name])


@pytest.mark.parametrize(("column", "message"), [("activ", "no column"), ("active", "row 3")])
def test_a_refusal_names_the_sheet(tmp_path, column, message):
    book = openpyxl.Workbook()
    book.active.append(["About these counts"])
    sheet = book.create_sheet("North")
    for row in [["date", column], [1, 5], [2, "many"], [3, 7]]:
        sheet.append(row)
    book.save(tmp_path / "counts.xlsx")
    with pytest.raises(ValueError, match=f"counts.xlsx: sheet 'North': .*{message}"):
        outbreak.read(tmp_path / "counts.xlsx")


@pytest.mark.parametrize(
    "times",
    [
        "2021-W01 2021-W02 2021-W04",
        "2021-01 2021-02 2021-04",
        "2021-01-31 2021-02-28 2021-03-31 2021-05-31",
        "0 7 14 28",
    ],
)
def test_a_missing_week_or_month_is_refused_unless_the_next_row_holds_it(read, times):
    text = "date,cases\n" + "\n".join(f"{time},50" for time in times.split())
    with pytest.raises(ValueError, match="rows seem to be missing"):
        read(text, **NEW)
    with pytest.warns(DataWarning, match="holding all new cases since the row before"):
        read(text.removesuffix("50") + "100", **NEW)
