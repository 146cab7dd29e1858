"""The earlier discrete model of Bohner, Streipert and Torres: eq. (4)."""

from typing import Any

from sirpaper import _stepping
from sirpaper.model import Model, Trajectory

__all__ = ["iterate"]


def iterate(model: Model, steps: int) -> Trajectory:
    """Eq. (4) at t = 0 to `steps`, negative values and all. Exact when given Fractions."""
    return _stepping.march(_step, model, 1, steps)


def _step(x: Any, y: Any, z: Any, b: Any, c: Any) -> _stepping.Point:
    # The second line of (4) is linear in y(t + 1). Nothing keeps its coefficient positive.
    force = b * (x / (x + y)) if y else 0
    y = y / (1 + c - force)
    return x - force * y, y, z + c * y
