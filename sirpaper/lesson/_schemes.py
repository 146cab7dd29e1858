"""The schemes that a notebook can run and a slider can show."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from sirpaper import bohner, nsfd, splitting, standard
from sirpaper._numerics import stepping
from sirpaper.model import Model, Trajectory

ROUNDING = 1e-12  # a difference this small, against its terms, is taken for 0


class Scheme(NamedTuple):
    label: str
    iterate: Callable[[Model, float, int], Trajectory]
    step: Callable[..., Any]  # of SymPy's symbols for x, y, z, b·h and c·h
    subtracts: bool = False


def _subtracting(label: str, step: Callable[..., Any]) -> Scheme:
    """A scheme that can go negative. Rounding must not pass for that, here or in explorer.js."""

    def without_rounding(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> stepping.Point:
        new_x, new_y, new_z = step(x, y, z, bh, ch)
        if abs(new_x) + abs(new_y) > (abs(x) + abs(y)) / ROUNDING:
            raise ZeroDivisionError  # as a rule, it has divided by what rounding left of a 0
        return _zero_if_cancelled(new_x, x), _zero_if_cancelled(new_y, y), new_z

    return Scheme(label, partial(stepping.march, without_rounding), step, subtracts=True)


def _zero_if_cancelled(new: Any, old: Any) -> Any:
    return 0 if abs(new) < ROUNDING * abs(old) else new


def _splitting_step(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> Any:
    from sympy.codegen.cfunctions import expm1  # here, since most notebooks need no SymPy

    return splitting._step(x, y, z, expm1(bh), expm1(ch / 2))


TABLE = {
    "nsfd": Scheme("NSFD", nsfd.iterate, nsfd._step),
    "euler": _subtracting("Euler", standard._euler_step),
    "rk4": _subtracting("RK4", standard._rk4_step),
    "bohner": _subtracting("eq. (4)", bohner._step),  # it takes the step h through its rates
    "splitting": Scheme("splitting", splitting.iterate, _splitting_step),
}
SCHEMES = {name: scheme.label for name, scheme in TABLE.items()}
