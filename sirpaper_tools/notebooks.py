"""Find, read and tidy the notebooks, as plain JSON so that the build's small steps are quick."""

import ast
import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sirpaper_tools.catalogue import ENTRIES, FOLDER
from sirpaper_tools.failure import Failure

Notebook = dict[str, Any]
Cell = dict[str, Any]

FORMAT = 1
NOISE = ("papermill", "execution", "editable", "scrolled", "collapsed", "trusted")
NAMES = list(ENTRIES)


class Computed(str):
    """The code of a parameter that is no plain value."""


def path(name: str, folder: Path = FOLDER) -> Path:
    return folder / f"{name}.ipynb"


def load(file: Path) -> Notebook:
    try:
        notebook: Notebook = json.loads(file.read_bytes())
        notebook.setdefault("metadata", {})
        for cell in notebook["cells"]:
            cell.setdefault("metadata", {})
            cell["source"] = "".join(cell["source"]).splitlines(keepends=True)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise Failure(f"{file} is not a notebook: {error}") from None
    return notebook


def title(notebook: Notebook) -> str:
    first_lines = ("".join(c["source"][:1]) for c in notebook["cells"] if "outputs" not in c)
    return next(first_lines, "").strip("# \n")


def tagged(notebook: Notebook, tag: str) -> list[Cell]:
    return [cell for cell in notebook["cells"] if tag in cell["metadata"].get("tags", ())]


def code_cells(notebook: Notebook) -> list[Cell]:
    """Less the empty ones, which Shift+Enter leaves at the end."""
    return [c for c in notebook["cells"] if "outputs" in c and "".join(c["source"]).strip()]


def numbered(notebook: Notebook) -> list[tuple[str, Cell]]:
    """Every code cell, with its name for a message. One that papermill injects is not counted."""
    named, number = [], 0
    for cell in notebook["cells"]:
        if "injected-parameters" in cell["metadata"].get("tags", ()):
            named.append(("the cell of injected parameters", cell))
        elif "outputs" in cell:
            number += 1
            named.append((f"code cell {number}", cell))
    return named


def assigned(notebook: Notebook, tag: str = "parameters") -> dict[str, Any]:
    """The values in the cells with this tag. One may run on over indented lines."""
    source = "\n".join("".join(cell["source"]) for cell in tagged(notebook, tag))
    values = {}
    for name, text in re.findall(r"(?m)^(\w+) *(?::[^=\n]*)?= *(.*(?:\n[ )\]}].*)*)", source):
        try:
            values[name] = ast.literal_eval(text)
            json.dumps(values[name], sort_keys=True)  # papermill can pass on no set
        except (ValueError, SyntaxError, TypeError):
            values[name] = Computed(text)
    return values


def uses_our_parameters(notebook: Notebook) -> bool:
    code = "\n".join("".join(cell["source"]) for cell in code_cells(notebook))
    return bool(re.search(r"\blesson(\.| import .*)Parameters\b", code))


def outputs(cells: Iterable[Cell], mime: str) -> list[Any]:
    """Everything of one type that these cells show."""
    shown = (output.get("data", {}) for cell in cells for output in cell.get("outputs", ()))
    return [data[mime] for data in shown if mime in data]


def errors(cell: Cell) -> list[dict[str, Any]]:
    return [output for output in cell["outputs"] if output["output_type"] == "error"]


def ended_early(place: str, cell: Cell) -> str:
    """As by sys.exit. The cell's last lines say why, less IPython's hint on quitting."""
    printed = "".join(line for output in cell["outputs"] for line in output.get("text", ()))
    lines = [line for line in printed.splitlines() if "To exit: use " not in line]
    lines += [error["evalue"] for error in errors(cell) if not error["evalue"].isdigit()]
    last_words = [f"    {line}" for line in lines if line.strip()][-10:]
    heading = f"{place} ended the run early" + (". It printed:" if last_words else "")
    return "\n".join([heading, *last_words])


def summary(notebook: Notebook) -> list[str]:
    """The text that the cells tagged "summary" show."""
    shown = (output for cell in tagged(notebook, "summary") for output in cell["outputs"])
    texts = (each.get("text") or each.get("data", {}).get("text/plain", "") for each in shown)
    return ["".join(text).rstrip() for text in texts]


def tidy(notebook: Notebook, figures: list[str]) -> Notebook:
    """Rid papermill's output of all that differs from run to run, and mark it as a result."""
    for place, cell in numbered(notebook):  # papermill passes over sys.exit(0)
        if errors(cell) and cell not in tagged(notebook, "raises-exception"):
            raise Failure(ended_early(place, cell))
    parameters = assigned(notebook, "injected-parameters")
    parameters |= notebook["metadata"]["papermill"]["parameters"]
    for part in (notebook, *notebook["cells"]):
        kept = part["metadata"].items()
        part["metadata"] = {key: value for key, value in kept if key not in NOISE and value != []}
    notebook["metadata"] |= {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "sirpaper": {"format": FORMAT, "figures": figures, "parameters": parameters},
    }
    for cell in tagged(notebook, "injected-parameters"):
        cell["id"] = "injected-parameters"
    fold(notebook)
    for cell in code_cells(notebook):
        cell["outputs"] = _joined_streams(cell["outputs"])
    return notebook


def fold(notebook: Notebook) -> None:
    """JupyterLab does not know the tag "hide-input", and has a mark of its own."""
    for cell in tagged(notebook, "hide-input"):
        cell["metadata"].setdefault("jupyter", {})["source_hidden"] = True


def _joined_streams(shown: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Printed text arrives in pieces, cut wherever the kernel happened to flush it."""
    joined: list[dict[str, Any]] = []
    for output in shown:
        if "text" in output and joined and joined[-1].get("name") == output["name"]:
            text = "".join([*joined[-1]["text"], *output["text"]])
            joined[-1]["text"] = text.splitlines(keepends=True)
        else:
            joined.append(output)
    return joined
