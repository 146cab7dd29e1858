import zipfile
from datetime import date

import openpyxl
import pytest

from sirpaper import DataWarning, outbreak

DAYS = [date(2020, 2, 24), date(2020, 2, 25), date(2020, 2, 28), date(2020, 3, 2)]
ACTIVE, GONE = [221, 821, 1049, 1234567], [1, 2, 3, 4]


def table(spell="%Y-%m-%d", delimiter=",", number=str, header=("date", "active", "gone")):
    rows = [
        (d.strftime(spell), number(y), str(z)) for d, y, z in zip(DAYS, ACTIVE, GONE, strict=True)
    ]
    return "".join(delimiter.join(row) + "\n" for row in [header, *rows])


CLEAN = table()
HEAD, *ROWS = CLEAN.splitlines(keepends=True)
SAVED_AS = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": table(delimiter="\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": ("Città – €\r\n" + CLEAN.replace("\n", "\r\n")).encode("cp1252"),
    "UTF-8 with a rare sign": CLEAN.replace("gone", "gone,−5"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": table(delimiter=";", number=lambda y: f"{y},0"),
    "quoted thousands": table(number=lambda y: f'"{y:,}"'),
    "point thousands": table(delimiter=";", number=lambda y: f"{y:,}".replace(",", ".")),
    "space thousands": table(number=lambda y: f"{y:,}".replace(",", "\u00a0")),
    "untidy header": table(header=(" Date", "ACTIVE ", ' "Gone"')),
    "title rows": 'sep=;\nCounts, by date; "provisional"\n\n' + table(delimiter=";"),
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "trailing delimiters": HEAD + "".join(ROWS).replace("\n", ",\n"),
    "newest first": HEAD + "".join(reversed(ROWS)),
    "hours with PM": table("%m/%d/%Y 5 PM"),
    "spaces": "active cases by date\n" + table(delimiter="   ").replace("\n", "  # checked\n"),
    "comments": '# date, active and "gone\n' + HEAD + "# none, yet\n" + "".join(ROWS) + "#end",
    "R's write.table": HEAD.replace(",", " ")
    + "".join(f'"{n}" {row}' for n, row in enumerate(ROWS, 1)).replace(",", " "),
    "header in a comment": "# " + CLEAN,
    "a note of two lines": CLEAN.replace("gone", "gone,note").replace(
        ",2\n", ',2,"a, b\n12, d\n#1"\n'
    ),
    "changing hours": table("%Y-%m-%dT18:00:00").replace("25T18", "25T07"),
    **{
        spell: table(spell, ";")
        for spell in ("%d.%m.%Y", "%d/%m/%y", "%m/%d/%Y %H:%M", "%b %d %Y", "%d %B %Y", "%Y%m%d")
    },
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_as_people_save_it(read, content):
    counts = read(content, "date", "active", ["gone"])
    assert counts.t.tolist() == [0, 1, 4, 7]
    assert (counts.y.tolist(), counts.z.tolist(), list(counts.dates)) == (ACTIVE, GONE, DAYS)


def test_day_numbers_are_kept_and_removed_columns_added(read):
    counts = read(
        "day;y;a;b\n2;3;5;6\n0,5;1;1;2\n1;2;3;4\n", "day", "y", ["a", "b"], counting="active"
    )
    assert (counts.t.tolist(), counts.z.tolist(), counts.dates) == ([0.5, 1, 2], [3, 7, 11], None)
    assert read(CLEAN).z is None


@pytest.mark.parametrize(
    ("content", "note", "y"),
    [
        (CLEAN + "Total,999,1\nSource: ministry, 2020\n", "rows 6, 7 below the table", ACTIVE),
        (CLEAN.replace("821", ""), "row 3, where a count is empty", [221, 1049, 1234567]),
        *(
            (CLEAN.replace("821", na), "row 3, where", [221, 1049, 1234567])
            for na in ("NA", "n/a", "NaN", "-")
        ),
        (HEAD + "yyyy-mm-dd,people,\n" + "".join(ROWS), "row 2 above the table", ACTIVE),
        (CLEAN + "Total to 2020-03-02,999,1\n", "row 6 below the table", ACTIVE),
        (table("%y-%m-%d"), "year first: '20-02-24' is 2020-02-24", ACTIVE),
        (table("%y-%b-%d"), "year first: '20-Feb-24' is 2020-02-24", ACTIVE),
        ("date,active\n15/1/20,1\n15/2/20,2\n15/3/20,3\n", "could be 2015-01-20", [1, 2, 3]),
        ("date;active\n1;588\n2;821\n3;1.049\n", "read as 1049", [588, 821, 1049]),
        ("date;active\n1;4\n2;5\n3;6,125\n", "read as 6.125", [4, 5, 6.125]),
        ("date,active\n43885,1\n43886,2\n43887,3\n", "dates, from 2020-02-24", [1, 2, 3]),
    ],
)
def test_the_user_is_told(read, content, note, y):
    with pytest.warns(DataWarning, match=note):
        assert read(content).y.tolist() == y


def test_the_user_can_settle_what_is_ambiguous(read):
    dates = "date,active\n1/2/2020,1\n2/2/2020,2\n3/2/2020,3\n"
    with pytest.raises(ValueError, match=r"row 2.*2020-02-01 or 2020-01-02.*dayfirst"):
        read(dates)
    assert read(dates, dayfirst=True).t.tolist() == [0, 1, 2]
    assert read(dates, dayfirst=False).t.tolist() == [0, 31, 60]

    marks = "date;active\n1;1.234\n2;2.468\n3;3.702\n"
    with pytest.raises(ValueError, match=r"row 2.*decimals or thousands"):
        read(marks)
    assert (read(marks, decimal=",").y[0], read(marks, decimal=".").y[0]) == (1234, 1.234)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + ROWS[1], "row 6.*repeats the time of row 3.*regions"),
        (CLEAN.replace("active", "activ"), "no column 'active'.*'date', 'activ', 'gone'"),
        (CLEAN.replace("gone", "Active"), "2 columns named 'active'"),
        (CLEAN.replace("821", "many"), "row 3, column 'active': 'many' is not a number"),
        (CLEAN.replace("821", "inf"), "row 3.*not a number"),
        (CLEAN.replace("821", "-821"), "row 3.*negative"),
        (CLEAN.replace("821", "9000000"), "row 3.*above the population of 2,000,000"),
        (CLEAN.replace("1049", "1,049"), "row 4 has more cells"),
        (CLEAN.replace("03-02", "02-30"), "row 5.*not a date of the calendar"),
        (CLEAN.replace("2020-02-25", "soon"), "row 3.*not a date"),
        (table("%b %d"), "row 2.*needs one day and one year"),
        ("date,active\n13/2/2020,1\n14/2/2020,2\n2/15/2020,3\n", "row 4.*not a date"),
        ("date;active\n1;1.5\n2;2,5\n3;3\n", "row 3.*otherwise than '1.5' in row 2"),
        (table("%d.%m"), "row 2.*a day and a month with no year"),
        ("date,active\n202052,1\n202053,2\n202101,3\n", "row 2.*a year and a week"),
        (HEAD + ROWS[0], "too few rows: 1"),
        (CLEAN.replace(",2\n", ',"2\n'), "row 3 opens a quote"),
        (CLEAN.replace(",2\n", ',"2\n').replace(",3\n", ',3"\n'), "row 3 opens a quote"),
        ("day x active\n1 1 1\n2 2\n3 3 3\n".replace("day", "date"), "row 3.*fewer between spaces"),
        (table("%d %b %Y").replace("Feb", "février"), "row 2.*'février' is no month's name in Eng"),
        ("date,active\n3. Mai 2031,1\n4. Mai 2031,2\n5. Mai 2031,3\n", "row 2.*no month's name"),
        ("date,active\nMarch 2031,1\nApril 2031,2\nMai 2031,3\n", "row 4.*no month's name"),
        ("date,active\n1,5\n2,6\n3,7\n4 (prov.),8\n", "row 5.*nor a day number"),
        ("", "empty"),
        (b"PK\x03\x04", "save it as CSV"),
    ],
)
def test_what_is_wrong_gets_its_place_and_cause(read, content, message):
    with pytest.raises(ValueError, match=f"^counts.csv: .*{message}"):
        read(content, population=2e6)


