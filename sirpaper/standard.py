"""Two textbook integrators applied to eq. (1), to hold the NSFD scheme against."""

from sirpaper._numerics import stepping
from sirpaper._numerics.checks import Number
from sirpaper.model import Model, Trajectory

__all__ = ["euler", "rk4"]


def euler(model: Model, h: Number, steps: int) -> Trajectory:
    """Euler's method on eq. (1), with any negative values kept.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    h : float or Fraction
        The length of a step.
    steps : int
        How many steps to take.

    Returns
    -------
    Trajectory
        The states 0 to `steps`, negative values and all. They are exact if some input is a
        Fraction and none is a float.

    Examples
    --------
    >>> euler(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=6, steps=3).x.round(3)
    array([ 0.8  ,  0.512,  0.127, -0.058])
    """
    return stepping.march(_euler_step, model, h, steps)


def rk4(model: Model, h: Number, steps: int) -> Trajectory:
    """The classical Runge–Kutta method on eq. (1), with any negative values kept.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    h : float or Fraction
        The length of a step.
    steps : int
        How many steps to take.

    Returns
    -------
    Trajectory
        The states 0 to `steps`, negative values and all. They are exact if some input is a
        Fraction and none is a float.

    Examples
    --------
    >>> rk4(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=6, steps=3).x.round(3)
    array([0.8  , 0.452, 0.155, 0.041])
    """
    return stepping.march(_rk4_step, model, h, steps)


# sliders/script.py also runs `_euler_step` and `_rk4_step` on SymPy's symbols, to write the
# report's JavaScript. So use only arithmetic there and here. `if y` is always true for a symbol.
def _change(x: Number, y: Number, bh: Number, ch: Number) -> tuple[Number, Number]:
    """h·x′ and h·y′, from eq. (1)."""
    infections = bh * x * (y / (x + y)) if y else 0 * x
    return -infections, infections - ch * y


def _euler_step(x: Number, y: Number, z: Number, bh: Number, ch: Number) -> stepping.Point:
    dx, dy = _change(x, y, bh, ch)
    return x + dx, y + dy, z + ch * y


def _rk4_step(x: Number, y: Number, z: Number, bh: Number, ch: Number) -> stepping.Point:
    dx1, dy1 = _change(x, y, bh, ch)
    dx2, dy2 = _change(x + dx1 / 2, y + dy1 / 2, bh, ch)
    dx3, dy3 = _change(x + dx2 / 2, y + dy2 / 2, bh, ch)
    dx4, dy4 = _change(x + dx3, y + dy3, bh, ch)
    dx, dy = (dx1 + 2 * dx2 + 2 * dx3 + dx4) / 6, (dy1 + 2 * dy2 + 2 * dy3 + dy4) / 6
    return x + dx, y + dy, z + ch * (y + (dy1 + dy2 + dy3) / 6)
