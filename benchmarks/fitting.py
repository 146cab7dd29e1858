"""The fit on the exact solution, against the same likelihood on an ODE solver."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks import coverage
from benchmarks.timing import Row, best_times
from sirpaper import outbreak
from sirpaper_outbreak._fitting import _likelihood, _wave


def rows() -> Iterator[Row]:
    scene, h = coverage.SCENES["city"], coverage.H
    room = 2 * scene.population  # a wave held at the population would fit the two curves unalike
    t, y = np.arange(100.0), coverage.counts(scene, "overdispersed", seed=0)[:100]

    def by_solver(log_beta: Any, log_gamma: Any, u0: Any, log_size: Any) -> Any:
        """Eq. (1) in logarithms, with all the models of a Jacobian in one system."""
        b, c = np.exp(log_beta[:, 0]), np.exp(log_gamma[:, 0])

        def slopes(_: float, logs: Any) -> Any:
            log_x, log_y = np.split(logs, 2)
            share = 1 / (1 + np.exp(log_x - log_y))
            return np.concatenate([-b * share, b * (1 - share) - c])

        log_x0 = log_size - np.logaddexp(0, u0)
        start = np.concatenate([log_x0, log_x0 + u0])[:, 0]
        solution = solve_ivp(slopes, (0, t[-1]), start, "DOP853", t, rtol=1e-8, atol=1e-8)
        return solution.y[len(b) :]

    # The rival is given our first guess, and is spared the intervals.
    guess = _wave.first_guess(t, y, h, room)
    bounds = _wave.bounds(h, t[-1], room)

    def theirs() -> Any:
        return _likelihood.maximise(by_solver, y, guess, bounds).point

    def ours() -> outbreak.Fit:
        return outbreak.fit(t, y, room, h=h)

    rates = np.array([ours().continuous.b, ours().continuous.c], float)
    np.testing.assert_allclose(np.exp(theirs()[:2]), rates, rtol=1e-3)
    our_time, their_time = best_times(ours, theirs, rounds=10)
    yield Row("a fit of 100 counts", our_time, "the same likelihood on solve_ivp", their_time)