def test_a_huge_or_missing_file_is_refused(tmp_path):
    with pytest.raises(ValueError, match="does not exist"):
        outbreak.read(tmp_path / "huge.csv")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(ValueError, match="the limit is 500 MB"):
        outbreak.read(tmp_path / "huge.csv")


@pytest.mark.parametrize("spell", ["%d/%m/%y", "%d-%b-%y"])
@pytest.mark.parametrize("year", [1968, 1975, 1999])
def test_short_years_stay_in_one_century(read, spell, year):
    days = [date(year, 12, 30), date(year, 12, 31), date(year + 1, 1, 1), date(year + 1, 1, 2)]
    text = "date,active\n" + "".join(f"{day.strftime(spell)},1\n" for day in days)
    assert read(text).t.tolist() == [0, 1, 2, 3]


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these counts"])
    sheet = book.create_sheet("counts")
    for row in [["date", "active"], *zip(DAYS, [2, 1.234, 20, 14], strict=True)]:
        sheet.append(row)
    book.create_sheet("later").append(["date", "active", "deaths"])
    book.save(tmp_path / "counts.xlsx")
    with pytest.warns(DataWarning, match="sheets 'counts', 'later', only the first"):
        counts = outbreak.read(tmp_path / "counts.xlsx")
    assert (list(counts.dates), counts.y.tolist()) == (DAYS, [2, 1.234, 20, 14])


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("sheet.xml", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(10**6))
    with pytest.raises(ValueError, match="unpacked, it has 501,000,000 bytes"):
        outbreak.read(tmp_path / "big.xlsx")
