"""A figure's numbers as CSV. docs/running.md describes the three layouts."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

import numpy as np

from sirpaper.plots._panels import Panel


def by_time(panels: Sequence[Panel]) -> str:
    """A column t and one a curve, left empty where the curve has no point."""
    names, rows = list[str](), dict[str, dict[str, str]]()
    for panel in panels:
        for curve in panel.curves:
            names.append(curve.name)
            for t, value in _points(curve.t, curve.values):
                rows.setdefault(t, {})[curve.name] = value
    names = list(dict.fromkeys(names))
    body = ([t, *(rows[t].get(name, "") for name in names)] for t in sorted(rows, key=float))
    return _csv(["t", *names], body)


def by_point(panels: Sequence[Panel]) -> str:
    """A row a point, for curves that are not drawn against time."""
    rows = []
    for letter, panel in zip("abcdefgh", panels, strict=False):
        for curve in panel.curves:
            rows += [[letter, curve.name, t, up] for t, up in _points(curve.t, curve.values) if up]
    return _csv(["panel", "curve", "horizontal", "vertical"], rows)


def as_map(panels: Sequence[Panel]) -> str:
    """The first panel's map as a matrix, headed by the centres of its cells."""
    panel = panels[0]
    if panel.field is None:
        raise ValueError("the first panel has no map")
    values = np.asarray(panel.field.values, float)
    left, right, bottom, top = panel.field.extent
    across = np.linspace(left, right, 2 * values.shape[1] + 1)[1::2]
    up = np.linspace(bottom, top, 2 * values.shape[0] + 1)[1::2]
    rows = ([f"{value:.6g}" for value in row] for row in np.column_stack([up, values]).tolist())
    return _csv([panel.ylabel.replace("$", ""), *(f"{value:.6g}" for value in across)], rows)


def _points(across: object, up: object) -> list[tuple[str, str]]:
    pairs = zip(np.asarray(across, float).tolist(), np.asarray(up, float).tolist(), strict=True)
    return [(f"{t:.8g}", f"{value + 0:.8g}" if math.isfinite(value) else "") for t, value in pairs]


def _csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()


LAYOUTS = {"time": by_time, "points": by_point, "map": as_map}
