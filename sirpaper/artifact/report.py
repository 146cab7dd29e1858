"""The static site: a front page with the ledger, and a page for each notebook."""

import platform
import re
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import jinja2
from pygments.formatters.html import HtmlFormatter

from sirpaper.artifact import ledger, notebooks, stamps
from sirpaper.artifact.notebooks import Notebook
from sirpaper.claims import MIME

TEMPLATES = Path(__file__).with_name("templates")
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
PACKAGES = ("sirpaper", "numpy", "scipy", "sympy", "matplotlib", "papermill", "nbconvert")
NAVIGATION = re.compile(rb"<nav>.*?</nav>", re.DOTALL)

_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    autoescape=jinja2.select_autoescape(["html.j2"]),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
    trim_blocks=True,
)


@cache
def _exporter() -> Any:
    from nbconvert.exporters.html import HTMLExporter

    template = str(TEMPLATES / "cells.j2")
    return HTMLExporter(template_name="base", template_file=template, anchor_link_text="#")


def notebook_page(name: str, notebook: Any) -> bytes:
    """The notebook through nbconvert. `site` fills in its navigation."""
    cells, _ = _exporter().from_notebook_node(notebook, {"claim_mime": MIME})
    page = _templates.get_template("notebook.html.j2")
    return page.render(name=name, title=notebooks.title(notebook), cells=cells).encode()


def site(
    executed: Mapping[str, Notebook],
    rows: ledger.Ledger,
    pages: Mapping[str, bytes],
    figures: Mapping[str, bytes],
) -> dict[str, bytes]:
    """Every file of the report by name. It needs nothing outside its own folder."""
    titles = {name: notebooks.title(notebook) for name, notebook in executed.items()}
    front = _templates.get_template("index.html.j2").render(
        ledger=rows,
        tally=ledger.tally(rows),
        titles=titles,
        sections=notebooks.SECTIONS,
        figures=figures,
        changed={
            name: parameters
            for name, notebook in executed.items()
            if (parameters := notebook["metadata"]["sirpaper"]["parameters"])
        },
        versions={"Python": platform.python_version()} | {p: metadata.version(p) for p in PACKAGES},
        commit=stamps.commit(),
    )
    code_style: str = HtmlFormatter(style="friendly").get_style_defs(".highlight")
    mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file(MATHJAX)
    contents = {
        "index.html": front.encode(),
        "style.css": code_style.encode() + b"\n" + (TEMPLATES / "style.css").read_bytes(),
        "mathjax.js": Path(str(mathjax)).read_bytes(),
        **figures,
    }
    order = ["", *pages, ""]
    for back, name, on in zip(order, order[1:], order[2:], strict=False):
        navigation = _templates.get_template("navigation.html.j2").render(back=back, on=on)
        page = NAVIGATION.sub(navigation.strip().encode(), pages[name])
        contents[f"{name}.html"] = _link_pages(page, pages)
    return contents


def _link_pages(page: bytes, pages: Mapping[str, bytes]) -> bytes:
    """Point links between notebooks at their pages, or at the front if they were not run."""

    def target(link: re.Match[bytes]) -> bytes:
        return b'<a href="%s.html"' % (link[1] if link[1].decode() in pages else b"index")

    return re.sub(rb'<a href="(\w+)\.ipynb"', target, page)


def claims_page(rows: ledger.Ledger) -> bytes:
    """docs/claims.md."""
    page = _templates.get_template("claims.md.j2")
    return page.render(ledger=rows, tally=ledger.tally(rows)).encode()
