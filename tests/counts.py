"""Files of counts for the tests: those in tests/cases, and those made on the spot."""

from datetime import date, timedelta

from project import ROOT

CASES = ROOT / "tests/cases"
TOTAL = {"infected": "cases", "removed": "recovered", "counting": "total"}
NEW = {"infected": "cases", "counting": "new", "c": 0.2}
WITH_C = {"removed": None, "c": 0.12}


def daily(counts, first=date(2031, 3, 3)):
    return [f"{first + timedelta(day)},{count}\n" for day, count in enumerate(counts)]


def as_file(rows, header="date,cases"):
    return f"{header}\n{''.join(rows)}"
