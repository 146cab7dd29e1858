"""The static site: a front page with the ledger, and a page for each notebook."""

import platform
import re
import shutil
import subprocess
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import jinja2

from sirpaper.artifact import ledger, notebooks
from sirpaper.artifact.notebooks import Notebook

TEMPLATES = Path(__file__).with_name("templates")
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
PACKAGES = ("sirpaper", "numpy", "scipy", "sympy", "matplotlib", "papermill", "nbconvert")

_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    autoescape=jinja2.select_autoescape(["html.j2"]),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
    trim_blocks=True,
)


def cells_as_html(notebook: Notebook) -> str:
    """What the Makefile's nbconvert command makes, for `sirpaper run`."""
    import nbformat
    from nbconvert.exporters.html import HTMLExporter

    exporter = HTMLExporter(template_name="base", template_file=str(TEMPLATES / "cells.j2"))
    return exporter.from_notebook_node(nbformat.reads(notebooks.as_bytes(notebook), 4))[0]


def site(
    executed: Mapping[str, Notebook],
    rows: ledger.Ledger,
    pages: Mapping[str, str],
    figures: Mapping[str, bytes],
) -> dict[str, bytes]:
    """Every file of the report by name. It needs nothing outside its own folder."""
    titles = {name: notebooks.title(notebook) or name for name, notebook in executed.items()}
    own = [name for name in executed if name not in notebooks.NAMES]
    book = {"titles": titles, "sections": notebooks.SECTIONS | {"Your own": own}}
    front = _templates.get_template("index.html.j2").render(
        book,
        name="index",
        executed=executed,
        ledger=rows,
        tally=ledger.tally(rows),
        figures=figures,
        versions={"Python": platform.python_version()} | {p: metadata.version(p) for p in PACKAGES},
        commit=_commit(),
    )
    mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file(MATHJAX)
    contents = {
        "index.html": front.encode(),
        "style.css": (TEMPLATES / "style.css").read_bytes(),
        "mathjax.js": Path(str(mathjax)).read_bytes(),
        **figures,
    }
    for name, cells in pages.items():
        headings = re.findall(r'<h2 id="([^"]+)">(.*?)<a class="anchor-link"', cells)
        page = _templates.get_template("notebook.html.j2")
        text = page.render(book, name=name, cells=_link_pages(cells, pages), headings=headings)
        contents[f"{name}.html"] = text.encode()
    if any('class="explorer"' in cells for cells in pages.values()):
        from sirpaper.sliders import _script

        contents["explorer.js"] = _script.source().encode()
    return contents


def _link_pages(cells: str, pages: Mapping[str, str]) -> str:
    """Point links between notebooks at their pages, or at the front if they were not run."""

    def target(link: re.Match[str]) -> str:
        return f'<a href="{link[1] if link[1] in pages else "index"}.html"'

    return re.sub(r'<a href="(\w+)\.ipynb"', target, cells)


def _commit() -> str:
    root = notebooks.PACKAGE.parent
    if not (root / ".git").exists() or not shutil.which("git"):
        return ""
    command = ["git", "describe", "--always", "--abbrev=12", "--dirty= with local changes"]
    return subprocess.run(command, cwd=root, capture_output=True, text=True).stdout.strip()


def claims_page(rows: ledger.Ledger) -> bytes:
    """docs/claims.md."""
    page = _templates.get_template("claims.md.j2")
    return page.render(ledger=rows, tally=ledger.tally(rows)).encode()
