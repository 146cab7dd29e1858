"""The outbreak notebook on files as people bring them."""

import re
from datetime import date

import numpy as np
import pytest
from project import ROOT
from running import STORED, execute

from sirpaper import Model, continuous, nsfd, outbreak

CASES = ROOT / "tests/cases"
NEW = {"counting": "new", "infected": "new"}
TOTAL = {"counting": "total", "infected": "cases", "removed": "recovered"}


@pytest.fixture
def lesson(capsys):
    """The notebook's names, its warnings, and all that it prints."""

    def lesson(file, population=1e6, **parameters):
        ran = execute(STORED["outbreak"], data=CASES / file, population=population, **parameters)
        printed = capsys.readouterr().out
        assert "textbook" not in printed  # that is for a closed group with its y0
        return ran.names, re.findall("^Warning: (.*)", printed, re.MULTILINE), printed

    return lesson


def after_the_warm_up(names, wait=0):
    end = max([0, *names["warm_up"].get("warm-up", ())])
    settled = names["starts"] >= (end + wait if end else 0)
    assert settled.sum() > 3
    return names["steps"].ratio[settled]


@pytest.mark.parametrize("b", [0.3, 0.12], ids=["growing", "fading"])
@pytest.mark.parametrize("gaps", [[1], [7], [1, 7, 2, 4, 10]], ids=["daily", "weekly", "uneven"])
def test_b_over_c_does_not_depend_on_the_gap_between_counts(lesson, tmp_path, b, gaps):
    days = np.cumsum(np.resize(gaps, round(100 / np.mean(gaps))))
    path = continuous.solve(Model(b, 0.2, 1e6 - 100, 100), [0, *days])  # y/x passes 1 if it grows
    rows = np.column_stack([days, -np.diff(path.x), path.y[1:], path.z[1:]])
    file = tmp_path / "counts.csv"
    np.savetxt(file, rows, delimiter=",", header="days,new,active,gone", comments="")
    for columns in (NEW | {"c": 0.2}, {"removed": "gone"}):
        names, *_ = lesson(file, time="days", **columns)
        # The warm-up leaves 5% of the active in doubt, and that fades at the rate c.
        np.testing.assert_allclose(after_the_warm_up(names), b / 0.2, rtol=0.06)
        np.testing.assert_allclose(after_the_warm_up(names, wait=1 / 0.2), b / 0.2, rtol=0.03)
        if gaps == [1]:
            np.testing.assert_allclose(names["curves"][1].values[-9:], b / 0.2, rtol=0.03)
        assert f"steps of {min(gaps)}" in names["left"].title


@pytest.mark.parametrize("file", ["growth_daily.csv", "growth_weekly.csv"])
def test_one_outbreak_counted_in_two_ways(lesson, file):
    names, warnings, _ = lesson(file, population=1e9, c=0.2, **NEW)
    np.testing.assert_allclose(after_the_warm_up(names), 1.5, rtol=0.03)
    assert not warnings


@pytest.mark.parametrize(
    ("file", "parameters", "refusal"),
    [
        ("recovered_frozen.csv", TOTAL, "stop at 14,235.*set last to 2031-04-22"),
        ("recovered_drops_to_0.csv", TOTAL, "to 0 in row 90.*set last to 2031-05-29"),
        ("new_missing_rows.csv", NEW | {"c": 0.1}, "since 2031-03-22, so rows seem to be missing"),
        ("week_newest_first.csv", {"time": "week"}, "the times start again"),
    ],
)
def test_a_file_that_would_give_a_wrong_number_is_refused(lesson, file, parameters, refusal):
    with pytest.raises(ValueError, match=refusal):
        lesson(file, **parameters)


@pytest.mark.parametrize(
    ("file", "parameters"),
    [
        ("recovered_drops_to_0.csv", TOTAL | {"last": "2031-05-29"}),
        ("recovered_frozen.csv", TOTAL | {"last": "2031-04-22"}),
        ("decimal_year.csv", {"time": "time"}),
        ("early_dip.csv", NEW | {"time": "week", "c": 2}),
        ("year_week.csv", {"time": "year,week"}),
        ("r_date_rownames.txt", {"time": "day"}),
    ],
)
def test_a_sound_file_gets_no_warning(lesson, file, parameters):
    names, warnings, _ = lesson(file, **parameters)
    assert not warnings
    assert names["counts"].rebuilt or names["fit"].model.r0 == pytest.approx(3, rel=0.06)


