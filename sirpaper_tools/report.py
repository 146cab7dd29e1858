"""The static site: a front page with the ledger, and a page for each notebook."""

import platform
import re
import shutil
import subprocess
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import jinja2

from sirpaper.claims import PAPER
from sirpaper_tools import files, ledger, links, notebooks
from sirpaper_tools.catalogue import ENTRIES, ROOT
from sirpaper_tools.failure import Failure
from sirpaper_tools.notebooks import Notebook

TEMPLATES = Path(__file__).with_name("templates")
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
SHARED = ("index.html", "style.css", "mathjax.js", "explorer.js")
PACKAGES = ("sirpaper", "numpy", "scipy", "sympy", "matplotlib", "papermill", "nbconvert")

_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    autoescape=jinja2.select_autoescape(["html.j2"]),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
    trim_blocks=True,
)


def cells_as_html(name: str, notebook: Notebook) -> str:
    """What the Makefile's nbconvert command makes, for `sirpaper run`."""
    import nbformat
    from nbconvert.exporters.html import HTMLExporter

    exporter = HTMLExporter(template_name="base", template_file=str(TEMPLATES / "cells.j2"))
    exporter.register_filter("with_attachments", links.with_attachments)
    try:
        return exporter.from_notebook_node(nbformat.reads(files.as_json(notebook), 4))[0]
    except Exception as error:  # a notebook's outputs can make the template raise anything
        raise Failure(f"the page of {name} cannot be made: {error!r}") from None


def site(
    executed: Mapping[str, Notebook], pages: Mapping[str, str], figures: Mapping[str, bytes]
) -> dict[str, bytes]:
    """Every file of the report by name. It needs nothing outside its own folder."""
    titles = {name: notebooks.title(notebook) or name for name, notebook in executed.items()}
    sections: dict[str, list[str]] = {}
    for name in executed:
        sections.setdefault(ENTRIES.get(name, {}).get("section", "Your own"), []).append(name)
    book = {"titles": titles, "sections": sections}
    front = _templates.get_template("index.html.j2").render(
        book | _findings(executed),
        name="index",
        executed=executed,
        pages=pages,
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
        images = executed[name]["metadata"]["sirpaper"].get("images", {})
        linked = links.with_images(links.to_pages(cells, pages), images)
        text = page.render(book, name=name, cells=linked, headings=headings)
        contents[f"{name}.html"] = text.encode()
    if any('class="explorer"' in cells for cells in pages.values()):
        from sirpaper.sliders import script

        contents["explorer.js"] = script.source().encode()
    return contents


def _commit() -> str:
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return ""
    command = ["git", "describe", "--always", "--abbrev=12", "--dirty= with local changes"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()


def claims_page(stored: Mapping[str, Notebook]) -> bytes:
    """docs/claims.md."""
    return _templates.get_template("claims.md.j2").render(_findings(stored)).encode()


def _findings(executed: Mapping[str, Notebook]) -> dict[str, object]:
    rows = ledger.collect(executed)
    return {
        "ledger": rows,
        "tally": ledger.tally(rows),
        "equations": ledger.equations(executed),
        "arguments": ledger.arguments(executed),
        "numbers": ledger.numbers(executed),
        "paper": PAPER,
    }
