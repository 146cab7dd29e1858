"""`outbreak` gives a number only when it is right. Otherwise its advice, once followed, does."""

import random
import re
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas
import pytest
from project import ROOT
from running import STORED, execute

from sirpaper import DataWarning, Model, continuous, outbreak

CASES = ROOT / "tests/cases"
TOTAL = {"infected": "cases", "removed": "recovered", "counting": "total"}
NEW = {"infected": "cases", "counting": "new", "c": 0.2}
WITH_C = {"removed": None, "c": 0.12}


def fitted(file, population=5e4, y0=None, **options):
    counts = outbreak.read(CASES / file, **options)
    start = outbreak.start(counts, y0)
    known = {"z0": start.z0, "removal_rate": counts.removal_rate}
    return outbreak.fit(start.t, start.y, population, start.y0, **known)


def shown_r0(fit):
    return float(re.search(r"^R0 = ([\d.]+)", repr(fit), re.MULTILINE)[1])


def assert_withheld(text):
    assert not re.search(r"^(b|c|R0|growth rate) = |continuous rates", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("clean.csv", {"removed": "removed"}),
        ("clean.csv", {"c": 0.12}),
        ("clean.csv", {"population": 4100}),
        ("months_unit.csv", {"time": "month", "population": 4100}),
        ("hidden_sheet.xlsx", {"c": 0.12}),
    ],
)
def test_a_wave_that_is_borne_out_shows_its_r0(file, options):
    assert shown_r0(fitted(file, **options)) == pytest.approx(3, rel=0.03)


@pytest.mark.parametrize(("file", "population"), [("clean.csv", 5e4), ("lockdown.csv", 1e6)])
def test_a_fall_alone_shows_no_rates_but_keeps_its_attributes(file, population):
    fit = fitted(file, population)
    assert_withheld(repr(fit))
    assert "Give the removed, or a c" in repr(fit)
    assert fit.identified and fit.intervals["r0"][0] > 2 and fit.growth_rate > 0.2


def test_four_counts_need_a_fifth_or_y0():
    with pytest.raises(ValueError, match=r"needs five, and got 4. .* give y0"):
        fitted("four_rows.csv", time="day")
    with pytest.warns(DataWarning, match="Add later rows"):  # only one count follows the peak
        assert_withheld(repr(fitted("four_rows.csv", 4010, y0=10, time="day")))
    assert shown_r0(outbreak.fit([0, 30, 40, 45], [10, 1482, 635, 358], 4010, 10)) == pytest.approx(
        3, rel=0.03
    )


@pytest.fixture
def notebook(tmp_path, monkeypatch, capsys):
    """All that the notebook says, and its two CSV files."""

    def notebook(file, **parameters):
        monkeypatch.setenv("SIRPAPER_FIGURES", str(tmp_path))
        ran = execute(STORED["outbreak"], data=CASES / file, **parameters)
        tables = {file.stem: pandas.read_csv(file) for file in tmp_path.glob("*.csv")}
        return capsys.readouterr().out + "\n".join(ran.shown), tables

    return notebook


@pytest.mark.parametrize("second", [{"removed": "removed"}, {"c": 0.1}])
def test_a_lockdown_gets_ratios_in_place_of_a_fit(notebook, second):
    with pytest.warns(DataWarning, match="falls more slowly"):
        assert not fitted("lockdown.csv", 1e6, **second).identified
    words, tables = notebook("lockdown.csv", population=1e6, **second)
    assert_withheld(words)
    assert "(a) rates withheld" in words and "outbreak_rates.csv" in words and "7.8" not in words
    assert tables["outbreak"].y_fitted.notna().all()
    ratio = tables["outbreak_rates"].ratio.to_numpy()
    assert ratio[12:22] == pytest.approx(3, abs=0.1)
    assert ratio[-30:] == pytest.approx(0.7, abs=0.03)


@pytest.mark.parametrize(
    ("file", "r0"), [("long_tail.csv", 3), ("two_waves.csv", 3), ("tail_then_zeros.csv", 2.25)]
)
def test_a_tail_or_a_second_wave_is_cut_where_the_fit_says(file, r0):
    with pytest.warns(DataWarning):
        fit = fitted(file, 4100)
    assert_withheld(repr(fit))
    assert not fit.identified and np.isnan(fit.growth_rate)
    days = int(re.search(r"Set last to about (\d+)", fit.withheld)[1])
    last = outbreak.read(CASES / file).dates[0] + timedelta(days)
    assert shown_r0(fitted(file, 4100, last=last)) == pytest.approx(r0, rel=0.03)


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


