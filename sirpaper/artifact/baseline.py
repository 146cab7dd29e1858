"""The committed notebooks as nbval's baseline: whether one still is, and making it so."""

import hashlib
import re

from sirpaper.artifact import notebooks
from sirpaper.artifact.notebooks import Notebook

ESCAPES = re.compile(r"nbval.(skip|ignore|raises)|pytest_validate|raises-exception", re.IGNORECASE)


def fault(notebook: Notebook) -> str | None:
    """Why nbval's passing would mean nothing, if so. It passes any experiment that was saved."""
    for number, cell in enumerate(notebooks.code_cells(notebook), 1):
        if ESCAPES.search("".join(cell["source"] + cell["metadata"].get("tags", []))):
            return f"code cell {number} is marked to escape nbval"
        if cell["execution_count"] is None:
            return f"code cell {number} is not executed"
    if notebook["metadata"].get("accepted_code") != _digest(notebook):
        return "its code has changed"
    return None


def accepted(executed: Notebook) -> Notebook:
    del executed["metadata"]["sirpaper"]  # marks a result, which a later run may replace
    executed["metadata"]["accepted_code"] = _digest(executed)
    for cell in notebooks.code_cells(executed):
        for output in cell["outputs"]:  # only the report needs the picture for a phone
            output.get("metadata", {}).get("image/png", {}).pop("narrow", None)
    return executed


def reset_parameters(name: str, notebook: Notebook) -> list[str]:
    """Put the paper's values back into the parameters cell, and list the lines they replace."""
    from sirpaper.lesson._published import VALUES

    replaced, values = [], notebooks.defaults(notebook)
    for cell in notebooks.tagged(notebook, "parameters"):
        for at, line in enumerate(cell["source"]):
            key = line.partition("=")[0].strip()
            if key in VALUES[name] and values.get(key) != VALUES[name][key]:
                replaced.append(line.partition("  #")[0].strip())
                literal = repr(VALUES[name][key]).replace("'", '"')
                cell["source"][at] = line.replace(replaced[-1], f"{key} = {literal}", 1)
    return replaced


def _digest(notebook: Notebook) -> str:
    code = ["".join(cell["source"]).strip() for cell in notebooks.code_cells(notebook)]
    return hashlib.sha256("\0".join(code).encode()).hexdigest()[:16]
