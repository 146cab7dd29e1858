"""Find the notebooks and read them, as plain JSON so that a build with nothing to do is quick."""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]

PACKAGE = Path(__file__).parents[1]
# A wheel carries the notebooks inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
SECTIONS = {
    "The paper's results": ("figure1", "figure2", "figure3", "counterexample"),
    "Its mathematics, checked": ("continuous_model", "exact_solution", "long_term", "schemes"),
    "Beyond the paper": ("varying_rates", "outbreak", "explore"),
}


class Failure(Exception):
    """Something to tell the user in plain lines, with no traceback."""


def names() -> list[str]:
    """Every notebook, in reading order."""
    order = [name for section in SECTIONS.values() for name in section]
    found = sorted(file.stem for file in FOLDER.glob("[!.]*.ipynb"))
    return [name for name in order if name in found] + [n for n in found if n not in order]


def path(name: str, folder: Path = FOLDER) -> Path:
    return folder / f"{name}.ipynb"


def load(name: str) -> Notebook:
    return parse(path(name).read_bytes(), path(name))


def parse(text: bytes, origin: object) -> Notebook:
    try:
        notebook = json.loads(text)
        return {"cells": notebook["cells"], "metadata": notebook["metadata"]}
    except (ValueError, KeyError, TypeError) as error:
        raise Failure(f"{origin} is not a notebook: {error}") from None


def title(notebook: Notebook) -> str:
    return "".join(notebook["cells"][0]["source"]).partition("\n")[0].lstrip("# ")


def tagged(notebook: Notebook, tag: str) -> list[dict[str, Any]]:
    return [cell for cell in notebook["cells"] if tag in cell["metadata"].get("tags", ())]


def defaults(notebook: Notebook) -> dict[str, Any]:
    """The parameters cell, read with ast: papermill's own parser trips on = in a comment."""
    source = "\n".join("".join(cell["source"]) for cell in tagged(notebook, "parameters"))
    return {
        ast.unparse(line.targets[0]): ast.literal_eval(line.value)
        for line in ast.parse(source).body
        if isinstance(line, ast.Assign)
    }


def outputs(notebook: Notebook, mime: str) -> Iterator[Any]:
    """Everything of one type that the notebook shows."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if mime in output.get("data", ()):
                yield output["data"][mime]


def summary(notebook: Notebook) -> list[str]:
    """The text that the cells tagged "summary" show."""
    shown = (output for cell in tagged(notebook, "summary") for output in cell["outputs"])
    return ["".join(each.get("text") or each["data"]["text/plain"]).rstrip() for each in shown]


def unchecked_cell(notebook: Notebook) -> str | None:
    """The first cell that nbval would let pass without comparing it, and why."""
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for number, cell in enumerate(code, 1):
        marks = "".join(cell["source"]) + " ".join(cell["metadata"].get("tags", ()))
        if cell["execution_count"] is None:
            return f"code cell {number} is not executed"
        if re.search(r"nbval.(skip|ignore|raises)|pytest_validate|raises-exception", marks, re.I):
            return f"code cell {number} is marked to escape nbval"
        if any(output["output_type"] == "error" for output in cell["outputs"]):
            return f"code cell {number} ended in an error"
    return None if code else "it has no code cell"