def daily(counts, first=date(2031, 3, 3)):
    return [f"{first + timedelta(day)},{count}\n" for day, count in enumerate(counts)]


def as_file(rows, header="date,cases"):
    return f"{header}\n{''.join(rows)}"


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


def test_weekly_dumps_are_read_as_weekly_reports():
    with pytest.warns(DataWarning, match="weekly report"):
        steps = outbreak.rates(outbreak.read(CASES / "weekly_dump.csv", **NEW), 1e8)
    assert steps.ratio_pooled[steps.t >= steps.warm_up] == pytest.approx(1, abs=0.01)


def replacing(*pairs):
    def edit(text):
        for old, new in pairs:
            assert re.search(old, text)
            text = re.sub(old, new, text)
        return text

    return edit


def added_up(text):
    head, *rows = (line.rsplit(",", 1) for line in text.split())
    totals = np.cumsum([int(count) for _, count in rows])
    return as_file((f"{a},{n}\n" for (a, _), n in zip(rows, totals, strict=True)), ",".join(head))


def unswapped(text):
    return re.sub(r"(?m)^(0[34])/(\d\d)", r"\2/\1", text)


NEW_WEEKS = NEW | {"time": "year,week"}
# The call, the refusal, and then its advice: other options, or an edit of the file.
REFUSED = [
    ("cases_as_active", {"infected": "cases"}, "set counting to", NEW),
    ("new_as_total", NEW | {"counting": "total"}, "keep falling, in rows 27", {"counting": "new"}),
    ("total_as_new", NEW | {"infected": "total_cases"}, "row 16.*totals", {"counting": "total"}),
    ("daily_removed", TOTAL, "daily counts, to judge by rows 13", added_up),
    ("daily_removed", TOTAL, "leave removed out and give c", WITH_C),
    ("removed_stop", TOTAL, "row 13.*set last to 2031-04-02", {"last": "2031-04-02"}),
    ("removed_zero", TOTAL, "0 throughout", WITH_C),
    ("na_week", TOTAL | {"counting": "new"}, "row 4.*a gap", replacing(("NA", "318"))),
    ("late_start_new", TOTAL | {"counting": "new"}, "row 2.*earlier ones", WITH_C),
    ("mistyped_last_weekly", {}, "jump .* in row 13", {"last": "2031-05-12"}),
    ("mistyped_last_weekly", {}, "is mistyped", replacing(("2032", "2031"))),
    ("weeks_restart", {"time": "week"}, "row 11.*again", replacing((r"\n(\d),", r"\n6\1,"))),
    ("season_year", {"time": "year,week"}, "row 11.*again", replacing((r"0,(\d),", r"1,\1,"))),
    ("swapped", {}, "row 2.*day and month swapped", unswapped),
    ("swapped", {"first": "2031-03-13"}, "swapped", {"last": "2031-03-31"}),
    ("short_week_53", NEW_WEEKS, "row 10.*fits neither", replacing(("2021,53,100\n", ""))),
    ("short_week_53", NEW_WEEKS, "row 10", {"first": "2022-01-03"}),
    ("lone_week_52", NEW_WEEKS, "row 10.*part", replacing(("500", "700"), ("2022,52.*", ""))),
    ("last_date_text", {}, "row 15.*is not a date", replacing((r" \(prov.\)", ""))),
    ("last_date_text", {}, "row 15", {"last": "2031-04-08"}),
    ("two_regions", {}, "row 3.*'region=North'", {"where": {"region": "North"}}),
    ("lost_zero", {}, "row 6.*lost zeros", replacing(("1.23", "1.230"))),
    ("lost_zero", {}, "row 6", {"last": "2031-03-04"}),
    ("all_thousands", {"removed": "removed"}, "row 2.*set decimal", {"decimal": ","}),
    ("repeat_after_last", {}, "rows 11 and 12", {"last": "2031-03-08"}),
]


@pytest.mark.parametrize(("name", "options", "words", "advice"), REFUSED)
@pytest.mark.filterwarnings("ignore:.*is read as 1049", "ignore:.*left out early rows before first")
def test_a_refusal_names_its_row_and_its_advice_works(read, name, options, words, advice):
    text = (CASES / f"{name}.csv").read_text()
    with pytest.raises(ValueError, match=words):
        read(text, **options)
    counts = read(advice(text), **options) if callable(advice) else read(text, **options | advice)
    assert np.count_nonzero(np.diff(counts.t) > 1.5 * np.median(np.diff(counts.t))) <= 1
    assert counts.y.max() > 50  # no thousands have become decimals