def test_a_day_with_no_cases_has_b_0(lesson):
    names, warnings, _ = lesson("weekend.csv", population=30_000, c=0.1, **NEW)
    quiet = np.loadtxt(CASES / "weekend.csv", delimiter=",", skiprows=2, usecols=1) == 0
    quiet &= names["steps"].t >= names["steps"].warm_up
    assert not warnings and quiet.sum() > 20
    assert not names["steps"].b[quiet].any() and not names["steps"].ratio[quiet].any()


def test_an_outbreak_that_fades_from_its_first_row_is_all_warm_up(lesson):
    names, *_ = lesson("falling_new.csv", c=0.1, **NEW)
    assert names["warm_up"] == {"warm-up": (0, 29)}


def test_the_removed_give_a_c_though_nothing_happens_in_some_steps(lesson):
    names, *_ = lesson("sparse_steps.csv", 1000, **TOTAL)
    assert names["counts"].removal_rate == pytest.approx(0.322, abs=0.0005)


def test_a_name_that_the_font_lacks_is_replaced(lesson):
    assert (
        lesson("cjk.csv", time="日付", infected="患者数", counting="active")[0]["panels"][0].ylabel
        == "infected"
    )


def test_a_start_of_0_is_refused_and_not_quietly_fitted(lesson):
    with pytest.raises(ValueError, match="y0 must be above 0"):
        lesson("year_week.csv", time="year,week", y0=0)


def test_python_gets_the_notebooks_ratios_by_one_call(lesson):
    names, *_ = lesson("weekend.csv", population=30_000, c=0.1, **NEW)
    steps = outbreak.rates(outbreak.read(CASES / "weekend.csv", c=0.1, **NEW), 30_000)
    drawn = {curve.name: curve.values for curve in names["curves"]}
    np.testing.assert_equal(drawn, {"ratio": steps.ratio, "ratio_pooled": steps.ratio_pooled})


def test_cases_in_the_last_row_alone_get_a_plain_sentence(lesson):
    printed = lesson("last_only.csv", time="day", infected="cases", counting="new", c=0.2)[2]
    assert "There is nothing to take rates from" in printed


def test_the_removed_before_day_0_are_not_susceptible(capsys):
    file = CASES / "removed_before.csv"
    ran = execute(STORED["outbreak"], data=file, time="day", removed="rec", y0=10, population=6000)
    assert ran.names["fit"].model.r0 == pytest.approx(3.04, abs=0.01)
    assert "ours infects 5,000 of 6,000" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("file", "time", "first", "gaps"),
    [
        ("iso_week.csv", "week", date(2031, 1, 19), {7}),
        ("year_month.csv", "month", date(2031, 3, 31), {30, 31}),
        ("year_week.csv", ["year", "week"], date(2031, 10, 27), {7}),
        ("week_newest_first.csv", "year, week", date(2031, 10, 27), {7}),
        ("ymd_columns.csv", ("year", "month", "date"), date(2031, 3, 3), {1}),
    ],
)
def test_calendars_become_dates(file, time, first, gaps):
    options = NEW | {"c": 0.2} if "new" in (CASES / file).read_text() else {}
    counts = outbreak.read(CASES / file, time, **options)
    assert (counts.dates[0], set(np.diff(counts.t))) == (first, gaps)


def weekly(*years):
    rows = (f"{year},{week},1\n" for year, last in years for week in range(1, last + 1))
    return "year,week,active\n" + "".join(rows)


def test_an_american_week_53_has_a_week_of_its_own(read):
    counts = read(weekly((2014, 53), (2015, 52), (2016, 3)), ["year", "week"])
    assert counts.t.tolist() == list(range(0, 7 * 108, 7))
    assert read(weekly((2015, 53), (2016, 3)), ["year", "week"]).dates[-1] == date(2016, 1, 18)
    with pytest.raises(ValueError, match="only American weeks give 2015 no week 53"):
        read(weekly((2015, 52), (2016, 3)), ["year", "week"])


