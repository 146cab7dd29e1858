"""Find, read and tidy the notebooks, as plain JSON so that the build's small steps are quick."""

import ast
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]
Cell = dict[str, Any]

FORMAT = 1
MACHINERY_FAILED = "the machinery failed, which says nothing about any claim"
PACKAGE = Path(__file__).parents[1]
# A wheel carries the notebooks inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
SECTIONS = {
    "Begin": ("start",),
    "The paper's results": ("figure1", "figure2", "figure3", "counterexample"),
    "Its mathematics, checked": ("continuous_model", "exact_solution", "long_term", "schemes"),
    "Beyond the paper": ("splitting", "varying_rates", "outbreak", "explore"),
}
NAMES = [name for section in SECTIONS.values() for name in section]


class Failure(Exception):
    """Something to tell the user in plain lines, with no traceback."""


def path(name: str, folder: Path = FOLDER) -> Path:
    return folder / f"{name}.ipynb"


def load(file: Path) -> Notebook:
    try:
        notebook: Notebook = json.loads(file.read_bytes())
        notebook.setdefault("metadata", {})
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"]).splitlines(keepends=True)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise Failure(f"{file} is not a notebook: {error}") from None
    return notebook


def as_bytes(notebook: Notebook) -> bytes:
    """As Jupyter writes it, so that saving an unchanged notebook changes nothing."""
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def title(notebook: Notebook) -> str:
    first_lines = ("".join(c["source"][:1]) for c in notebook["cells"] if "outputs" not in c)
    return next(first_lines, "").strip("# \n")


def tagged(notebook: Notebook, tag: str) -> list[Cell]:
    return [cell for cell in notebook["cells"] if tag in cell["metadata"].get("tags", ())]


def code_cells(notebook: Notebook) -> list[Cell]:
    """Less the empty ones, which Shift+Enter leaves at the end."""
    return [c for c in notebook["cells"] if "outputs" in c and "".join(c["source"]).strip()]


def defaults(notebook: Notebook) -> dict[str, Any]:
    """The values in the parameters cell. One that must be computed is Ellipsis."""
    source = "\n".join("".join(cell["source"]) for cell in tagged(notebook, "parameters"))
    values = {}
    for name, text in re.findall(r"^(\w+) *(?::[^=\n]*)?= *(.*)", source, re.MULTILINE):
        try:
            values[name] = ast.literal_eval(text)
        except (ValueError, SyntaxError):
            values[name] = Ellipsis
    return values


def outputs(notebook: Notebook, mime: str) -> Iterator[Any]:
    """Everything of one type that the notebook shows."""
    for cell in code_cells(notebook):
        yield from (out["data"][mime] for out in cell["outputs"] if mime in out.get("data", ()))


def summary(notebook: Notebook) -> list[str]:
    """The text that the cells tagged "summary" show."""
    shown = (output for cell in tagged(notebook, "summary") for output in cell["outputs"])
    return ["".join(each.get("text") or each["data"]["text/plain"]).rstrip() for each in shown]


def tidy(notebook: Notebook, parameters: Mapping[str, Any], figures: Sequence[str]) -> Notebook:
    """Rid papermill's output of all that differs from run to run, and mark it as a result."""
    notebook["metadata"] = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "sirpaper": {"format": FORMAT, "figures": list(figures), "parameters": dict(parameters)},
    }
    for cell in notebook["cells"]:
        tags = cell["metadata"].get("tags")
        cell["metadata"] = {"tags": tags} if tags else {}
    for cell in tagged(notebook, "injected-parameters"):
        cell["id"] = "injected-parameters"
    for cell in tagged(notebook, "hide-input"):
        cell["metadata"]["jupyter"] = {"source_hidden": True}
    for number, cell in enumerate(code_cells(notebook), 1):
        cell["outputs"] = _joined_streams(cell["outputs"])
        if any(output["output_type"] == "error" for output in cell["outputs"]):
            raise Failure(f"code cell {number} ended the run early")  # as sys.exit(0) does
    return notebook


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