@pytest.mark.parametrize(
    ("name", "encodings", "options"),
    [
        ("korean", ["cp949"], {"time": "날짜", "infected": "확진", "counting": "active"}),
        ("two_encodings", ["utf-8"] * 11 + ["cp1252"], {"where": {"region": "Pontì"}}),
    ],
)
def test_another_encoding_is_to_be_saved_as_utf_8(read, name, encodings, options):
    content = (CASES / f"{name}.csv").read_bytes()
    with pytest.raises(ValueError, match="save it as CSV UTF-8"):
        read(content, **options)
    lines = content.splitlines()
    saved = [line.decode(encodings[min(n, len(encodings) - 1)]) for n, line in enumerate(lines)]
    assert read("\n".join(saved).encode("utf-8-sig"), **options).y[:3].tolist() == [3, 8, 20]


def test_a_slipped_workbook_reads_once_it_is_mended(tmp_path):
    with pytest.raises(ValueError, match="row 10 may have slipped"):
        outbreak.read(CASES / "slipped.xlsx")
    book = openpyxl.load_workbook(CASES / "slipped.xlsx")
    for _, count, rest in book.active.iter_rows(min_row=2, max_col=3):
        if rest.value is not None:
            count.value, rest.value = 1000 * count.value + rest.value, None
    book.save(tmp_path / "mended.xlsx")
    assert outbreak.read(tmp_path / "mended.xlsx").y.max() == 1535


def test_a_dash_is_missing_an_underscore_is_punctuation_and_quotes_hold_thousands(read):
    with pytest.warns(DataWarning, match="skipped rows 2, 3"):
        assert (
            len(outbreak.read(CASES / "dash.csv", infected="total", counting="total", c=0.2).y) == 6
        )
    with pytest.warns(DataWarning, match="left out the rows with 'Upper_Vale'"):
        outbreak.read(CASES / "underscore.csv", where={"region": "Upper Vale"})
    assert len(outbreak.read(CASES / "underscore.csv").y) == 8
    with pytest.warns(DataWarning, match="is read as 1100"):
        assert read('date,active\n1,"1,100"\n2,"1,397"\n3,"1,774"\n').y[0] == 1100


WAVE = (-np.diff(continuous.solve(Model(0.36, 0.12, 4000, 10), range(50)).x)).round().astype(int)
ROWS = daily(WAVE)
ORDINARY = {
    "shuffled": random.Random(0).sample(ROWS, len(ROWS)),
    "newest first": ROWS[::-1],
    "a late row": [*ROWS[:9], *ROWS[10:], ROWS[9]],
    "two blocks": ROWS[20:] + ROWS[:20],
    "no weekends": [row for day, row in enumerate(ROWS) if day % 7 < 5],
    "up to the peak": ROWS[: WAVE.argmax() + 1],
    "a lone early case": ["2031-01-15,1\n", *ROWS],
    "daily, then weekly": ROWS[:28] + daily(np.convolve(WAVE, [1] * 7))[34:49:7],
}


@pytest.mark.parametrize("rows", ORDINARY.values(), ids=ORDINARY)
@pytest.mark.filterwarnings("ignore:.*a gap comes before")
def test_an_ordinary_file_of_new_cases_reads(read, rows):
    counts = read(as_file(rows), **NEW)
    assert counts.y[-1] + counts.z[-1] == pytest.approx(sum(int(row[11:]) for row in rows))


def test_a_renamed_place_and_small_revisions_read(read):
    totals = np.cumsum(WAVE)
    totals[[30, 40, 44, 47]] = totals[[29, 39, 43, 46]] - 2
    rows = daily(f"{n},{'Turkey' if n < 900 else 'Türkiye'}" for n in totals)
    with pytest.warns(DataWarning) as caught:
        read(as_file(rows, "date,cases,country"), **NEW | {"counting": "total"})
    assert re.search("renamed.*revised", " ".join(str(each.message) for each in caught))


@pytest.mark.parametrize(
    "fault", ["2013-04-10,5\n", "2031-04-31,5\n", "2031-04-10,1,5\n", ROWS[37]]
)
@pytest.mark.parametrize(
    "span", [{"first": "2031-03-04", "last": "2031-04-05"}, {"first": "2031-04-14"}]
)
@pytest.mark.filterwarnings("ignore:.*left out early rows before first", "ignore:.*a gap comes")
def test_first_and_last_get_past_a_fault_elsewhere(read, fault, span):
    text = as_file([*ROWS[:38], fault, *ROWS[39:]], "date,active")
    with pytest.raises(ValueError, match="row 40"):
        read(text)
    assert set(np.diff(read(text, **span).t)) == {1}
    assert set(np.diff(read(text, counting="new", c=0.2, **span).t)) == {1}
