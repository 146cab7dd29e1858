"""Computed prose and tables, in a form that nbval can compare."""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, SupportsFloat

from sirpaper._numerics import checks
from sirpaper.lesson.parameters import MAX_STEPS
from sirpaper.model import DataWarning, Model, State

MOST_WHOLE_DIGITS = 12  # more than any population has


def title(model: Model) -> str:
    """The rates and the start, for a title."""
    start = state(model.x0, model.y0, model.z0)
    return f"$b$ = {float(model.b):.6g}, $c$ = {float(model.c):.6g}, start {start}"


def number(value: float, digits: int) -> str:
    """A number for a sentence: 3000 and ∞, where a format would give 3e+03 and inf."""
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:.{max(digits, 6)}g}".replace("inf", "∞")


def people(value: SupportsFloat, digits: int = 6) -> str:
    """A share to these digits, or a head count to the last person: 0.4282 or 19,137."""
    whole_digits = len(f"{abs(float(value)):.0f}")
    if whole_digits <= MOST_WHOLE_DIGITS:
        digits = max(digits, whole_digits)
    return f"{float(value):,.{digits}g}"


def state(*groups: SupportsFloat | str, digits: int = 6) -> str:
    """(0.8, 0.2, 0), or (49,900; 100; 0) where commas would not tell the groups apart."""
    texts = [group if isinstance(group, str) else people(group, digits) for group in groups]
    separator = "; " if any("," in text for text in texts) else ", "
    return f"({separator.join(texts)})"


def escaped(model: Model, alpha: float, digits: int, sign: str = "") -> str:
    """Those never infected, after a sign such as "= ". Theorem 3 says whether there are any."""
    if alpha < checks.TINY and model.r0 < 1 and model.x0 > 0:
        return "just above 0"
    return sign + people(alpha, digits)


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown with computed numbers in it. Never give it a user's text: print that."""

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def late_peak(t_end: float, h: float, *peaks: State) -> Text | None:
    """A note if a figure that ends at t_end misses one of these peaks."""
    latest = max((float(peak.t) for peak in peaks if peak.t < math.inf), default=0)
    if latest <= t_end:
        return None
    enough = float(f"{1.5 * latest:.2g}")
    longer = f" and `h = {enough / 1e6:.2g}`" if enough / h > MAX_STEPS else ""
    return Text(
        f"The figure ends at t = {t_end:g}, but the infected peak as late as "
        f"t = {number(latest, 4)}. To see that, set `t_end = {enough:g}`{longer}."
    )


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
