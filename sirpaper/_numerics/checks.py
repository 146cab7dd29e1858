"""Checks on input. Every refusal names the argument and its value."""

import math
import reprlib
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Number = float | Fraction

MAX_STATES = 20_000_000  # 640 MB of t, x, y and z
MAX_VALUE = 1e100  # so that no product of two or three inputs overflows
TINY = 1e-300  # not far below it, floating point loses its digits, and then gives 0
MAX_RATE_STEP = 1e20
MAX_EXPONENT = math.log(MAX_RATE_STEP)


def number(name: str, value: object, *, positive: bool = False) -> Number:
    """One finite, non-negative number. Integers and fractions stay exact."""
    if isinstance(value, float) and 0 < value <= MAX_VALUE:  # the usual case, kept quick
        return float(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, got {reprlib.repr(value)}")
    checked: Any = value
    if not isinstance(value, Fraction):
        checked = int(value) if isinstance(value, Integral) else float(value)
    if not checked < math.inf:
        raise ValueError(f"{name} must be finite, got {value}")
    if checked < 0 or (positive and checked == 0):
        raise ValueError(f"{name} must be {'above 0' if positive else '0 or more'}, got {value}")
    if checked > MAX_VALUE:
        raise ValueError(f"{name} must be at most {MAX_VALUE:g}, got {reprlib.repr(value)}")
    result: Number = abs(checked)  # -0.0 would turn 1/0 into -inf
    return result


def array(name: str, values: object, *, positive: bool = False) -> Array:
    """A number or an array of them, as new floats, each checked like `number`."""
    if isinstance(values, range):  # NumPy would walk through it, however long it is
        fits_in_memory(**{name: (max(0, -((values.start - values.stop) // values.step)),)})
        if max(abs(values.start), abs(values.stop), abs(values.step)) < 2**53:
            values = np.arange(values.start, values.stop, values.step)
    try:
        given = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be rectangular, got {reprlib.repr(values)}") from None
    if given.size > MAX_STATES:
        fits_in_memory(**{name: given.shape})
    if given.dtype.kind not in "iuf":
        each = [float(number(name, value, positive=positive)) for value in given.ravel().tolist()]
        return np.reshape(each, given.shape)
    if given.size:
        number(name, float(given.min()), positive=positive)
        number(name, float(given.max()))
    floats = np.empty(given.shape)
    np.abs(given, out=floats)  # as in `number`, no -0.0
    return floats


def number_or_array(name: str, value: object, *, positive: bool = False) -> Number | Array:
    """One number, kept as `number` keeps it, or an array for a sweep, which cannot be changed."""
    several = isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0
    if not several:
        return number(name, value, positive=positive)
    values = array(name, value, positive=positive)
    values.flags.writeable = False
    return values


def shape(rate: Number | Array) -> tuple[int, ...]:
    return rate.shape if isinstance(rate, np.ndarray) else ()


def whole_numbers(name: str, values: object) -> Array:
    """Step numbers, as floats: 1e12 is one, 2.5 is not."""
    floats = array(name, values)
    if not isinstance(values, range | int):
        fractional = floats[floats != np.floor(floats)]
        if fractional.size:
            raise ValueError(f"{name} must be a whole number of steps, got {fractional[0]}")
    return floats


def step_size(h: object, least: float = 0, most: float = MAX_RATE_STEP, **rates: Any) -> Number:
    """The step h, such that each positive rate·h lies between `least` and `most`."""
    step = number("h", h, positive=True)
    rates_per_step("h", step, least, most, **rates)
    return step


def rates_per_step(step_name: str, step: Any, least: float, most: float, **rates: Any) -> None:
    """Refuse a positive rate·step outside `least` to `most`. Either factor may be an array."""
    for name, rate in rates.items():
        if isinstance(rate, int | float) and isinstance(step, int | float):  # kept quick
            largest = per_step = rate * step
        else:
            per_step = np.asarray(rate, float) * np.asarray(step, float)
            largest = np.max(per_step, initial=0)
        what = f"{name}·{step_name}"
        if largest > most:
            raise ValueError(f"{what} must be at most {most:.4g}, got {largest:g}: shorten h")
        if least and np.any((rate > 0) & (per_step < least)):
            raise ValueError(f"{what} must be 0 or at least {least:g}: take a longer step")


def fits_in_memory(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that these arguments broadcast to, checked before anything is allocated."""
    arrays = {name: shape for name, shape in shapes.items() if shape}
    distinct = set(arrays.values())
    try:
        shape = np.broadcast_shapes(*distinct) if len(distinct) > 1 else max(distinct, default=())
    except ValueError:
        listed = ", ".join(f"{name} has shape {shape}" for name, shape in arrays.items())
        raise ValueError(f"the arguments do not broadcast together: {listed}") from None
    if math.prod(shape) > MAX_STATES:
        raise ValueError(
            f"{' by '.join(arrays)} asks for {math.prod(shape):,} states; "
            f"the limit is {MAX_STATES:,} a call"
        )
    return shape
