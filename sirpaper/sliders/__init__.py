"""Sliders for a person at a notebook, and a still for everyone else."""

import math
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from typing import Any

from sirpaper import contract
from sirpaper.lesson import SCHEMES, people
from sirpaper.lesson._front_end import someone_is_there

LABELS = SCHEMES | {"bohner": "earlier model (4)"}
_SCALES = {  # label, least, most, step
    "b": ("infection rate b", 0, 2, 0.01),
    "c": ("removal rate c", 0, 2, 0.01),
    "h": ("step h", 0.05, 15, 0.05),
    "share": ("share infected at t = 0", 0, 1, 0.01),
}


def show(
    draw: Callable[..., None],
    schemes: Sequence[str],
    *,
    until: float,
    population: float = 1,
    **start: float,
) -> None:
    """Call `draw` whenever a slider moves, or just once if nobody is there to move one.

    The report puts sliders of its own in place of that still. `until` is the last time shown.
    `population` is x0 + y0 in the reader's own unit, and `start` holds b, c, h and share.
    """
    from IPython.display import display

    live = someone_is_there()  # widgets can hang a batch run
    if live and find_spec("ipywidgets"):
        display(_controls(draw, schemes, until, population, start))
        return
    draw(schemes=schemes, **start)
    if live:
        print("This is a still: the sliders need the package ipywidgets.")
    else:
        settings: dict[str, Any] = {"start": start, "ticked": list(schemes), "until": until}
        settings["population"] = population
        note = "This is a still. Run the notebook, or open the report, for the sliders."
        display({contract.EXPLORER: settings, "text/plain": note}, raw=True)


def divide(population: float, share: float) -> tuple[float, float]:
    """x0 and y0 when this share of the population is infected: (49999.0, 1.0), with no noise."""
    y0 = float(f"{population * share:.15g}")
    decimals = 13 - math.floor(math.log10(population))
    return abs(round(population - y0, decimals)), y0


def _controls(
    draw: Any, schemes: Sequence[str], until: float, population: float, start: dict[str, float]
) -> Any:
    import ipywidgets as widgets

    # The share is a quotient, with more digits than its box has room for.
    shown = start | {"share": float(people(start["share"], down_to=1 - start["share"]))}
    rows = {name: _slider_and_box(float(shown[name]), *_SCALES[name]) for name in _SCALES}
    compact = {"indent": False, "layout": {"width": "auto", "margin": "2px 1.5em 2px 2px"}}
    ticks = {
        name: widgets.Checkbox(name in schemes, description=label, **compact)
        for name, label in LABELS.items()
    }

    def redraw(b: float, c: float, h: float, share: float, **is_ticked: bool) -> None:
        ticked = [name for name in LABELS if is_ticked[name]]
        draw(b=b, c=c, h=h, share=share, schemes=ticked)
        print("# Saving does not keep the sliders. Paste this into the parameters cell:")
        x0, y0 = (people(group, 15).replace(",", "") for group in divide(population, share))
        print(f"b = {b}\nc = {c}\nx0 = {x0}\ny0 = {y0}\nh = {h}")
        print(f"t_end = {until}\nschemes = {ticked}")

    boxes = {name: box for name, (_, box) in rows.items()}
    share = widgets.FloatText(start["share"])  # unseen: it keeps all digits until the box changes
    boxes["share"].observe(lambda change: share.set_trait("value", change.new), "value")
    picture = widgets.interactive_output(redraw, boxes | {"share": share} | ticks)
    picture.layout.min_height = "620px"  # or the page would jump while a frame is on its way
    return widgets.VBox(
        [*map(widgets.HBox, rows.values()), widgets.HBox([*ticks.values()]), picture]
    )


def _slider_and_box(start: float, label: str, least: float, most: float, step: float) -> Any:
    """A browser rounds a slider to its step. So the box beside it holds the value itself."""
    import ipywidgets as widgets

    def position(value: float) -> float:
        # Without its noise, since c = 0.30000000000000004 would lie above b = 0.3.
        return round(step * round(min(max(value, least), most) / step), 12)

    def follow_slider(_: Any) -> None:
        if position(slider.value) != position(box.value):
            box.value = position(slider.value)

    slider = widgets.FloatSlider(position(start), min=least, max=most, step=step, readout=False)
    slider.description, slider.style.description_width = label, "12em"
    slider.layout.width = "36em"
    box = widgets.BoundedFloatText(start, min=min(least, start), max=max(most, start), step=step)
    box.layout.width = "11em"
    box.layout.flex = "none"  # in a narrow window, only the slider shrinks
    slider.observe(follow_slider, "value")
    widgets.dlink((box, "value"), (slider, "value"), position)
    return slider, box
