"""The one style, and the drawing of panels in it."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, ScalarFormatter
from matplotlib.transforms import Affine2D

from sirpaper.plots._panels import Field, Panel

# Okabe and Ito's colours, each with dashes and a marker of its own. Style -1 is a reference.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333")
DASHES: Any = ("-", "--", "-.", (0, (1, 1)), (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), "-")
MARKERS = "os^DvPo"
REGIONS = ("#EEEEEE", "#56B4E9", "#F0B33D", "#B5E2F8")
STYLE: Any = {
    **{name: value for name, value in mpl.rcParamsDefault.items() if name != "backend"},
    "axes.formatter.limits": (-7, 12),  # 0.000002 and 8,000,000 need no power of ten
    "axes.formatter.useoffset": False,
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
    "svg.hashsalt": "sirpaper",
}
SYMBOL = re.compile(r"\$(\w)\$")  # the only mathematics in a label: one letter, as in $x$
MARGIN = textwrap.TextWrapper(14, break_long_words=False, break_on_hyphens=False)
COMMAS_FROM = 10_000  # a year gets no comma
LETTERS_ACROSS = 30  # what the labels of a panel's horizontal axis have room for
USUAL_LETTERS = 5  # matplotlib leaves room for labels up to this long


class _HeadCounts(ScalarFormatter):
    """Ticks such as 8,000,000. As a ScalarFormatter, it still obeys a user's ticklabel_format."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        plain_tick = super().__call__(x, pos)
        return re.sub(r"\d+", lambda whole: f"{int(whole[0]):,}", plain_tick, count=1)


def draw(panels: Sequence[Panel], title: str, share: bool | str, tex: bool, narrow: bool) -> Figure:
    """Panels two abreast, or if `narrow` one above the other, for a phone."""
    columns = 1 if narrow else min(2, len(panels))
    rows = math.ceil(len(panels) / columns)
    width = 3.9 if narrow else 6.0 if columns == 1 else 7.6
    size = (width, 1.2 + (2.6 if rows == 1 else 2.1) * rows)
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=size, layout="constrained")
        legend: dict[str, Any] = {}
        drawn = []
        for index, panel in enumerate(panels):
            leader = index - index % 2 if share == "row" else 0
            first = figure.axes[leader] if share and index > leader else None
            axes = figure.add_subplot(rows, columns, index + 1, sharex=first, sharey=first)
            letter = f"({chr(ord('a') + index)}) " if len(panels) > 1 else ""
            axes.set(title=letter + panel.title, xlabel=panel.xlabel, ylabel=panel.ylabel)
            legend |= _fill(axes, panel)
            drawn.append((axes, panel))
            if share:
                axes.label_outer()
        if any(curve.broken for panel in panels for curve in panel.curves):
            legend["first step with a negative value"] = _cross_of_any_curve()
        for axes, panel in drawn:  # only now are the shared limits final
            if 0 not in panel.levels.values():  # a level at 0 says that negatives are expected
                _shade_below_zero(axes)
        for axes in figure.axes:  # with those of a colour bar
            if axes.get_yscale() == "linear" and max(map(abs, axes.get_ylim())) >= COMMAS_FROM:
                axes.yaxis.set_major_formatter(_HeadCounts())
            _make_room_across(axes)
        figure.suptitle(title, wrap=not _is_plain(title, tex))  # wrapping always parses
        _keep_dollars(figure, tex)
        _add_legend(figure, legend, tex)
    return figure


