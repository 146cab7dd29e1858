"""The one style, and all that touches matplotlib."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

# Okabe and Ito's colours, each with dashes and a marker of its own. Style -1 is a reference.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333")
DASHES: Any = ("-", "--", "-.", (0, (1, 1)), (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), "-")
MARKERS = "os^DvPo"
REGIONS = ("#EEEEEE", "#56B4E9", "#E69F00", "#333333")
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
STYLE: Any = {
    **{name: value for name, value in mpl.rcParamsDefault.items() if name != "backend"},
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.titlesize": 10.5,
    "font.size": 9.5,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.8,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
    "savefig.dpi": 180,
    "text.parse_math": False,  # a $ in a user's column name stays a $
}


@dataclass(frozen=True)
class Curve:
    """Points joined by a "line", shown as "dots", or "both". `name` heads its CSV column."""

    name: str
    t: Any
    values: Any
    label: str = ""
    style: int = 0
    marks: str = "line"


@dataclass(frozen=True)
class Field:
    """A map of values[row, column]: a quantity with its label, or the numbers of named regions."""

    extent: tuple[float, float, float, float]
    values: Any
    label: str = ""
    regions: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `levels` are marked heights, `bands` shaded spans, `log` is "x" or "xy"."""

    title: str
    curves: Sequence[Curve] = ()
    xlabel: str = "time t"
    ylabel: str = ""
    log: str = ""
    symlog: bool = False  # y is linear within ±1, and logarithmic beyond
    ylim: tuple[float, float] | None = None
    levels: Mapping[str, float] = field(default_factory=dict)
    bands: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    field: Field | None = None


def draw(panels: Sequence[Panel], title: str, share: bool) -> Figure:
    columns = min(2, len(panels))
    rows = math.ceil(len(panels) / columns)
    size = (6.0 if len(panels) == 1 else 7.6, 1.2 + (2.6 if rows == 1 else 2.1) * rows)
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=size, layout="constrained")
        legend: dict[str, Any] = {}
        drawn = []
        for index, panel in enumerate(panels):
            first = figure.axes[0] if share and index else None
            axes = figure.add_subplot(rows, columns, index + 1, sharex=first, sharey=first)
            letter = f"({chr(ord('a') + index)}) " if len(panels) > 1 else ""
            axes.set(title=letter + panel.title, xlabel=panel.xlabel, ylabel=panel.ylabel)
            legend |= _fill(axes, panel)
            drawn.append((axes, panel))
            if share:
                axes.label_outer()
        for axes, panel in drawn:  # only now are the shared limits final
            if 0 not in panel.levels.values():  # a level at 0 says that negatives are expected
                _shade_below_zero(axes)
        figure.suptitle(title, wrap="$" not in title)  # wrapping parses $…$ regardless
        if legend:
            inches = sum(0.65 + 0.07 * len(label) for label in legend)
            across = math.ceil(len(legend) / math.ceil(inches / size[0]))
            figure.legend(legend.values(), legend, loc="outside lower center", ncols=across)
    return figure


def _fill(axes: Axes, panel: Panel) -> dict[str, Any]:
    """Draw the panel, and return its legend entries."""
    legend: dict[str, Any] = {}
    axes.set_axisbelow(True)
    axes.grid(panel.field is None)
    for curve in panel.curves:
        style = curve.style % (len(COLOURS) - 1) if curve.style >= 0 else -1
        crowded = np.size(curve.t) > 40
        unmarked = curve.marks == "line" or (curve.marks == "both" and crowded)
        (legend[curve.label],) = axes.plot(
            np.asarray(curve.t, float),
            np.asarray(curve.values, float),
            gid=curve.name,
            color=COLOURS[style],
            linestyle="none" if curve.marks == "dots" else DASHES[style],
            linewidth=1.1 if style < 0 or curve.style >= len(COLOURS) - 1 else None,
            marker="none" if unmarked else MARKERS[style],
            markersize=2 if crowded else None,
        )
    for label, height in panel.levels.items():
        axes.axhline(height, color=COLOURS[-1], linestyle=":", linewidth=1)
        edge = axes.get_yaxis_transform()
        axes.annotate(label, (1, height), (3, 0), edge, "offset points", va="center")
    for label, (start, end) in panel.bands.items():
        legend[label] = axes.axvspan(start, end, color="#E69F00", alpha=0.15, linewidth=0)
    if panel.field:
        legend |= _fill_field(axes, panel.field)
    for name in panel.log:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_formatter(_power_of_ten)
        axis.set_minor_locator(NullLocator())
    if panel.symlog:
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.autoscale()  # the margins were worked out on a linear scale
    if panel.ylim:
        axes.set_ylim(panel.ylim)
    legend.pop("", None)
    return legend


