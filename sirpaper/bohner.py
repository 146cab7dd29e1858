"""The earlier discrete model of Bohner, Streipert and Torres: eq. (4)."""

from sirpaper._numerics import stepping
from sirpaper._numerics.checks import Number
from sirpaper.model import Model, Trajectory

__all__ = ["iterate"]


def iterate(model: Model, steps: int) -> Trajectory:
    """Eq. (4), whose step is one unit of time. Any negative values are kept.

    Parameters
    ----------
    model : Model
        Single rates, and the start.
    steps : int
        How many steps to take.

    Returns
    -------
    Trajectory
        The states at t = 0 to `steps`, negative values and all. They are exact if some input is a
        Fraction and none is a float.

    Examples
    --------
    >>> iterate(Model(b=1.5, c=0.1, x0=0.6, y0=0.4), steps=1).x
    array([ 0.6, -1.2])
    """
    return stepping.march(_step, model, 1, steps)


def _step(x: Number, y: Number, z: Number, b: Number, c: Number) -> stepping.Point:
    # sliders/script.py also runs this on SymPy's symbols, to write the report's JavaScript. So use
    # only arithmetic. `if y` is always true for a symbol, and explorer.js has a guard of its own.
    # The second line of (4) is linear in y(t + 1). Nothing keeps its coefficient positive.
    force = b * (x / (x + y)) if y else 0
    y = y / (1 + c - force)
    return x - force * y, y, z + c * y
