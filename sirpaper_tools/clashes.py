"""A claim is settled once, and a figure's name belongs to one notebook."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from sirpaper import contract
from sirpaper_tools import catalogue, notebooks
from sirpaper_tools.failure import Failure
from sirpaper_tools.notebooks import Notebook

WAYS_ON = (
    "In your notebook, take out each such claims.settle(…), and publish each such figure under "
    "another name.\nIf you have mended several, name them all in one `make accept`.\n"
    "Or give your notebook a folder of its own: sirpaper run NOTEBOOK -o FOLDER"
)


def require_none(executed: Mapping[str, Notebook], figures: Mapping[str, Iterable[str]]) -> None:
    """Name every clash at once. `figures` has the files that a notebook is known to write."""
    first_places: dict[str, str] = {}
    found = []
    names = dict.fromkeys([*executed, *figures])
    for name in sorted(names, key=lambda name: not catalogue.is_ours(name)):  # a copy comes second
        notebook = executed.get(name, {"cells": []})
        for deed, place in _deeds(name, notebook, figures.get(name, ())):
            if deed in first_places:
                found.append(f"  {place} {deed}, as does {first_places[deed]}.")
            else:
                first_places[deed] = place
    if found:
        raise Failure("\n".join(["these notebooks clash:", *found, WAYS_ON]))


def _deeds(name: str, notebook: Notebook, files: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each claim that the notebook settles and each figure that it publishes, and where."""
    published = dict.fromkeys((Path(file).stem for file in files), name)
    for number, cell in notebooks.numbered(notebook):
        for claim in notebooks.outputs([cell], contract.CLAIM):
            yield f"settles the claim {claim['id']!r}", f"{number} of {name}"
        for output in cell["outputs"]:
            if figure := output.get("metadata", {}).get("image/png", {}).get("published"):
                published[figure] = f"{number} of {name}"
    for figure, place in published.items():
        yield f"publishes a figure as {figure!r}", place
