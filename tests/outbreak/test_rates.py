"""`outbreak.rates`, `start` and `textbook`, against outbreaks whose truth is known."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from project import ROOT
from scipy.integrate import solve_ivp

from sirpaper import DataWarning, Model, continuous, outbreak

CASES = ROOT / "tests/cases"


def rates(file, time="date", infected="cases", c=0.2):
    counts = outbreak.read(CASES / file, time, infected, counting="new", c=c)
    return outbreak.rates(counts, population=1e7)


def settled(steps):
    assert np.sum(steps.t >= steps.warm_up) > 8
    return steps.ratio[steps.t >= steps.warm_up]


@pytest.mark.parametrize(
    ("file", "time"), [("new_year_52.csv", "year,week"), ("bare_weeks.csv", "year_week")]
)
def test_steady_growth_through_new_year(file, time):
    assert settled(rates(file, time)) == pytest.approx(1.1, abs=0.005)


def test_a_lockdown_shows_in_the_week_in_which_it_began():
    steps = rates("weekly_lockdown.csv", "week")
    at = steps.dates.index(date(2021, 4, 25))  # this step covers 26 April to 2 May
    assert steps.ratio[at - 3 : at] == pytest.approx(1.5, abs=0.005)
    assert steps.ratio[at:] == pytest.approx(0.6, abs=0.005)


@pytest.mark.parametrize(
    ("file", "time", "c", "within"),
    [("monthly_flat.csv", "month", 0.1, 0.005), ("month_names.csv", "year,month", 0.2, 0.03)],
)
def test_a_flat_monthly_series_is_flat(file, time, c, within):
    assert settled(rates(file, time, c=c)) == pytest.approx(1, abs=within)


def test_a_missing_week_is_refused():
    with pytest.raises(ValueError, match="since 2021-04-12, so rows seem to be missing"):
        rates("missing_week.csv")


@pytest.mark.parametrize(("name", "rows"), [("cumulative_cases", 20), ("cases", 81)])
def test_running_totals_are_known_by_their_name_or_their_shape(read, name, rows):
    lines = (CASES / "cumulative_cases.csv").read_text().splitlines()[1 : rows + 1]
    with pytest.raises(ValueError, match="look like running totals"):
        read("\n".join([f"date,{name}", *lines]), "date", name, counting="new", c=0.2)


@pytest.mark.parametrize(
    ("name", "cases"), [("total", [2, 9, 4]), ("cases", [1, 2, 4, 5, 9, 14, 15, 27, 40, 66, 90])]
)
def test_new_cases_may_be_called_total_or_rise_throughout(read, name, cases):
    text = f"date,{name}\n" + "".join(f"{day},{new}\n" for day, new in enumerate(cases))
    counts = read(text, "date", name, counting="new", c=0.2)
    assert counts.y[-1] + counts.z[-1] == pytest.approx(sum(cases))


@pytest.mark.parametrize("people", [1, 1e-7], ids=["head counts", "shares"])
def test_a_quiet_spell(read, people):
    rows = [line.split(",") for line in (CASES / "quiet_spell.csv").read_text().split()[1:]]
    text = "date,new\n" + "".join(f"{day},{int(new) * people}\n" for day, new in rows)
    counts = replace(read(text, "date", "new", counting="new", c=0.2), warm_up=None)
    with pytest.warns(DataWarning, match="nobody is active, in the step from 2021-08-23"):
        steps = outbreak.rates(counts, 1e7 * people)
    quiet = np.array([new == "0" for _, new in rows[1:]])
    assert quiet.sum() == 28 and not steps.ratio[quiet].any() and not steps.b[quiet].any()
    for values in (steps.b, steps.c, steps.ratio):
        assert np.flatnonzero(np.isnan(values)).tolist() == [33]
        assert np.nanmax(values) < 2


def test_what_gives_no_rates_is_refused():
    with pytest.raises(ValueError, match="nothing to take rates from"):
        rates("last_only.csv", "day")
    counts = outbreak.read(CASES / "removed_before.csv", "day", removed="rec")
    with pytest.raises(ValueError, match="reach 6,000, above the population of 5,000"):
        outbreak.rates(counts, 5000)


def test_the_removed_on_day_0_are_traced_back():
    def start(first):
        counts = outbreak.read(CASES / "removed_before.csv", "day", removed="rec", first=first)
        return outbreak.start(counts, y0=10)

    assert [start(first).z0 for first in (1, 3)] == pytest.approx([1000, 1000], abs=1)
    with pytest.raises(ValueError, match=r"too late to tell.*Add a row for t = 0"):
        start(20)


@pytest.mark.parametrize("first", [7, 14])
def test_a_late_first_row_invents_no_removed(first):
    path = continuous.solve(Model(0.6, 0.2, 999, 1), range(first, 99, 7))
    assert outbreak.start(outbreak.Counts(path.t, path.y, path.z, None), y0=1).z0 == 0


def test_cases_with_no_removals_have_an_infinite_ratio(read):
    counts = read("date,active,gone\n1,2,0\n2,5,0\n3,9,4\n", removed="gone")
    assert outbreak.rates(counts, 100).ratio[0] == np.inf


def test_the_textbook_fit_finds_the_rates_of_a_textbook_outbreak():
    def slopes(_, state):
        infections = 0.6 * state[0] * state[1] / 1000
        return [-infections, infections - 0.2 * state[1]]

    t = np.arange(60)
    x, y = solve_ivp(slopes, (0, 2000), [895, 5], t_eval=[*t, 2000], rtol=1e-10, atol=1e-10).y
    rival = outbreak.textbook(outbreak.fit(t, y[:-1], 1000, y0=5, z0=100), t, y[:-1])
    assert (rival.model.b, rival.model.c, rival.final_size) == pytest.approx(
        (0.6, 0.2, 900 - x[-1])
    )
    with pytest.raises(ValueError, match="give the fit its y0"):
        outbreak.textbook(outbreak.fit(t, y[:-1], 1000), t, y[:-1])
