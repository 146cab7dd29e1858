"""Times that could be a day or a range of days, and a header's first date."""

from datetime import date, timedelta

import pytest

from sirpaper import DataWarning


def column(times):
    return "date;active\n" + "".join(f"{time};1\n" for time in times)


@pytest.mark.parametrize(
    "first", [date(2020, 5, 11), date(2020, 12, 29), date(2005, 5, 1)], ids=str
)
@pytest.mark.parametrize(
    "spelling", ["%b %d-%Y", "%b %d-%y", "%b %d/%y", "%b%d-%y", "%b-%d-%y", "%d %b %y - 5 PM"]
)
def test_a_year_that_stays_or_runs_on_is_a_year(read, first, spelling):
    days = tuple(first + timedelta(n) for n in range(6))
    for rows in (days, days[::-1]):
        assert read(column(day.strftime(spelling) for day in rows)).dates == days


@pytest.mark.parametrize(
    "spelling", ["May{}-{}", "May-{}-{}", "May {}th-{}th", "May {} to {}", "{}-{} May 2020"]
)
@pytest.mark.parametrize("step", [7, 1], ids=["weeks", "rolling"])
def test_a_last_day_that_moves_is_no_year(read, spelling, step):
    firsts = [11 + step * n for n in range(3)]
    with pytest.raises(ValueError, match=r"row 2.*give each row's last day"):
        read(column(spelling.format(first, first + 6) for first in firsts))


@pytest.mark.parametrize(
    "times",
    [
        "May 01-15|Jun 01-15|Jul 01-15",
        "Jul1-31|Aug1-31|Sep1-30",
        "May 01-20|May 01-21|May 01-22",
        "01-07 May 2020|01-07 Jun 2020|01-07 Jul 2020",
        "May 10-20 1930|May 11-20 1930|May 12-20 1930",
        "04.05.2020 10.05.2020|11.05.2020 17.05.2020|18.05.2020 24.05.2020",
    ],
)
def test_a_column_that_could_be_either_is_refused(read, times):
    with pytest.raises(ValueError, match=r"row 2.*give each row's last day"):
        read(column(times.split("|")))


@pytest.mark.parametrize(
    "last",
    ["May 19-20, 2020", "May 16-22, 2020", "May 19-20 2020", "May 1.7 2020", "19-20 May, 2020"],
)
def test_a_pair_of_days_with_a_full_year_is_refused_among_daily_dates(read, last):
    with pytest.raises(ValueError, match=r"row 4.*give each row's last day"):
        read(column(["May 14, 2020", "May 15, 2020", last]))


@pytest.mark.parametrize(
    "spell", ["{}-9 May 2033", "May {}–9, 2033", "{}-9 May 21", "May {}-9", "May {} 9 2033"]
)
def test_a_span_of_days_is_no_date(read, spell):
    with pytest.raises(ValueError, match="needs one day and one year"):
        read(column(spell.format(day) for day in (1, 2, 3)))


@pytest.mark.parametrize(
    "spell",
    [
        "{} May 2033 5 PM",
        "May {} 5 PM 2033",
        "May {} 10.30am 2033",
        "May {} 18:00:00 +0100 2033",
        "{}-May-33 - 18:00",
        "{} May 2033 1800",
    ],
)
def test_a_time_of_day_is_no_second_day(read, spell):
    counts = read(column(spell.format(day) for day in (1, 2, 3)))
    assert counts.dates == tuple(date(2033, 5, day) for day in (1, 2, 3))


IN_DIGITS, IN_WORDS = "3/17/20,3/18/20,3/19/20", "Mar 17 2020,Mar 18 2020,Mar 19 2020"
LABELS = "Region,Lat,ISO 3166-1,code3,Population 2020"


@pytest.mark.parametrize(
    ("first", "others"),
    [
        ("3/16/202", IN_DIGITS),
        ("3/16", IN_DIGITS),
        ("31620", IN_DIGITS),
        ("Mrach 16 2020", IN_WORDS),
    ],
)
def test_a_mistyped_first_date_in_the_header_is_named_and_no_label_is(read, first, others):
    with pytest.warns(DataWarning, match=f"skipped the columns '{first}', which are no dates"):
        read(f"{LABELS},{first},{others}\nNorth,4.5,NO,578,1000,5,9,24,20\n", counting="active")
