"""Trajectories in, figures out: shown in a notebook, read back for checks, saved as files."""

from sirpaper.plots._drawing import legible
from sirpaper.plots._figure import Figure
from sirpaper.plots._panels import Curve, Field, Panel, compartments, overlay, unit, zoomed

__all__ = [
    "Curve",
    "Field",
    "Figure",
    "Panel",
    "compartments",
    "legible",
    "overlay",
    "unit",
    "zoomed",
]
