"""Periods that we cannot date are refused."""

import random
import re
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from project import ROOT

from sirpaper import outbreak

CASES = ROOT / "tests/cases"
NEW = {"infected": "cases", "counting": "new", "c": 0.2}
ABOUT_TIME = "week 5[23]|split at New Year|may be week|fits neither|seem to be missing|the times"


def iso(day):
    return day.isocalendar()[:2]


def american(day):
    """From Sunday to Saturday, in the year of its Wednesday."""
    wednesday = day + timedelta(3 - day.isoweekday() % 7)
    return in_sevens(wednesday)


def in_sevens(day):
    """As lubridate's week() counts."""
    return day.year, (day - date(day.year, 1, 1)).days // 7 + 1


def weeknum(day):
    """As a spreadsheet counts: from 1 January, with a new week on each Sunday."""
    first = date(day.year, 1, 1)
    return day.year, ((day - first).days + first.isoweekday() % 7) // 7 + 1


def calendar_year(day):
    return day.year, day.isocalendar().week


def grouped(label, first, last):
    """100 cases on every day, from the start of one group to the end of another."""
    while label(first - timedelta(1)) == label(first):
        first -= timedelta(1)
    while label(last + timedelta(1)) == label(last):
        last += timedelta(1)
    days = Counter(label(first + timedelta(n)) for n in range((last - first).days + 1))
    return {week: 100 * count for week, count in days.items()}


def as_file(rows):
    return "year,week,cases\n" + "".join(f"{year},{week},{n}\n" for (year, week), n in rows)


def spans():
    """Over each of the 28 New Years after which the calendar repeats: short, and long."""
    draw = random.Random(0)
    for year in range(2012, 2040):
        for most in (150, 500):
            before, after = (timedelta(draw.randint(60, most)) for _ in "ab")
            yield date(year, 1, 1) - before, date(year, 1, 1) + after


def are_whole_weeks(labels):
    """Whether these could be a run of ISO or of American weeks, so that nobody could tell."""
    start = date(min(labels)[0] - 1, 12, 1)
    for calendar in (iso, american):
        weeks = [calendar(start + timedelta(weeks=n)) for n in range(300)]
        if sorted(labels) == [week for week in weeks if min(labels) <= week <= max(labels)]:
            return True
    return False


@pytest.mark.parametrize("label", [calendar_year, in_sevens, weeknum])
@pytest.mark.parametrize("order", [list, sorted])
def test_a_flat_series_is_flat_or_its_time_is_refused(read, label, order):
    told = 0
    for span in spans():
        cases = grouped(label, *span)
        if are_whole_weeks(cases):
            continue
        try:
            counts = read(as_file(order(cases.items())), "year,week", **NEW)
        except ValueError as refusal:
            assert re.search(ABOUT_TIME, str(refusal))
            told += 1
        else:
            rates = outbreak.rates(counts, 1e12)
            assert rates.ratio[rates.t >= rates.warm_up] == pytest.approx(1, abs=0.02), span
    assert told > 20


@pytest.mark.parametrize("label", [iso, american])
def test_whole_weeks_are_seven_days_apart_and_quiet(read, label):
    for first, last in [*spans(), (date(2002, 6, 1), date(2027, 6, 1))]:
        cases = grouped(label, first, last)
        long_in_iso = {week for week in grouped(iso, first, last) if week[1] == 53}
        if {week for week in cases if week[1] == 53} < long_in_iso:
            continue  # American weeks that pass for ISO ones with a row missing
        counts = read(as_file(cases.items()), "year,week", **NEW)
        assert set(np.diff(counts.t)) == {7}, first


def test_half_a_week_that_sorting_carried_off_is_named(read):
    cases = grouped(calendar_year, date(2021, 11, 1), date(2022, 3, 1))
    with pytest.raises(ValueError, match="'2021-W52' may be only part of week 52 of 2021"):
        read(as_file(sorted(cases.items())), "year,week", **NEW)

    cases[2021, 52] += cases.pop((2022, 52))  # as the refusal advises
    assert set(np.diff(read(as_file(sorted(cases.items())), "year,week", **NEW).t)) == {7}


@pytest.mark.parametrize(
    ("file", "time", "message"),
    [
        ("split_week_53.csv", "year,week", "only part of week 53.*give dates"),
        ("week_53_of_no_calendar.csv", "year,week", "fits neither the ISO"),
        ("fortnights.csv", "year,biweek", "says neither week nor month"),
        ("day_ranges.csv", "period", "row 2.*give each row's last day"),
    ],
)
def test_what_we_cannot_date_is_refused(file, time, message):
    with pytest.raises(ValueError, match=message):
        outbreak.read(CASES / file, time, **NEW)


@pytest.mark.parametrize(
    "name", ["biweekly", "BiWeek", "two_week", "2-week", "bimonth", "fortnight"]
)
def test_other_periods_are_neither_weeks_nor_months(read, name):
    with pytest.raises(ValueError, match="says neither week nor month"):
        read(f"year,{name},active\n2033,1,1\n2033,2,1\n2033,3,1\n", ["year", name])
    with pytest.raises(ValueError, match="neither a week nor a month"):
        read(f"{name},active\n2033-01,1\n2033-02,1\n2033-03,1\n", name)


@pytest.mark.parametrize("name", ["SE", "EW", "Nairobi week"])
def test_short_names_of_the_epidemiological_week(read, name):
    text = (CASES / "epi_weeks.csv").read_text().replace("SE", name)
    assert set(np.diff(read(text, name, **NEW).t)) == {7}
