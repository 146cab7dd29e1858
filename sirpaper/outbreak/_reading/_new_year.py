"""The week of New Year. Agencies often give it the calendar year: 2021,51 / 2022,52 / 2022,1."""

from bisect import bisect
from calendar import WEDNESDAY
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

from sirpaper.outbreak._reading._cells import Cell

Week = tuple[int, int]  # a year, and a week's number

OTHER_YEAR = {52: -1, 53: -1, 1: +1}  # the year that such a week may belong to instead
NEAR = 4  # weeks


def has_iso_week_53(year: int) -> bool:
    return date(year, 12, 28).isocalendar().week == 53


def has_american_week_53(year: int) -> bool:
    return WEDNESDAY in (date(year, 1, 1).weekday(), date(year, 12, 31).weekday())


def in_their_years(weeks: Sequence[Week], cells: Sequence[Cell], notes: list[str]) -> list[Week]:
    """Each week in the year that the rows around it show. Only weeks 2 to 51 are witnesses."""
    sure = [at for at, (_, number) in enumerate(weeks) if number not in OTHER_YEAR]
    ways = _directions([weeks[at] for at in sure])
    read = list(weeks)
    for at, week in enumerate(weeks):
        if week[1] in OTHER_YEAR:
            place = bisect(sure, at)
            before = weeks[sure[place - 1]] if place > 0 else None
            after = weeks[sure[place]] if place < len(sure) else None
            if any(_is_misplaced(week, before, after, way) for way in ways):
                read[at] = _other(week)

    present = set(read)
    for cell, week, as_read in zip(cells, weeks, read, strict=True):
        if week == as_read and week[1] in OTHER_YEAR and _is_astray(week, present):
            other = f"week {week[1]} of {_other(week)[0]}"
            if _other(week) not in present:
                raise cell.error(
                    f"may be {other}, which the file lacks, but the rows beside it do not show "
                    "that. If it is, correct its year; if not, give dates"
                )
            notes.append(f"{cell.text!r} may be part of {other}. If it is, make one row of them")
    return read


def _other(week: Week) -> Week:
    year, number = week
    return year + OTHER_YEAR[number], number


def _spans_new_year(week: Week) -> bool:
    """Whether it has days in two years, with weeks that begin on Monday or on Sunday."""
    year, number = week
    fourth = date(year, 1, 4)  # always in week 1
    for since_its_start in (fourth.weekday(), fourth.isoweekday() % 7):
        first = fourth + timedelta(weeks=number - 1, days=-since_its_start)
        if first.year != (first + timedelta(days=6)).year:
            return True
    return False


def _weeks_between(one: Week, other: Week) -> int:
    """Near enough to compare: every year counts as 53."""
    return 53 * (other[0] - one[0]) + other[1] - one[1]


def _directions(weeks: Sequence[Week]) -> list[int]:
    """+1 if most rows run oldest first, and −1 if newest first. A single row may do either."""
    steps = [_weeks_between(*pair) for pair in pairwise(weeks)]
    return [way for way in (1, -1) if sum(way * step > 0 for step in steps) >= 0.8 * len(steps)]


def _is_misplaced(week: Week, before: Week | None, after: Week | None, way: int) -> bool:
    def distances(candidate: Week) -> list[int]:
        """To the rows on either side. All are positive if it is in order there."""
        sides = [(before, candidate), (candidate, after)]
        return [way * _weeks_between(one, other) for one, other in sides if one and other]

    as_written, moved = distances(week), distances(_other(week))
    if not as_written or min(map(abs, as_written)) <= NEAR or min(moved) <= 0:
        return False
    return min(as_written) <= 0 or (min(moved) <= NEAR and _spans_new_year(_other(week)))


def _is_astray(week: Week, present: set[Week]) -> bool:
    """It is lost where it stands, and would fit in the other year: as after sorting by year."""
    other = _other(week)

    def has_neighbours(candidate: Week) -> bool:
        return any(0 < abs(_weeks_between(candidate, each)) <= NEAR for each in present)

    no_calendar_has_it = week[1] == 53 and has_iso_week_53(other[0])
    lost = no_calendar_has_it or not has_neighbours(week)
    return lost and _spans_new_year(other) and has_neighbours(other)
