"""What a figure is made of. Nothing here touches matplotlib."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sirpaper.lesson import SCHEMES, SMALL_WAVE
from sirpaper.model import Trajectory

_NAMES = {"x": "susceptible $x$", "y": "infected $y$", "z": "removed $z$"}


@dataclass(frozen=True)
class Curve:
    """One curve of a panel.

    Attributes
    ----------
    name : str
        The heading of its column in the figure's CSV file. It is not drawn.
    t, values : array
        The places across, and the heights. A height of nan leaves a gap.
    label : str
        Its entry in the legend, if it is to have one.
    style : int
        Which colour, dashes and marker it has: 0 to 5, or -1 for a thin dark reference.
    marks : {"line", "dots", "both"}
        How its points are shown. With "both", a crowded curve has only the line.
    broken : bool
        Whether its last point is crossed out.

    Examples
    --------
    >>> Curve("cases", [0, 1, 2], [4, 9, 15], "reported cases", marks="dots").label
    'reported cases'
    """

    name: str
    t: Any
    values: Any
    label: str = ""
    style: int = 0
    marks: str = "line"
    broken: bool = False


@dataclass(frozen=True)
class Field:
    """A coloured map behind a panel's curves.

    Attributes
    ----------
    extent : tuple
        Its left, right, bottom and top.
    values : array
        values[row, column], with the bottom row first.
    label : str
        What the values are, for the colour bar.
    regions : list of str
        Up to four names. If there are any, each value is the number of one, counted from 0.

    Examples
    --------
    >>> Field((0, 1, 0, 1), [[0, 1], [1, 1]], regions=["fades", "grows"]).regions[1]
    'grows'
    """

    extent: tuple[float, float, float, float]
    values: Any
    label: str = ""
    regions: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    """One pair of axes.

    Attributes
    ----------
    title, xlabel, ylabel : str
        The words above it, and on its axes. One letter between dollars is set as a symbol.
    curves : list of Curve
        What to draw.
    log : {"", "x", "y", "xy"}
        The axes that are logarithmic.
    symlog : bool
        Whether y is linear within ±1, and logarithmic beyond.
    ylim : tuple, optional
        The bottom and the top.
    levels : dict
        Dotted horizontal lines: the height of each, under its label.
    bands : dict
        Shaded spans across: the start and the end of each, under its label.
    ranges : dict
        Shaded areas: (t, low, high) of each, under its label.
    field : Field, optional
        A coloured map.
    ticks : dict
        Named places across, in place of numbers.

    Examples
    --------
    >>> from sirpaper import plots
    >>> ward = Panel("Our ward", [Curve("cases", [0, 1, 2], [4, 9, 15])], levels={"beds": 12})
    >>> plots.Figure(ward).drawn("cases")
    array([ 4.,  9., 15.])
    """

    title: str
    curves: Sequence[Curve] = ()
    xlabel: str = "time $t$"
    ylabel: str = ""
    log: str = ""
    symlog: bool = False
    ylim: tuple[float, float] | None = None
    levels: Mapping[str, float] = dataclasses.field(default_factory=dict)
    bands: Mapping[str, tuple[float, float]] = dataclasses.field(default_factory=dict)
    field: Field | None = None
    ranges: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    ticks: Mapping[str, float] = dataclasses.field(default_factory=dict)


def compartments(
    name: str, path: Trajectory, title: str, *, marks: str = "line", **options: Any
) -> Panel:
    """A panel with the curves x_name, y_name and z_name."""
    curves = [
        Curve(f"{part}_{name}", path.t, getattr(path, part), label, style, marks)
        for style, (part, label) in enumerate(_NAMES.items())
    ]
    return Panel(title, curves, ylabel=unit(path.x[0] + path.y[0] + path.z[0]), **options)


def zoomed(*panels: Panel) -> list[Panel]:
    """Panels of `compartments`. A small outbreak gets a row for x, and one or two for y and z."""
    x, y, z = (np.asarray(curve.values, float) for curve in panels[0].curves)
    if not 0 < np.ptp(z) + y.max() < SMALL_WAVE * (x[0] + y[0] + z[0]):
        return list(panels)
    rows = [[0], [1, 2]] if z[0] <= y.max() else [[0], [1], [2]]
    return [
        dataclasses.replace(
            panel,
            curves=[panel.curves[at] for at in row],
            levels=panel.levels if row == [0] else {},  # they mark limits of x
        )
        for row in rows
        for panel in panels
    ]


def unit(population: float) -> str:
    """What the heights of the curves count."""
    if abs(population - 1) < 1e-9:
        return "share of the population"
    if population < 10:  # more likely shares that do not add up to 1 than so few people
        return f"size, out of {float(population):g} in all"
    return "individuals"


def overlay(
    part: str, exact: Trajectory, paths: Mapping[str, Trajectory], suffix: str = ""
) -> list[Curve]:
    """One compartment of the exact solution, and of each scheme until it first goes negative.

    A scheme's curve ends in a cross if this compartment went negative, or if only z did.
    """
    curves = [Curve(f"{part}_exact{suffix}", exact.t, getattr(exact, part), "exact", style=-1)]
    for style, (name, label) in enumerate(SCHEMES.items()):
        if path := paths.get(name):
            negative = (path.x < 0) | (path.y < 0) | (path.z < 0)
            shown = slice(negative.argmax() + 1 if negative.any() else None)
            t, heights = path.t[shown], getattr(path, part)[shown]
            only_z = negative.any() and min(path.x[shown][-1], path.y[shown][-1]) >= 0
            broken = bool(heights[-1] < 0 or only_z)
            curves.append(Curve(f"{part}_{name}{suffix}", t, heights, label, style, "both", broken))
    return curves
