"""The week of New Year. Agencies often give it the calendar year: 2021,51 / 2022,52 / 2022,1."""

from bisect import bisect
from calendar import WEDNESDAY
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

Week = tuple[int, int]  # a year, and a week's number

OTHER_YEAR = {52: -1, 53: -1, 1: +1}  # the year that such a week may belong to instead
NEAR = 4  # weeks


def _has_iso_week_53(year: int) -> bool:
    return date(year, 12, 28).isocalendar().week == 53


def _has_american_week_53(year: int) -> bool:
    return WEDNESDAY in (date(year, 1, 1).weekday(), date(year, 12, 31).weekday())


def in_their_years(weeks: Sequence[Week]) -> list[Week]:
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
    return read


def judged(weeks: Sequence[Week]) -> tuple[set[int], dict[Week, str]]:
    """The years with a week 53 in the calendar that fits best, and the weeks that do not fit."""
    present, years = set(weeks), range(min(weeks)[0], max(weeks)[0] + 1)
    iso = {year for year in years if _has_iso_week_53(year)}
    american = {year for year in years if _has_american_week_53(year)}
    long_in_file = {year for year, number in present if number == 53}
    long_years = max(iso, american, key=lambda calendar: len(calendar & long_in_file))

    faults = {}
    for year in long_in_file - long_years:
        faults[year, 53] = (
            "fits neither the ISO calendar nor the American one, beside the file's other weeks. "
            "If it is part of a week, add it to the other part. If not, give dates"
        )
    if long_in_file == american - {years[-1]}:  # so it may be American, though it shows no sign
        for year in long_years - american:
            faults[year + 1, 1] = (
                f"follows week 52, but only American weeks give {year} no week 53. For those, "
                "give dates. For ISO weeks, add the row of week 53"
            )
    for week in present:
        if week[1] in OTHER_YEAR and _is_astray(week, present):
            other = f"week {week[1]} of {_other(week)[0]}"
            faults[week] = (
                f"may be {other}, but the rows beside it do not show that. If it is, "
                "correct its year, or add it to that week's row. If not, give dates"
            )
            faults[_other(week)] = (
                f"may be only part of {other}, since the file has week {week[1]} of {week[0]} far "
                "from its other weeks. If so, add the two up. If not, give dates"
            )
    return long_years, faults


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

    no_calendar_has_it = week[1] == 53 and _has_iso_week_53(other[0])
    lost = no_calendar_has_it or not has_neighbours(week)
    return lost and _spans_new_year(other) and has_neighbours(other)
