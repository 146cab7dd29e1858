"""Inputs that break other SIR codes. Any warning fails a test."""

import numpy as np
import pytest

from sirpaper import Model, bohner, continuous, nsfd, varying

STEPS = 20_000
CASES = {  # the model and its limit; None where the iteration must show it
    "nobody recovers": (Model(0.3, 0, 0.8, 0.2, 0.5), (0, 1, 0.5)),
    "nobody recovers, nobody removed": (Model(0.3, 0, 0.8, 0.2), (0, 1, 0)),
    "nobody infects": (Model(0, 0.1, 0.8, 0.2), (0.8, 0, 0.2)),
    "nothing happens": (Model(0, 0, 0.8, 0.2), (0.8, 0.2, 0)),
    "nobody infected": (Model(0.3, 0.1, 1, 0), (1, 0, 0)),
    "nobody susceptible": (Model(0.3, 0.1, 0, 1), (0, 0, 1)),
    "nobody susceptible, R0 below 1": (Model(0.1, 0.3, 0, 1), (0, 0, 1)),
    "nobody susceptible or recovering": (Model(0.3, 0, 0, 1), (0, 1, 0)),
    "only the removed": (Model(0.3, 0.1, 0, 0, 5), (0, 0, 5)),
    "nearly everyone infected": (Model(0.3, 0.6, 1e-12, 1), None),
    "all but a speck infected": (Model(0.3, 0.6, 1e-300, 1e10), None),
    "one in a billion": (Model(0.3, 0.1, 1e9 - 1, 1), (0, 0, 1e9)),
    "a speck infected": (Model(0.3, 0.1, 1e10, 1e-280), (0, 0, 1e10)),
    "b in the hundreds": (Model(500, 0.1, 999, 1), (0, 0, 1000)),
    "c in the hundreds": (Model(0.3, 500, 999, 1), None),
    "both in the hundreds": (Model(500, 500, 999, 1), (0, 0, 1000)),
    "long after underflow": (Model(3, 2, 0.8, 0.2), (0, 0, 1)),
}


def parts(result):
    return np.array([result.x, result.y, result.z])


@pytest.mark.parametrize(("model", "limit"), CASES.values(), ids=CASES)
def test_finite_non_negative_and_conserved(model, limit):
    with np.errstate(all="raise"):
        stepped = nsfd.iterate(model, 1, STEPS)
        solutions = [
            nsfd.solve(model, 1, range(STEPS + 1)),
            nsfd.solve(model, 1, np.arange(STEPS + 1)[None]),  # not the path for a run of steps
            varying.solve([model.b] * STEPS, model.c, 1, model.x0, model.y0, model.z0),
        ]
        end, peak = nsfd.limit(model, 1), nsfd.peak(model, 1)
        smooth = [continuous.solve(model, range(STEPS + 1)), continuous.limit(model)]

    for result in (stepped, *solutions, end, peak, *smooth):
        assert np.isfinite(parts(result)).all()
        assert (parts(result) >= 0).all()
        np.testing.assert_allclose(parts(result).sum(axis=0), model.population, rtol=1e-12)
    for solution in solutions:
        np.testing.assert_allclose(parts(solution).squeeze(), parts(stepped), 1e-9, 1e-305)
    np.testing.assert_allclose(parts(end), parts(stepped)[:, -1], 1e-11, 1e-305)
    np.testing.assert_allclose(parts(smooth[1]), parts(smooth[0])[:, -1], 1e-11, 1e-305)
    np.testing.assert_allclose(peak.y, stepped.y.max(), rtol=1e-11)
    if limit:
        np.testing.assert_allclose(parts(end), limit, rtol=1e-15)


def test_a_ratio_beyond_the_doubles_still_gives_an_epidemic():
    model = Model(0.3, 0.1, 1e10, 1e-300)
    path = nsfd.solve(model, 1, range(STEPS + 1))
    assert (parts(path) >= 0).all()
    np.testing.assert_allclose(path.y, nsfd.iterate(model, 1, STEPS).y, 1e-9, 1e-305)


def test_the_peak_of_an_endless_rise_is_the_limit():
    assert nsfd.peak(Model(0.3, 0, 0.8, 0.2), 1).t == np.inf


def test_integers_alone_do_not_ask_for_fractions():
    model = Model(2, 1, 990, 10)
    assert (
        nsfd.iterate(model, 1, 5).x.dtype == bohner.iterate(Model(1, 1, 9, 1), 5).x.dtype == float
    )
