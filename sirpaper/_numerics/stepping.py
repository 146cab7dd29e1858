"""The loop that every step-by-step scheme shares."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain

import numpy as np

from sirpaper._numerics import checks
from sirpaper._numerics.checks import Number
from sirpaper.model import Model, Trajectory

Point = tuple[Number, Number, Number]
Step = Callable[[Number, Number, Number, Number, Number], Point]  # of x, y, z, b·h and c·h

MAX_FRACTION_BITS = 250_000  # denominators lengthen as the square of the step number


class UndefinedStep(ValueError):
    """The scheme divides by zero. `before` holds the states up to there."""

    before: Trajectory


def march(step: Step, model: Model, h: object, steps: object) -> Trajectory:
    """Apply `step` again and again: exactly, if there is a Fraction and no float."""
    if checks.shape(model.b) or checks.shape(model.c):
        raise TypeError("b and c must be single numbers to iterate; solve takes arrays")
    given = [*vars(model).values(), checks.step_size(h, b=model.b, c=model.c)]
    count = int(checks.whole_numbers("steps", checks.number("steps", steps)))
    checks.fits_in_memory(steps=(count + 1,))
    kinds = {type(value) for value in given}
    exact = Fraction in kinds and float not in kinds
    b, c, x0, y0, z0, size = (Fraction(value) if exact else float(value) for value in given)

    def points() -> Iterator[Point]:
        x, y, z, bh, ch = x0, y0, z0, b * size, c * size
        bits = 64
        yield x, y, z
        for n in range(1, count + 1):
            try:
                x, y, z = step(x, y, z, bh, ch)
            except ZeroDivisionError:
                error = UndefinedStep(
                    f"step {n} is undefined: with b = {model.b} and c = {model.c} "
                    "the scheme divides by zero"
                )
                error.before = march(step, model, h, n - 1)
                raise error from None
            if exact and n < count:
                # Their growth only speeds up, so both of these underestimate what is to come.
                before, bits = bits, max(64, Fraction(y).denominator.bit_length())
                if max(bits + (bits - before) * (count - n), bits**2 / before) > MAX_FRACTION_BITS:
                    raise ValueError(
                        f"steps = {count} is too many for exact fractions, which would pass "
                        f"{MAX_FRACTION_BITS:,} bits. Use floats or fewer steps"
                    )
            yield x, y, z

    dtype = object if exact else float
    table = np.fromiter(chain.from_iterable(points()), dtype, 3 * (count + 1))
    return Trajectory(np.arange(count + 1, dtype=dtype) * size, *table.reshape(-1, 3).T)
