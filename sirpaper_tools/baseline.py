"""The committed notebooks as nbval's baseline: whether one still is, and making it so."""

import re
from typing import Any

from sirpaper_tools import catalogue, files, notebooks
from sirpaper_tools.notebooks import Notebook

# In a file of its own, since some editors drop a notebook's metadata.
ACCEPTED = catalogue.FOLDER / "accepted.json"
OF_EARLIER_RUNS = ("execution", "papermill", "sirpaper", "widgets")  # keys of metadata
WIDGET = "application/vnd.jupyter.widget-view+json"
ESCAPING = "is marked to escape nbval. With pinned parameters it may not be: remove the mark"
ESCAPES = r"(?i)nbval.(skip|ignore|raises)|pytest_validate|raises-exception|skip-execution"
HALF_SKIPPED = "is tagged skip-execution, but nbval would run it: give it the tag nbval-skip too"


def fault(name: str) -> str | None:
    """Why nbval's passing would mean nothing, if so. It passes any experiment that was saved."""
    notebook = notebooks.load(notebooks.path(name))
    no_baseline = wrong_mark(name, notebook) or _not_as_accepted(name, notebook)
    return no_baseline or unpinned(name, notebook)


def wrong_mark(name: str, notebook: Notebook) -> str | None:
    """A fault in a cell's tags or comments, which accepting the notebook cannot mend."""
    for place, cell in notebooks.numbered(notebook):
        source, tags = "".join(cell["source"]), cell["metadata"].get("tags", [])
        if "sliders.show(" in source:  # JupyterLab saves widgets there, and a batch run a still
            tags = [tag for tag in tags if tag != "nbval-ignore-output"]
        text = source + "".join(tags)
        if catalogue.is_ours(name) and re.search(ESCAPES, text):
            return f"{place} {ESCAPING}"
        if "skip-execution" in tags and not re.search(r"(?i)nbval.skip", text):
            return f"{place} {HALF_SKIPPED}"
    return None


def unpinned(name: str, notebook: Notebook) -> str | None:
    """A parameter whose value may not reach figures/."""
    values = notebooks.assigned(notebook) | notebooks.assigned(notebook, "injected-parameters")
    for key, pinned in catalogue.pinned(name).items():
        if values.get(key, pinned) != pinned:
            return f"{key} is {values[key]}, but only the paper's values may reach figures/"
    return None


def _not_as_accepted(name: str, notebook: Notebook) -> str | None:
    now, then = fingerprint(notebook), files.read_json(ACCEPTED).get(name)
    if not then:
        return "its outputs have never been accepted"
    if now["code"] != then["code"]:
        return "its code has changed since it was accepted"
    if then["has_outputs"] and not now["has_outputs"]:
        return "its stored outputs have been stripped"
    for place, cell in notebooks.numbered(notebook):
        is_skipped = "skip-execution" in cell["metadata"].get("tags", ())
        if cell["execution_count"] is None and "".join(cell["source"]).strip() and not is_skipped:
            return f"{place} is stored as not executed, so nbval would not compare it"
    return None


def fingerprint(notebook: Notebook) -> dict[str, Any]:
    cells = notebooks.code_cells(notebook)
    code = "\0".join("".join(cell["source"]).strip() for cell in cells)
    return {
        "code": files.checksum(code.encode()),
        "has_outputs": any(cell["outputs"] for cell in cells),
    }


def store_outputs(notebook: Notebook, executed: Notebook) -> None:
    """Give a notebook the outputs of its executed copy. All that its author wrote stays."""
    own, ran = ([c for c in each["cells"] if "outputs" in c] for each in (notebook, executed))
    for cell, result in zip(own, ran, strict=True):
        if "skip-execution" in cell["metadata"].get("tags", ()):
            continue  # papermill returns it empty, and its stored output may have taken hours
        cell["outputs"], cell["execution_count"] = result["outputs"], result["execution_count"]
        for output in cell["outputs"]:
            output.get("metadata", {}).get("image/png", {}).pop("narrow", None)  # for the report
            output.get("data", {}).pop(WIDGET, None)  # its id differs from run to run
    for part in (notebook, *notebook["cells"]):
        for key in OF_EARLIER_RUNS:
            part["metadata"].pop(key, None)
    notebook["metadata"]["language_info"] = executed["metadata"]["language_info"]
    notebooks.fold(notebook)


def reset_parameters(name: str, notebook: Notebook) -> list[str]:
    """Put the pinned values back into the parameters cell, and list the lines they replace."""
    replaced, values, pinned = [], notebooks.assigned(notebook), catalogue.pinned(name)
    for cell in notebooks.tagged(notebook, "parameters"):
        for at, line in enumerate(cell["source"]):
            key = line.partition("=")[0].strip()
            if key in pinned and values.get(key) != pinned[key]:
                replaced.append(line.partition("  #")[0].strip())
                literal = repr(pinned[key]).replace("'", '"')
                cell["source"][at] = line.replace(replaced[-1], f"{key} = {literal}", 1)
    return replaced
