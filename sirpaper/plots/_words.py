"""A figure in words: for nbval, which ignores pixels, and for those who cannot see it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from sirpaper.lesson import people
from sirpaper.plots._panels import Curve, Panel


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


def alt_text(panels: Sequence[Panel]) -> str:
    """Where each labelled curve starts, peaks and ends."""
    sentences = []
    for panel in panels:
        courses = "; ".join(_course(curve) for curve in panel.curves if curve.label)
        axes = f"{panel.ylabel} against {panel.xlabel}"
        sentences.append(": ".join(filter(None, [panel.title, axes, courses])) + ".")
    return " ".join(sentences)


def _course(curve: Curve) -> str:
    heights = np.asarray(curve.values, float)
    heights = heights[np.isfinite(heights)]
    if not heights.size:
        return f"{curve.label} is not drawn"
    first, top, last = heights[0], heights.max(), heights[-1]
    spread = float(np.ptp(heights))
    start, peak, end = (people(height, 2, down_to=spread) for height in (first, top, last))
    if top > max(first, last) + 0.01 * spread:
        return f"{curve.label} rises from {start} to {peak}, then falls to {end}"
    return f"{curve.label} goes from {start} to {end}"
