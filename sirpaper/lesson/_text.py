"""Computed prose and tables, in a form that nbval can compare."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from sirpaper.model import DataWarning, Model


def describe(model: Model) -> str:
    """The rates and the start, for a title."""
    b, c, x0, y0, z0 = (f"{float(value):.6g}" for value in vars(model).values())
    return f"$b$ = {b}, $c$ = {c}, start ({x0}, {y0}, {z0})"


def number(value: float, digits: int) -> str:
    """A number for a sentence: 3000 and ∞, where a format would give 3e+03 and inf."""
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.{max(digits, 6)}g}".replace("inf", "∞")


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
