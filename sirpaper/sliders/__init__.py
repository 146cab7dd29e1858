"""Sliders for a person at a notebook, and a still for everyone else."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from sirpaper.lesson import SCHEMES
from sirpaper.lesson._front_end import someone_is_there

LABELS = SCHEMES | {"bohner": "earlier model (4)"}
_MIME = "application/vnd.sirpaper.explorer+json"
_SCALES = {  # label, least, most, step
    "b": ("infection rate b", 0, 2, 0.01),
    "c": ("removal rate c", 0, 2, 0.01),
    "h": ("step h", 0.05, 15, 0.05),
    "share": ("share infected at t = 0", 0, 1, 0.01),
}


def show(
    draw: Callable[..., None], schemes: Sequence[str], *, until: float | None = None, **start: float
) -> None:
    """Call `draw` whenever a slider moves, or just once if nobody is there to move one.

    With `until`, the last time shown, the report puts sliders of its own in place of that still.
    """
    from IPython.display import display

    live = someone_is_there()  # widgets can hang a batch run
    if live and find_spec("ipywidgets"):
        display(_controls(draw, schemes, start))
        return
    draw(schemes=schemes, **start)
    if live:
        print("This is a still: the sliders need the package ipywidgets.")
    elif until:
        settings = {"start": start, "ticked": list(schemes), "until": until}
        note = "This is a still. Run the notebook, or open the report, for the sliders."
        display({_MIME: settings, "text/plain": note}, raw=True)


def _controls(draw: Callable[..., None], schemes: Sequence[str], start: dict[str, float]) -> Any:
    import ipywidgets as widgets

    bars, first_positions = {}, {}
    for name, (label, least, most, usual_step) in _SCALES.items():
        position, step = _on_a_scale(float(start[name]), usual_step)
        first_positions[name] = position
        bars[name] = widgets.FloatSlider(
            position,
            min=min(least, position),
            max=max(most, position),
            step=step,
            readout_format=".4",
            description=label,
            style={"description_width": "12em"},
            layout={"width": "40em", "max_width": "95%"},
        )
    compact = {"indent": False, "layout": {"width": "auto", "margin": "2px 1.5em 2px 2px"}}
    ticks = {
        name: widgets.Checkbox(name in schemes, description=label, **compact)
        for name, label in LABELS.items()
    }

    def redraw(**values: Any) -> None:
        ticked = [name for name in LABELS if values.pop(name)]
        for name, value in values.items():
            # A handle at its first position stands for the notebook's own value, with every digit.
            position = _without_noise(value)
            values[name] = float(start[name]) if position == first_positions[name] else position
        draw(schemes=ticked, **values)

    picture = widgets.interactive_output(redraw, bars | ticks)
    picture.layout.min_height = "480px"  # or the page would jump while a frame is on its way
    return widgets.VBox([*bars.values(), widgets.HBox([*ticks.values()]), picture])


def _on_a_scale(value: float, step: float) -> tuple[float, float]:
    """A position and a step that keep four digits, since a browser rounds a slider to its step."""
    while True:
        position = _without_noise(round(value / step) * step)
        if f"{position:.4g}" == f"{value:.4g}":
            return position, step
        step = _without_noise(step / 10)


def _without_noise(value: float) -> float:
    """A browser may send 0.30000000000000004, and as c that would lie above b = 0.3."""
    return float(f"{value:.12g}")
