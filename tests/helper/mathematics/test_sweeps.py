import tracemalloc

import numpy as np
import pytest

from sirpaper import Model, continuous, nsfd, splitting

B, C = np.array([0, 0.1, 0.3, 9])[:, None], np.array([0, 0.1, 0.6, 4, 0.3])
CALLS = {
    "solve": lambda model: nsfd.solve(model, 0.5, 40),
    "limit": lambda model: nsfd.limit(model, 0.5),
    "peak": lambda model: nsfd.peak(model, 0.5),
    "splitting solve": lambda model: splitting.solve(model, 0.5, 40),
    "splitting limit": lambda model: splitting.limit(model, 0.5),
    "continuous solve": lambda model: continuous.solve(model, 20),
    "continuous limit": continuous.limit,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("start", [(0.8, 0.2), (0, 1), (1, 0)])
def test_a_sweep_equals_its_single_calls(call, start):
    sweep = call(Model(B, C, *start))
    for i, j in np.ndindex(4, 5):
        for part, value in vars(call(Model(B[i, 0], C[j], *start))).items():
            assert isinstance(value, float)
            assert getattr(sweep, part)[i, j] == pytest.approx(value, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("b", "n", "shape"),
    [
        (0.3, [[1, 2, 3], [4, 5, 6]], (2, 3)),
        (0.3, [], (0,)),
        (0.3, range(0), (0,)),
        (0.3, range(100, 0, -3), (34,)),
        (0.3, range(10**17, 10**17 + 100), (100,)),
        (B, range(100), (4, 100)),
        ([0.2, 0.3], [[1, 2], [3, 4]], (2, 2)),
    ],
)
def test_results_are_shaped_like_the_request(b, n, shape):
    path = nsfd.solve(Model(b, 0.6, 0.8, 0.2), 0.5, n)
    assert {part.shape for part in vars(path).values()} == {shape}
    np.testing.assert_array_equal(path.t, np.broadcast_to(np.array(n, float) * 0.5, shape))


def test_the_callers_steps_are_left_alone():
    n = np.arange(100.0)
    nsfd.solve(Model(0.3, 0.6, 0.8, 0.2), 0.5, n)
    np.testing.assert_array_equal(n, range(100))


@pytest.mark.parametrize("h", [0.05, 1])
def test_a_map_needs_memory_in_proportion_to_its_size(h):
    peaks = []
    for rows in (300, 3000):
        tracemalloc.start()
        nsfd.limit(Model(np.linspace(0.01, 1, 300), np.linspace(0.01, 1, rows)[:, None], 4, 1), h)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[0] < 200e6
    assert peaks[1] < 10.1 * peaks[0]
