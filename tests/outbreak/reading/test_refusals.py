"""A file that could mislead is refused, the advice works, and an ordinary file reads."""

import random
import re

import numpy as np
import openpyxl
import pytest
from counts import CASES, NEW, TOTAL, WITH_C, as_file, daily

from sirpaper import DataWarning, Model, continuous, outbreak


def test_weekly_dumps_are_read_as_weekly_reports():
    with pytest.warns(DataWarning, match="weekly report"):
        steps = outbreak.rates(outbreak.read(CASES / "weekly_dump.csv", **NEW), 1e8)
    assert steps.ratio_pooled[steps.t >= steps.warm_up] == pytest.approx(1, abs=0.05)
    assert steps.ratio_pooled[steps.t >= 26] == pytest.approx(1, abs=0.01)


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
    ("daily_removed", TOTAL, "falls in rows 13, 14, 15, 16.*daily or weekly counts, add", added_up),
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