def test_a_year_and_a_month_and_a_name_with_a_comma(read):
    months = read("Jahr;Monat;active\n2030;12;1\n2031;1;2\n2031;2;3\n", ["Jahr", "Monat"])
    assert months.t.tolist() == [0, 31, 62]
    both = '"year,week",year,week,active\n1,2031,1,1\n2,2031,2,1\n3,2031,3,1\n'
    assert read(both, "year,week").t.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        (
            (CASES / "line_list.csv").read_text().replace("id", "active", 1),
            ["onset"],
            "If each row is one case",
        ),
        ((CASES / "ymd_columns.csv").read_text(), ["date"], "year,month,day"),
        (weekly((2031, 54)), [["year", "week"]], "'2031-W54' is not a week"),
        (weekly((2031, 9)).replace("week", "day"), [["year", "day"]], "neither week nor month"),
        ((CASES / "quarters.csv").read_text(), ["ano,trimestre", "cases"], "neither week nor"),
        ("date,active\n2031-11,1\n2031-12,2\n2031-13,3\n", [], "'2031-13' is not a month"),
    ],
    ids=["line list", "day alone", "week 54", "day of the year", "quarters", "month 13"],
)
def test_refusals_name_the_cause(read, content, columns, message):
    with pytest.raises(ValueError, match=message):
        read(content, *columns)


def test_four_counts_with_the_removed_get_ratios_and_no_fit(lesson, tmp_path):
    file = tmp_path / "counts.csv"
    file.write_text("date,active,gone\n0,5,0\n1,40,9\n2,30,28\n3,9,51\n")
    names, _, printed = lesson(file, population=1000, removed="gone")
    assert "A fit needs five counts." in printed
    assert np.isfinite(names["steps"].ratio).all()


def test_removed_that_lag_are_told_from_a_total_that_is_read_as_the_active(lesson, tmp_path):
    path = continuous.solve(Model(0.5, 0.2, 5000, 5), range(45))
    file = tmp_path / "counts.csv"

    def printed(share_reported, counting):
        rows = np.column_stack([path.t, path.y + path.z, share_reported * path.z]).round()
        np.savetxt(file, rows, "%d", ",", header="date,cases,recovered", comments="")
        return lesson(file, population=5100, **TOTAL | {"counting": counting})[2]

    lagging = printed(0.02, "total")
    assert "R0 =" not in lagging
    assert "give c in place of the removed" in lagging and "in the unit of the file's" in lagging
    with pytest.raises(ValueError, match="set counting to 'total'"):
        printed(1, "active")
    assert "R0 = 2.5" in printed(1, "total")


def test_a_fit_counts_its_first_cases_in_full(lesson, tmp_path):
    wave = nsfd.solve(Model(0.5, 0.2, 4e6, 12_345), 0.05, range(0, 1200, 40))
    rows = "".join(f"{t:g},{y:.4f}\n" for t, y in zip(wave.t, wave.y, strict=True))
    (tmp_path / "city.csv").write_text("date,active\n" + rows)
    _, _, printed = lesson(tmp_path / "city.csv", population=5e6)
    assert "x0 = 4,000,000, from y0 = 12,345\n" in printed


@pytest.mark.parametrize(
    ("time", "last", "words"),
    [
        ("2031-03-{:02}", 31, "ends on 2031-03-17, which is t = 16 in"),
        ("{}", 31, "ends at the file's time 17, which is t = 16 in"),
        ("{}", 15, "covers every row, so there are no rates. Add earlier rows"),
    ],
)
def test_the_warm_up_is_printed(lesson, tmp_path, time, last, words):
    rows = "".join(f"{time.format(day)},10\n" for day in range(1, last + 1))
    (tmp_path / "new.csv").write_text("date,cases\n" + rows)
    options = {"counting": "new", "infected": "cases", "c": 0.205, "population": 1e7}
    _, _, printed = lesson(tmp_path / "new.csv", **options)
    assert f"he warm-up {words}" in printed
