"""Computed prose and tables, in a form that nbval can compare."""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, SupportsFloat

from sirpaper._numerics import checks, logs
from sirpaper.lesson._paths import last_step
from sirpaper.lesson.parameters import MAX_STEPS
from sirpaper.model import DataWarning, Model, State

MOST_DIGITS = 12  # more than any population has, and fewer than rounding can spoil
SMALLEST_SHARE = 1e-10  # one person in ten billion. Anything smaller keeps its power of ten.


def title(model: Model) -> str:
    """The rates and the start, for a title."""
    start = state(model.x0, model.y0, model.z0)
    return f"$b$ = {float(model.b):.6g}, $c$ = {float(model.c):.6g}, start {start}"


def number(value: float, digits: int) -> str:
    """A number for a sentence: 3000 and ∞, where a format would give 3e+03 and inf."""
    rounded = float(f"{value:.{digits}g}")
    return _written_out(rounded, f".{max(digits, 6)}g").replace("inf", "∞")


def people(value: SupportsFloat, digits: int = 6, *, down_to: float = math.inf) -> str:
    """A share to these digits, or a head count to the last person: 0.4282, 0.00002 or 19,137.

    `down_to` is a difference that must show. The value gets further digits if that needs them.

    Examples
    --------
    >>> people(0.9999597, 3), people(0.9999597, 3, down_to=0.00002)
    ('1', '0.99996')
    """
    size = abs(float(value))
    whole_digits = len(f"{size:.0f}")
    if whole_digits <= MOST_DIGITS:
        digits = max(digits, whole_digits)
    if down_to < size < math.inf:
        digits = max(digits, _digits_that_show(down_to, size))
    return _written_out(float(value), f",.{digits}g")


def _digits_that_show(difference: float, size: float) -> int:
    """How many digits of `size` reach as far as the second digit of `difference`."""
    if difference <= 0:
        return MOST_DIGITS
    places_apart = Decimal(size).adjusted() - Decimal(difference).adjusted()
    return min(places_apart + 2, MOST_DIGITS)


def _written_out(value: float, spec: str) -> str:
    """The value in this format, but with 0.00002 in place of 2e-05."""
    text = format(value, spec)
    if "e-" in text and abs(float(text)) >= SMALLEST_SHARE:
        return format(Decimal(text), "f")
    return text


def state(*groups: SupportsFloat | str, digits: int = 6) -> str:
    """(0.8, 0.2, 0), or (49,900; 100; 0) where commas would not tell the groups apart.

    A large group gets the digits that show a small one's absence, as in (0.9999999, 0.0000001, 0).
    """
    sizes = [abs(float(group)) for group in groups if not isinstance(group, str)]
    smallest = min((size for size in sizes if size > 0), default=math.inf)
    texts = [
        group if isinstance(group, str) else people(group, digits, down_to=smallest)
        for group in groups
    ]
    separator = "; " if any("," in text for text in texts) else ", "
    return f"({separator.join(texts)})"


def escaped(model: Model, alpha: float, digits: int, sign: str = "") -> str:
    """Those never infected, after a sign such as "= ", with enough digits to tell them from x0.

    Theorem 3 says whether there are any, even where α underflows.
    """
    if alpha < checks.TINY and model.r0 < 1 and model.x0 > 0:
        return "just above 0"
    return sign + people(alpha, digits, down_to=float(model.x0) - alpha)


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown with computed numbers in it. Never give it a user's text: print that.

    Attributes
    ----------
    markdown : str
        What a notebook shows.

    Examples
    --------
    >>> Text(f"R₀ is **{0.3 / 0.1:g}**.")
    R₀ is **3**.
    """

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def late_peak(t_end: float, h: float, *peaks: State, subject: str = "the infected") -> Text | None:
    """A note if a figure misses one of these peaks. `subject` says who peak.

    The figure ends with the first step at or after t_end. For one that has no steps, h is infinite.
    """
    end = last_step(h, t_end) * h if h < math.inf else t_end
    latest = max((float(peak.t) for peak in peaks if peak.t < math.inf), default=0)
    if latest <= end:
        return None
    enough = float(f"{1.5 * latest:.2g}")
    longer = f" and `h = {enough / 1e6:.2g}`" if enough / h > MAX_STEPS else ""
    return Text(
        f"The figure ends at t = {end:g}, but {subject} peak as late as "
        f"t = {number(latest, 4)}. To see that, set `t_end = {enough:g}`{longer}."
    )


def slowed(model: Model, h: float) -> str:
    """A sentence with the growth rate of y/x in eq. (1), and the one to which the step h slows it.

    It is empty if x or y is 0 throughout, since y/x then has no rate.
    """
    if 0 in (model.x0, model.y0):
        return ""
    b, c = float(model.b), float(model.c)
    of_scheme = logs.log_step_ratio(b, c, b - c, h) / h
    return (
        f"The growth rate of y/x is ln((1 + bh)/(1 + ch))/h = {number(of_scheme, 3)} in the "
        f"scheme, and b − c = {number(b - c, 3)} in the continuous model."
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