def _make_room_across(axes: Axes) -> None:
    """Labels as long as 0.99996 or 150000 would touch, so ask for fewer."""
    labels = axes.xaxis.get_major_formatter().format_ticks(list(axes.get_xticks()))
    longest = max(map(len, labels), default=0)
    if longest > USUAL_LETTERS and isinstance(axes.xaxis.get_major_locator(), MaxNLocator):
        axes.locator_params("x", nbins=max(2, LETTERS_ACROSS // longest))


def _cross_of_any_curve() -> Line2D:
    return Line2D([], [], color=COLOURS[-1], linestyle="none", marker="x", markersize=8, mew=1.3)


def _add_legend(figure: Figure, entries: dict[str, Any], tex: bool) -> None:
    """Below the panels, in the fewest rows that fit the figure's width."""
    for rows in range(1, len(entries) + 1):
        across = math.ceil(len(entries) / rows)
        legend = figure.legend(entries.values(), entries, loc="outside lower center", ncols=across)
        _keep_dollars(legend, tex)
        if across == 1 or legend.get_window_extent().width < figure.bbox.width:
            return
        legend.remove()


def _keep_dollars(drawing: Artist, tex: bool) -> None:
    for text in drawing.findobj(Text):
        text.set_parse_math(not _is_plain(text.get_text(), tex))


def _is_plain(words: str, tex: bool) -> bool:
    """Whether these words have a dollar that must stay a dollar."""
    return "$" in (SYMBOL.sub("", words) if tex else words)


def plain(words: str) -> str:
    return SYMBOL.sub(r"\1", words)


def _add_levels(axes: Axes, levels: Mapping[str, float]) -> None:
    """Dotted lines. Their labels stand in the margin, where no curve goes."""
    edge, labels = axes.get_yaxis_transform(), []
    for words, height in levels.items():
        axes.axhline(height, color=COLOURS[-1], linestyle=":", linewidth=1)
        if isinstance(words, str) and not _is_plain(words, tex=True):  # a formula stays whole
            words = "\n".join(map(MARGIN.fill, words.splitlines()))
        labels.append(axes.annotate(words, (1, height), (3, 0), edge, "offset points", va="center"))
    for below, label in pairwise(sorted(labels, key=lambda label: label.xy[1])):
        label.set_position((0, 0))
        label.set_anncoords(partial(_clear_of, below, label, edge))


def _clear_of(below: Annotation, label: Annotation, edge: Any, renderer: Any) -> Affine2D:
    """The label's place in pixels, at whatever size the figure is drawn."""
    (x, y), point = edge.transform(label.xy), renderer.points_to_pixels(1)
    half = point * label.get_fontsize() * (0.6 * label.get_text().count("\n") + 0.9)
    if y >= edge.transform(below.xy)[1]:  # not so on an axis that is upside down
        y = max(y, below.get_window_extent(renderer).y1 + half)
    return Affine2D().translate(x + 3 * point, y)


def legible(words: str, otherwise: str) -> str:
    """A user's words for a label, unless the figures' font would draw boxes for them."""
    font = get_font(findfont("DejaVu Sans"))
    return words if all(font.get_char_index(ord(letter)) for letter in words) else otherwise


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
        if curve.broken:
            t, height = float(curve.t[-1]), float(curve.values[-1])
            if panel.ylim:  # a cross off the axis stands at its edge
                height = float(np.clip(height, *panel.ylim))
            cross: Any = {"marker": "x", "linewidths": 1.3, "zorder": 3, "clip_on": False}
            axes.scatter(t, height, 70, COLOURS[style], **cross)
    _add_levels(axes, panel.levels)
    for label, (start, end) in panel.bands.items():
        legend[label] = axes.axvspan(start, end, color="#E69F00", alpha=0.15, linewidth=0)
    for label, (t, low, high) in panel.ranges.items():
        legend[label] = axes.fill_between(t, low, high, color=REGIONS[3], linewidth=0)
    if panel.field:
        legend |= _fill_field(axes, panel.field)
    for name in panel.log:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_minor_locator(NullLocator())
        low, high = axis.get_view_interval()
        if high < 200 * low:  # too few powers of ten
            axis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}")
    if panel.symlog:
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.autoscale()  # the margins were worked out on a linear scale
    if panel.ticks:
        axes.set_xticks(list(panel.ticks.values()), list(panel.ticks))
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
