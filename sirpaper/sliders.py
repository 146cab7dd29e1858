"""Sliders for a person at a notebook, and a still for everyone else."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from sirpaper._parameters import SCHEMES

_SCALES = {  # label, least, most, step
    "b": ("infection rate b", 0, 2, 0.01),
    "c": ("removal rate c", 0, 2, 0.01),
    "h": ("step h", 0.1, 15, 0.1),
    "share": ("share infected at t = 0", 0, 1, 0.01),
}


def show(draw: Callable[..., None], schemes: Sequence[str], **start: float) -> None:
    """Call `draw` whenever a slider moves, or just once if nobody is there to move one."""
    # Widgets can hang a batch run. Only Jupyter's front ends offer the kernel their input.
    kernel = getattr(get_ipython(), "kernel", None)
    live = kernel and kernel.get_parent()["content"].get("allow_stdin")
    if live and find_spec("ipywidgets"):
        display(_controls(draw, schemes, start))
        return
    if live:
        print("This is a still: the sliders need the package ipywidgets.")
    draw(schemes=schemes, **start)


def _controls(draw: Callable[..., None], schemes: Sequence[str], start: dict[str, float]) -> Any:
    import ipywidgets as widgets

    bars = {
        name: widgets.FloatSlider(
            start[name],
            min=min(least, start[name]),
            max=max(most, start[name]),
            step=step,
            description=label,
            continuous_update=False,
            style={"description_width": "12em"},
            layout={"width": "40em", "max_width": "95%"},
        )
        for name, (label, least, most, step) in _SCALES.items()
    }
    compact = {"indent": False, "layout": {"width": "7em"}}
    ticks = {
        name: widgets.Checkbox(name in schemes, description=label, **compact)
        for name, label in SCHEMES.items()
    }

    def redraw(**values: Any) -> None:
        ticked = [name for name in SCHEMES if values.pop(name)]
        draw(schemes=ticked, **values)

    picture = widgets.interactive_output(redraw, bars | ticks)
    return widgets.VBox([*bars.values(), widgets.HBox([*ticks.values()]), picture])
