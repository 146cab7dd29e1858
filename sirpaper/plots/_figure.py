"""The figure that a notebook shows, reads back and saves."""

from __future__ import annotations

import io
import os
from base64 import b64encode
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.figure
import numpy as np

from sirpaper import contract
from sirpaper._numerics.checks import Array
from sirpaper.model import Trajectory
from sirpaper.plots import _drawing, _tables, _words
from sirpaper.plots._panels import Panel

# Without a date or a version, a file has the same bytes every time.
VOLATILE = {
    "png": ["Software"],
    "pdf": ["CreationDate", "Creator", "Producer"],
    "svg": ["Date", "Creator"],
}


class Figure:
    """Panels two abreast, with one legend.

    Parameters
    ----------
    *panels : Panel
        What to draw.
    title : str, optional
        The line above the panels.
    share : bool or "row", optional
        Whether the panels share their axes. With "row", only each two abreast do.
    alt : str, optional
        What the figure shows, for those who cannot see it. By default, the course of each curve.
    tex : bool, optional
        Whether a letter between dollars, as in $x$, is a symbol. Turn it off for a user's text.

    Examples
    --------
    >>> from sirpaper import Model, nsfd, plots
    >>> path = nsfd.solve(Model(b=0.3, c=0.1, x0=0.8, y0=0.2), h=1, n=range(60))
    >>> figure = plots.Figure(plots.compartments("discrete", path, "eq. (8)"))
    >>> figure.figure.set_size_inches(4, 3)
    >>> figure.savefig("talk.svg")
    """

    def __init__(
        self,
        *panels: Panel,
        title: str = "",
        share: bool | str = True,
        alt: str = "",
        tex: bool = True,
    ) -> None:
        self._panels, self._title = panels, title
        self._series = panels[::2] + panels[1::2] if share == "row" else panels  # the CSV's order
        self._alt = alt or _drawing.plain(_words.alt_text(panels))
        self._draw = partial(_drawing.draw, panels, title, share, tex)
        self._canvas = self._draw(narrow=False)
        self._name = ""
        self._published_png: bytes | None = None
        self._restyled = False
        self._lines = {
            str(line.get_gid()): np.asarray(line.get_xydata())
            for axes in self._canvas.axes
            for line in axes.lines
            if line.get_gid()
        }

    @property
    def figure(self) -> matplotlib.figure.Figure:
        """The matplotlib Figure, to restyle. Changes show in the notebook and in `savefig`."""
        self._restyled = True
        return self._canvas

    def savefig(self, fname: Any, **options: Any) -> None:
        """Save the figure. The arguments are those of matplotlib's `Figure.savefig`."""
        with mpl.rc_context(_drawing.STYLE):
            self._canvas.savefig(fname, **options)

    def drawn(self, name: str) -> Array:
        """The heights of a curve, read back from the drawing."""
        return self._lines[name][:, 1]

    def trajectory(self, name: str) -> Trajectory:
        """A panel made by `compartments`, read back from the drawing."""
        x, y, z = (self.drawn(f"{part}_{name}") for part in "xyz")
        return Trajectory(self._lines[f"x_{name}"][:, 0], x, y, z)

    def levels(self) -> list[float]:
        """The heights of the level lines, read back from the drawing."""
        lines = (line for axes in self._canvas.axes for line in axes.lines if not line.get_gid())
        return [np.asarray(line.get_ydata())[0] for line in lines]

    def map_at(self, across: float, up: float) -> float:
        """The value that the first panel's map shows at a point, read back from the drawing."""
        (image,) = self._canvas.axes[0].images
        values, (left, right, bottom, top) = np.asarray(image.get_array()), image.get_extent()
        place = np.array([(up - bottom) / (top - bottom), (across - left) / (right - left)])
        return float(values[tuple((place * values.shape).astype(int))])

    def publish(self, name: str, layout: str = "time") -> Figure:
        """Write name.pdf, .png and .csv, but only for a build or `sirpaper run` that asks.

        The CSV's `layout` is "time", "points" or "map".
        """
        self._name = name
        if not (folder := os.environ.get(contract.FIGURES)):
            return self
        table = _tables.LAYOUTS[layout](self._series if layout == "time" else self._panels)
        Path(folder, f"{name}.csv").write_bytes(table.encode())
        self._published_png = _render(self._canvas, "png")
        Path(folder, f"{name}.png").write_bytes(self._published_png)
        self._canvas.set_layout_engine("none")  # laid out once, so that every format matches
        for kind in {"pdf", *os.environ.get(contract.FORMATS, "").split()}:
            Path(folder, f"{name}.{kind}").write_bytes(_render(self._canvas, kind))
        self._canvas.set_layout_engine("constrained")
        return self

    def __repr__(self) -> str:
        """What nbval compares in place of the pixels."""
        lines = [f"Figure: {self._title}", *_words.describe(self._canvas)]
        return _drawing.plain("\n".join(lines))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if os.environ.get(contract.NO_PIXELS):
            return {}, {}
        png = self._published_png
        if png is None or self._restyled:
            png = _render(self._canvas, "png")
        about = {"width": round(self._canvas.get_figwidth() * 100), "alt": self._alt}
        if self._name:  # so that the report can link its files, and a clash can name its cell
            about["published"] = self._name
        if os.environ.get(contract.FIGURES) and not self._restyled:  # for the report, on a phone
            about["narrow"] = b64encode(_render(self._draw(narrow=True), "png")).decode()
        return {"image/png": b64encode(png).decode()}, {"image/png": about}


def _render(figure: matplotlib.figure.Figure, kind: str) -> bytes:
    file = io.BytesIO()
    with mpl.rc_context(_drawing.STYLE):
        figure.savefig(file, format=kind, metadata=dict.fromkeys(VOLATILE[kind]))
    return file.getvalue()
