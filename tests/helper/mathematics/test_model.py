import dataclasses
import math
from fractions import Fraction

import numpy as np
import pytest

from sirpaper import Model, bohner, continuous, nsfd

VALID = {"b": 0.3, "c": 0.6, "x0": 0.8, "y0": 0.2, "z0": 0}
MODEL = Model(**VALID)


@pytest.mark.parametrize("name", VALID)
@pytest.mark.parametrize("value", [-1, math.nan, math.inf, -math.inf])
def test_a_bad_value_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must .*{value}"):
        Model(**VALID | {name: value})


@pytest.mark.parametrize("name", VALID)
@pytest.mark.parametrize("value", ["0.3", None, True, 1j, ["0.3"]])
def test_a_wrong_type_is_named(name, value):
    with pytest.raises(TypeError, match=f"^{name} must be a number"):
        Model(**VALID | {name: value})


def test_an_empty_population_is_refused():
    with pytest.raises(ValueError, match="empty"):
        Model(0.3, 0.1, 0, 0)


def test_a_model_cannot_change():
    rates = np.array([0.1, 0.2])
    sweep = Model(rates, 0.1, 1, 1)
    rates[0] = -1
    assert sweep == Model([0.1, 0.2], 0.1, 1, 1) != MODEL
    assert len({MODEL, Model(**VALID), sweep}) == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        MODEL.b = 1
    with pytest.raises(ValueError, match="read-only"):
        sweep.b[0] = -1


def test_r0_and_population():
    assert Model(Fraction(1, 3), 2, 3, 4, 5).r0 == Fraction(1, 6)
    assert Model(1, 2, 3, 4, 5).population == 12
    assert Model(1, -0.0, 1, 1).r0 == math.inf
    assert Model([0, 0, 1, 1], [0, 1, 0, 2], 1, 1).r0.tolist() == [0, 0, math.inf, 0.5]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nsfd.solve(MODEL, 0.05, -1), "n must be 0 or more, got -1"),
        (lambda: nsfd.solve(MODEL, 0.05, range(3, -2, -1)), "n must be 0 or more, got -1"),
        (lambda: nsfd.solve(MODEL, 0.05, [1, 2.5]), "n must be a whole number of steps, got 2.5"),
        (lambda: nsfd.solve(MODEL, 0.05, math.inf), "n must be finite"),
        (lambda: nsfd.solve(MODEL, 0.05, range(10**30)), "limit is 20,000,000"),
        (lambda: nsfd.solve(MODEL, 0.05, np.broadcast_to(1, 10**12)), "limit is 20,000,000"),
        (lambda: nsfd.solve(Model([1, 2], 1, 1, 1), 1, [1, 2, 3]), "do not broadcast"),
        (lambda: nsfd.solve(Model(np.ones((10**4, 1)), 1, 1, 1), 1, range(10**4)), "b by n asks"),
        (lambda: nsfd.iterate(MODEL, 0.05, 10**12), "steps asks for .* limit is 20,000,000"),
        (lambda: nsfd.iterate(MODEL, 0.05, 1.5), "steps must be a whole number"),
        (lambda: nsfd.limit(MODEL, 0), "h must be above 0"),
        (lambda: nsfd.peak(MODEL, 1e30), "b·h must be at most"),
        (lambda: continuous.solve(MODEL, [0, -1]), "t must be 0 or more"),
        (lambda: bohner.iterate(Model(2, 0, 1, 1), 3), "step 1 is undefined"),
    ],
)
def test_a_bad_request_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_single_result_prints_plainly_and_is_still_numpys():
    for result in (nsfd.limit(MODEL, 1), nsfd.peak(MODEL, 1), continuous.solve(MODEL, 2)):
        assert "np." not in repr(result) + repr([result.x, Model(1, 0, 1, 1).r0])
        assert (result.x.shape, result.x.item()) == ((), float(result.x))
