"""Turning a file's cases into the active."""

import numpy as np
import pytest

from sirpaper import DataWarning, Model, nsfd, varying

TOTALS = "day,cases,well,dead\n0,3,0,0\n2,12,2,0\n4,45,10,1\n6,130,42,2\n8,250,125,4\n"


def test_totals_less_the_removed_are_the_active(read):
    counts = read(TOTALS, "day", "cases", ["well", "dead"], counting="total")
    assert counts.y.tolist() == [3, 10, 34, 86, 121]
    assert counts.removal_rate == pytest.approx(129 / 384)


@pytest.mark.parametrize("counting", ["new", "total"])
def test_with_c_the_scheme_rebuilds_the_active_and_its_rates(read, counting):
    path = nsfd.iterate(Model(0.6, 0.2, 9990, 10), 2, 12)
    total = path.y + path.z
    cases = np.diff(total, prepend=0) if counting == "new" else total
    rows = zip(path.t, cases, strict=True)
    text = "day,cases\n" + "".join(f"{t},{count}\n" for t, count in rows)
    counts = read(text, "day", "cases", counting=counting, c=0.2, first=4)
    assert counts.rebuilt
    np.testing.assert_allclose(counts.y, path.y[2:])
    b, _ = varying.rates(1e4 - counts.y - counts.z, counts.y, counts.z, 2)
    np.testing.assert_allclose(b, 0.6)


def test_new_cases_count_even_where_the_removed_are_missing(read):
    text = "date,new,dead\n1,100,\n2,100,\n3,10,1\n4,10,1\n5,10,2\n"
    with pytest.warns(DataWarning, match="skipped rows 2, 3"):
        assert read(text, "date", "new", "dead", counting="new").y.tolist() == [209, 219, 228]
