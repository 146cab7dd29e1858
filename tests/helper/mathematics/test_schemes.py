from fractions import Fraction as F

import numpy as np
import pytest

from sirpaper import Model, bohner, continuous, lesson, nsfd, splitting, standard


def test_eq4_holds_exactly_along_the_counterexample():
    b, c = F(3, 2), F(1, 10)
    path = bohner.iterate(Model(b, c, F(3, 5), F(2, 5)), 8)
    x, y, z = path.x, path.y, path.z
    infections = b * x[:-1] * y[1:] / (x + y)[:-1]
    assert (x[1], y[1], z[1]) == (F(-6, 5), 2, F(1, 5))
    assert list(np.diff(x)) == list(-infections)
    assert list(np.diff(y)) == list(infections - c * y[1:])
    assert list(np.diff(z)) == list(c * y[1:])


def test_fractions_stay_fractions_when_nobody_is_infected():
    model = Model(F(3, 2), 1, 1, 0)
    for path in (bohner.iterate(model, 2), nsfd.iterate(model, 1, 2), standard.rk4(model, 1, 2)):
        assert {type(value) for part in vars(path).values() for value in part} == {F}


@pytest.mark.parametrize("scheme", [standard.rk4, standard.euler, nsfd.iterate])
def test_fractions_that_explode_are_refused(scheme):
    with pytest.raises(ValueError, match="too many for exact fractions"):
        scheme(Model(F(3, 10), F(1, 10), F(4, 5), F(1, 5)), F(1, 20), 2000)


@pytest.mark.parametrize(
    ("scheme", "order"),
    [(standard.euler, 1), (standard.rk4, 4), (nsfd.iterate, 1), (splitting.iterate, 2)],
)
def test_order_of_convergence(scheme, order):
    model, errors = Model(0.3, 0.1, 0.8, 0.2), []
    for steps in (200, 400):
        path = scheme(model, 20 / steps, steps)
        exact = continuous.solve(model, path.t)
        errors.append([np.abs(getattr(path, p) - getattr(exact, p)).max() for p in "xyz"])
    np.testing.assert_allclose(np.log2(np.divide(*errors)), order, atol=0.1)


@pytest.mark.parametrize(
    ("name", "model", "h", "t_end"),
    [
        ("rk4", Model(1.97, 0.06, 0.21, 0.79), 13.5, 60),  # it blows up in its first step
        ("bohner", Model(2.5, 0.5, 0.6, 0.4), 1, 8),  # it divides by zero
        ("splitting", Model(0.3, 0.1, 0.8, 0.2), 200, 400),  # its step is too long
        ("euler", Model(0.3, 2, 0.8, 0.2), 15, 3000),  # it overflows
    ],
)
def test_a_scheme_that_does_not_get_there_has_an_infinite_error(name, model, h, t_end):
    assert lesson.largest_error(name, model, h, t_end) == np.inf


def test_one_that_underflows_after_the_epidemic_has_not_blown_up():
    assert 0 < lesson.largest_error("rk4", Model(1.69, 1.63, 0.99, 0.01), 2, 6000) < 1e-5
