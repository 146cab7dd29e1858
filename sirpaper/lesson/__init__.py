"""What every notebook needs around its mathematics: its parameters in, computed prose out."""

from sirpaper.lesson._given import Parameters
from sirpaper.lesson._paths import (
    SMALL_WAVE,
    drawn_steps,
    largest_error,
    last_step,
    log_escape,
    run_scheme,
    smooth_times,
)
from sirpaper.lesson._schemes import SCHEMES
from sirpaper.lesson._text import (
    Text,
    escaped,
    late_peak,
    number,
    people,
    slowed,
    state,
    table,
    title,
    warnings_as_notes,
)

__all__ = [
    "SCHEMES",
    "SMALL_WAVE",
    "Parameters",
    "Text",
    "drawn_steps",
    "escaped",
    "largest_error",
    "last_step",
    "late_peak",
    "log_escape",
    "number",
    "people",
    "run_scheme",
    "slowed",
    "smooth_times",
    "state",
    "table",
    "title",
    "warnings_as_notes",
]
