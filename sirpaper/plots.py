"""Trajectories in, figures out: shown in a notebook, read back for checks, saved as files."""

import csv
import io
import os
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sirpaper import _drawing
from sirpaper._drawing import Curve, Field, Panel
from sirpaper._parameters import SCHEMES
from sirpaper.model import Trajectory

__all__ = ["Curve", "Field", "Figure", "Panel", "compartments", "overlay", "unit"]

FOLDER_VARIABLE = "SIRPAPER_FIGURES"
_NAMES = {"x": "susceptible x", "y": "infected y", "z": "removed z"}


def compartments(
    name: str, path: Trajectory, title: str, *, marks: str = "line", **options: Any
) -> Panel:
    """A panel with the curves x_name, y_name and z_name."""
    curves = [
        Curve(f"{part}_{name}", path.t, getattr(path, part), label, style, marks)
        for style, (part, label) in enumerate(_NAMES.items())
    ]
    return Panel(title, curves, ylabel=unit(path.x[0] + path.y[0] + path.z[0]), **options)


def unit(population: float) -> str:
    """What the heights of the curves count."""
    return "share of the population" if abs(population - 1) < 1e-9 else "individuals"


def overlay(
    part: str, exact: Trajectory, paths: Mapping[str, Trajectory], suffix: str = ""
) -> list[Curve]:
    """One compartment of the exact solution and of each scheme, which keeps its own style."""
    curves = [Curve(f"{part}_exact{suffix}", exact.t, getattr(exact, part), "exact", style=-1)]
    for style, (name, label) in enumerate(SCHEMES.items()):
        if path := paths.get(name):
            # Past its first wild value, a scheme would only draw vertical lines.
            tame = np.abs([path.x, path.y]).max(axis=0) <= 3 * (path.x[0] + path.y[0])
            shown = slice(None if tame.all() else tame.argmin() + 1)
            t, heights = path.t[shown], getattr(path, part)[shown]
            curves.append(Curve(f"{part}_{name}{suffix}", t, heights, label, style, "both"))
    return curves


class Figure:
    """Panels two abreast, on shared axes unless told otherwise, with one legend."""

    def __init__(self, *panels: Panel, title: str = "", share: bool = True) -> None:
        self._title = title
        self._canvas = _drawing.draw(panels, title, share)
        self._png = _drawing.render(self._canvas, "png")
        self._lines = {
            str(line.get_gid()): np.asarray(line.get_xydata())
            for axes in self._canvas.axes
            for line in axes.lines
            if line.get_gid()
        }

    def drawn(self, name: str) -> Any:
        """The heights of a curve, read back from the drawing."""
        return self._lines[name][:, 1]

    def trajectory(self, name: str) -> Trajectory:
        """A panel made by `compartments`, read back from the drawing."""
        return Trajectory(
            self._lines[f"x_{name}"][:, 0], *(self.drawn(f"{p}_{name}") for p in "xyz")
        )

    def publish(self, name: str) -> "Figure":
        """Write name.pdf, .png and .csv, but only for a build or `sirpaper run` that asks."""
        if folder := os.environ.get(FOLDER_VARIABLE):
            Path(folder, f"{name}.png").write_bytes(self._png)
            Path(folder, f"{name}.pdf").write_bytes(_drawing.render(self._canvas, "pdf"))
            Path(folder, f"{name}.csv").write_bytes(_table(self._lines).encode())
        return self

    def __repr__(self) -> str:
        """What nbval compares in place of the pixels."""
        return "\n".join([f"Figure: {self._title}", *_drawing.describe(self._canvas)])

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        titles = [axes.get_title("left") for axes in self._canvas.axes]
        alt = "; ".join(filter(None, [self._title, *titles]))
        width = round(self._canvas.get_figwidth() * 100)
        image = {"image/png": b64encode(self._png).decode()}
        return image, {"image/png": {"width": width, "alt": alt}}


def _table(lines: Mapping[str, Any]) -> str:
    """A column t and one a curve, left empty where the curve has no point."""
    rows: dict[str, dict[str, str]] = {}
    for name, points in lines.items():
        for t, value in points.tolist():
            if np.isfinite(value):
                rows.setdefault(f"{t:.8g}", {})[name] = f"{value + 0:.8g}"
    text = io.StringIO()
    writer = csv.DictWriter(text, ["t", *lines], lineterminator="\n")
    writer.writeheader()
    writer.writerows({"t": t} | rows[t] for t in sorted(rows, key=float))
    return text.getvalue()
