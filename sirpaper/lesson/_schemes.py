"""The schemes that a notebook can run and a slider can show."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from sirpaper import bohner, nsfd, splitting, standard
from sirpaper.model import Model, Trajectory


class Scheme(NamedTuple):
    label: str
    iterate: Callable[[Model, float, int], Trajectory]
    step: Callable[..., Any]  # of SymPy's symbols for x, y, z, b·h and c·h


def _iterate_bohner(model: Model, h: float, steps: int) -> Trajectory:
    """Eq. (4) has steps of length 1, so it takes the step h through its rates."""
    return bohner.iterate(replace(model, b=model.b * h, c=model.c * h), steps)


def _splitting_step(x: Any, y: Any, z: Any, bh: Any, ch: Any) -> Any:
    from sympy.codegen.cfunctions import expm1  # here, since most notebooks need no SymPy

    return splitting._step(x, y, z, expm1(bh), expm1(ch / 2))


TABLE = {
    "nsfd": Scheme("NSFD", nsfd.iterate, nsfd._step),
    "euler": Scheme("Euler", standard.euler, standard._euler_step),
    "rk4": Scheme("RK4", standard.rk4, standard._rk4_step),
    "bohner": Scheme("eq. (4)", _iterate_bohner, bohner._step),
    "splitting": Scheme("splitting", splitting.iterate, _splitting_step),
}
SCHEMES = {name: scheme.label for name, scheme in TABLE.items()}