def _fill_field(axes: Axes, field: Field) -> dict[str, Any]:
    place: Any = {"extent": field.extent, "origin": "lower", "aspect": "auto"}
    if field.regions:
        colours = ListedColormap(REGIONS)
        axes.imshow(field.values, colours, vmin=0, vmax=3, interpolation="nearest", **place)
        return {name: Patch(color=REGIONS[i]) for i, name in enumerate(field.regions)}
    axes.figure.colorbar(axes.imshow(field.values, "YlGnBu", **place), label=field.label)
    return {}


def _shade_below_zero(axes: Axes) -> None:
    bottom, top = axes.get_ylim()
    if any((np.asarray(line.get_ydata()) < 0).any() for line in axes.lines):
        axes.axhspan(bottom, 0, color="#000000", alpha=0.06, linewidth=0)
        axes.set_ylim(bottom, top)


def _power_of_ten(value: float, _: object) -> str:
    if 0.01 <= value <= 100:
        return f"{value:g}"
    return "10" + str(round(math.log10(value))).translate(SUPERSCRIPTS)


def render(figure: Figure, kind: str) -> bytes:
    """The same bytes every time: no date, no version."""
    metadata = {"png": ["Software"], "pdf": ["CreationDate", "Creator", "Producer"]}[kind]
    file = io.BytesIO()
    with mpl.rc_context(STYLE):
        figure.savefig(file, format=kind, metadata=dict.fromkeys(metadata))
        figure.set_layout_engine("none")  # laid out once, so that the PDF matches the PNG
    return file.getvalue()


def describe(figure: Figure) -> Iterator[str]:
    """The words and numbers of the drawing, read back from matplotlib's own objects."""
    for axes in figure.axes:
        marks = "".join(f"; {text.get_text()}" for text in axes.texts).replace("\n", " ")
        yield f"{axes.get_title('left')} [{axes.get_xlabel()} | {axes.get_ylabel()}{marks}]"
        for line in axes.lines:
            across, up = np.asarray(line.get_xydata()).T
            if not line.get_gid():
                yield f"  level: {up[0]:.5g}"
                continue
            yield (
                f"  {line.get_gid()}: {up.size} points "
                f"at {_summary(across, axes.get_xscale())}; {_summary(up, axes.get_yscale())}"
            )
        for image in axes.images:
            yield f"  map: {_summary(np.ravel(np.asarray(image.get_array(), float)), 'linear')}"
    for legend in figure.legends:
        yield "Legend: " + "; ".join(text.get_text() for text in legend.get_texts())


def _summary(values: Any, scale: str) -> str:
    """Five samples, the extremes and the mean, rounded against the largest to shed noise."""
    values = values[np.isfinite(values) & ((values > 0) | (scale != "log"))]
    if not values.size:
        return "nothing"
    shown = np.log10(values) if scale == "log" else values
    samples = shown[np.linspace(0, shown.size - 1, 5).astype(int)]
    decimals = 4 - math.floor(math.log10(1.001 * np.abs(shown).max() + 1e-300))
    *points, low, high, mean = (
        f"{round(float(number) * (1 + 1e-9), decimals) + 0:g}"  # nudged off exact ties
        for number in (*samples, shown.min(), shown.max(), np.sum(shown / shown.size))
    )
    return f"{'log₁₀ ' * (scale == 'log')}{', '.join(points)} ({low} to {high}, mean {mean})"
