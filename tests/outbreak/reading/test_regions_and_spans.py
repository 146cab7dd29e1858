"""Picking a region and a wave from a file."""

import tracemalloc

import numpy as np
import pytest
from project import ROOT

from sirpaper import DataWarning, outbreak
from sirpaper.lesson import Parameters

WAVE = [2, 7, 20, 14, 6]
REGIONS = "date,fips,land,region,active\n" + "".join(
    f"2021-03-0{day},0{code},{land},{region},{count * code}\n"
    for day, count in enumerate(WAVE, 1)
    for code, land, region in [(1, "A", "North"), (2, "A", ""), (3, '"B, the"', "North")]
)
WIDE = "Area,Lat,3/11/21,3/12/21,3/13/21,3/14/21,3/15/21\nN,1.5,2,7,20,14,6\nS,2.5,6,21,,42,18\n"
TOTALS = "day,cases,well,dead\n0,3,0,0\n2,12,2,0\n4,45,10,1\n6,130,42,2\n8,250,125,4\n"


@pytest.mark.parametrize(
    ("where", "times"),
    [("land=a, region=north", 1), ("land=A,region=", 2), ("land=B, the", 3), ({"fips": 3}, 3)],
)
def test_where_picks_a_region(read, where, times):
    counts = read(REGIONS, where=Parameters(data="file", population=9, where=where).where)
    assert counts.y.tolist() == [times * count for count in WAVE]


def test_dates_across_the_header(read):
    counts = read(WIDE, where={"Area": "N"}, first="2021-03-12", counting="active")
    assert (counts.t.tolist(), counts.y.tolist()) == ([0, 1, 2, 3], WAVE[1:])
    with pytest.warns(DataWarning, match="skipped row 3.*3/13/21"):
        assert read(WIDE, where={"Area": "S"}, counting="active").t.tolist() == [0, 1, 3, 4]


def test_a_fault_outside_the_wave_does_no_harm(read):
    text = REGIONS.replace("North,6\n", "North,many\n")
    counts = read(text, where={"fips": 1}, first="2021-03-02", last="2021-03-04")
    assert counts.y.tolist() == [7, 20, 14]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (REGIONS, {}, "column 'region', which has 'North', ''.*with where"),
        (REGIONS, {"where": {"region": "North"}}, "column 'land', which has 'A', 'B, the'"),
        (REGIONS, {"where": {"region": "Nort"}}, "Did you mean 'North'"),
        (REGIONS, {"where": {"regio": "North"}}, "no column 'regio'"),
        (REGIONS, {"where": {"fips": 1}, "first": "2022-01-01"}, "file has 2021-03-01 to"),
        (REGIONS, {"where": {"fips": 1}, "last": "3/4/21"}, "last must be a date such as"),
        (REGIONS, {"counting": "new"}, "needs the removed columns, or else c"),
        (REGIONS, {"counting": "weekly"}, "counting must be"),
        (REGIONS, {"c": 0.2, "removed": "fips"}, "give one or the other"),
        (WIDE, {"where": {"Area": "N"}}, "set counting to"),
        (WIDE, {}, "column 'Area', which has 'N', 'S'"),
        (WIDE, {"removed": "dead"}, "one series and no removed"),
        (WIDE.replace("N,", '"N,'), {"where": {"Area": "S"}}, "row 2 opens a quote"),
    ],
)
def test_a_bad_choice_of_rows_or_columns_is_refused(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def test_the_other_regions_take_no_more_memory_than_their_text(tmp_path):
    file = tmp_path / "all.csv"
    rows = (f"{day},r{r},{'.' * 200},1\n" for day in range(20) for r in range(2000))
    file.write_text("date,region,note,active\n" + "".join(rows))
    tracemalloc.start()
    assert len(outbreak.read(file, where={"region": "r7"}).y) == 20
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2.5 * file.stat().st_size


def test_the_rows_with_no_label_are_offered_as_a_series(read):
    file = ROOT / "tests/cases/national_then_provinces.csv"
    with pytest.raises(ValueError, match="'province=East', or 'province=' for the rows"):
        outbreak.read(file)
    assert outbreak.read(file, where={"province": ""}).y.tolist() == [4, 11, 27, 46, 38, 19]
    with pytest.raises(ValueError, match=r"as in 'province=A'\. "):  # a footnote is no series
        read("date,province,active\n1,A,4\n1,B,5\nSource: ours\n")


def test_a_missing_column_is_told_with_its_parameter_and_no_column_that_is_taken():
    file = ROOT / "tests/cases/other_names.csv"
    with pytest.raises(ValueError, match=r"no column 'active'\. Row 1 .*parameter infected names"):
        outbreak.read(file)
    with pytest.raises(ValueError, match=r"Did you mean 'Date'.*parameter time names"):
        outbreak.read(file, "dates", "Currently ill")
    assert outbreak.read(file, infected="Currently ill", counting="active").y[-1] == 3


def test_what_looks_wrong_is_reported(read):
    revised = "date,new_cases\n1,2\n2,7\n3,20\n4,-1\n5,6\n"
    with pytest.warns(DataWarning, match="revised downward in row 5, and kept"):
        counts = read(revised, "date", "new_cases", counting="new", c=0.2)
    assert np.diff(counts.y + counts.z) == pytest.approx([7, 20, -1, 6])
    with pytest.warns(DataWarning, match="left out the rows with 'North.'"):
        read(REGIONS.replace("North,2\n", "North.,2\n"), where={"land": "A", "region": "North"})
    with pytest.warns(DataWarning, match=r"columns '3/15/21\*'"):
        read(WIDE.replace("3/15/21", "3/15/21*"), where={"Area": "N"}, counting="active")
    assert read("date,active,z\n1,1,0\n2,5,0\n3,2,0\n", removed="z").removal_rate is None


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("date,active\n51,1\n52,2\n1,3\n2,4\n", {}, "row 4.*start again"),
        (
            REGIONS.replace("2021-03-02", "2012-03-02"),
            {"where": {"fips": 1}},
            "jump from .2012-03-02",
        ),
        ("date,active,new_dead\n1,1,1\n2,5,1\n3,2,1\n", {"removed": "new_dead"}, "daily counts"),
    ],
)
def test_what_would_quietly_mislead_is_refused(read, content, options, note):
    with pytest.raises(ValueError, match=note):
        read(content, **options)
