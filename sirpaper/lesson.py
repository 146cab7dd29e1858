"""What every notebook needs around its mathematics: its parameters in, computed prose out."""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from IPython.core.getipython import get_ipython

from sirpaper import _parameters, bohner, nsfd, standard
from sirpaper._stepping import UndefinedStep
from sirpaper.model import DataWarning, Model, Trajectory

MAX_DRAWN_STEPS = 20_000
SCHEMES = _parameters.SCHEMES


class Parameters:
    """A notebook's parameters, checked, with text such as "1/3" read as a number."""

    def __init__(self, **given: Any) -> None:
        shell = get_ipython()
        for source in shell.user_ns["In"] if shell else ():
            if source.startswith("# Parameters\n"):  # the cell that papermill injects
                names = [line.partition(" =")[0] for line in source.strip().splitlines()[1:]]
                _parameters.refuse_unknown(filter(str.isidentifier, names), given)
                if not given.get("data"):
                    _parameters.refuse_columns_without_file(names)
        self._values = _parameters.read(given)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(name)
        return _parameters.without_fractions(self._values[name], float)

    def exact(self, name: str) -> Fraction:
        """The parameter as it was written: 0.1 is 1/10."""
        return Fraction(str(self._values[name]))

    def model(self, *, exact: bool = False) -> Model:
        """The model that b, c, x0, y0 and z0 describe, in floats or in fractions."""
        values = map(self.exact, ("b", "c", *_parameters.START))
        return Model(*(values if exact else map(float, values)))

    def assume_positive(self) -> None:
        """Refuse values outside assumption (6), for a notebook whose theorems need it."""
        for name in ("b", "c", "x0", "y0"):
            if self._values[name] == 0:
                raise ValueError(f"{name} must be above 0 here, as the paper assumes in (6); got 0")


def last_step(h: float, t_end: float) -> int:
    """The first step at or after t_end."""
    return max(1, math.ceil(t_end / h * (1 - 1e-12)))


def drawn_steps(h: float, t_end: float) -> Any:
    """Every step up to t_end, or as many as a figure can use, evenly spread."""
    last = last_step(h, t_end)
    return np.linspace(0, last, min(last, MAX_DRAWN_STEPS) + 1).round().astype(int)


def run_scheme(name: str, model: Model, h: float, t_end: float) -> Trajectory:
    """The drawn steps of one of SCHEMES. If a step is undefined, the path ends before it."""
    n = drawn_steps(h, t_end)
    try:
        if name == "bohner":
            path = bohner.iterate(replace(model, b=model.b * h, c=model.c * h), n[-1])
        else:
            iterate = {"nsfd": nsfd.iterate, "euler": standard.euler, "rk4": standard.rk4}[name]
            path = iterate(model, h, n[-1])
    except UndefinedStep as error:
        path, n = error.before, n[n < len(error.before.t)]
    # A scheme that has blown up leaves a gap in the figure.
    x, y, z = (np.where(abs(v[n]) < 1e150, v[n], np.nan) for v in (path.x, path.y, path.z))
    return Trajectory(n * h, x, y, z)


def describe(model: Model) -> str:
    """The rates and the start, for a title."""
    b, c, x0, y0, z0 = (f"{float(value):.6g}" for value in vars(model).values())
    return f"b = {b}, c = {c}, start ({x0}, {y0}, {z0})"


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown with computed numbers in it. Never give it a user's text: print that."""

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 6) -> Text:
    """A table with floats at fixed digits, so that nbval can compare it."""

    def line(cells: Sequence[Any]) -> str:
        shown = (f"{cell + 0:.{digits}g}" if isinstance(cell, float) else cell for cell in cells)
        return f"| {' | '.join(map(str, shown))} |"

    return Text("\n".join(map(line, [header, ["---"] * len(header), *rows])))


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Print warnings about the data as plain notes, without the path of the code that warned."""
    show = warnings.showwarning

    def note(message: Warning | str, category: type[Warning], *args: Any, **kwargs: Any) -> None:
        if category is DataWarning:
            print(f"Warning: {message}.")
        else:
            show(message, category, *args, **kwargs)

    with warnings.catch_warnings():
        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = note
        yield
