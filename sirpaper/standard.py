"""Two textbook integrators applied to eq. (1), to hold the NSFD scheme against."""

from typing import Any

from sirpaper import _stepping
from sirpaper._checks import Number
from sirpaper.model import Model, Trajectory

__all__ = ["euler", "rk4"]


def euler(model: Model, h: Number, steps: int) -> Trajectory:
    """Euler's method: the states 0 to `steps`, negative values and all."""
    return _stepping.march(_euler_step, model, h, steps)


def rk4(model: Model, h: Number, steps: int) -> Trajectory:
    """The classical Runge–Kutta method: the states 0 to `steps`, negative values and all."""
    return _stepping.march(_rk4_step, model, h, steps)


def _change(x: Any, y: Any, bh: Any, ch: Any) -> tuple[Any, Any]:
    """h·x′ and h·y′, from eq. (1)."""
    infections = bh * x * (y / (x + y)) if y else 0 * x
    return -infections, infections - ch * y


def _euler_step(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> _stepping.Point:
    dx, dy = _change(x, y, bh, ch)
    return x + dx, y + dy, z + ch * y


def _rk4_step(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> _stepping.Point:
    dx1, dy1 = _change(x, y, bh, ch)
    dx2, dy2 = _change(x + dx1 / 2, y + dy1 / 2, bh, ch)
    dx3, dy3 = _change(x + dx2 / 2, y + dy2 / 2, bh, ch)
    dx4, dy4 = _change(x + dx3, y + dy3, bh, ch)
    dx, dy = (dx1 + 2 * dx2 + 2 * dx3 + dx4) / 6, (dy1 + 2 * dy2 + 2 * dy3 + dy4) / 6
    return x + dx, y + dy, z + ch * (y + (dy1 + dy2 + dy3) / 6)
