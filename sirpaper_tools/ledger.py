"""What executed notebooks have settled: the claims, the equations and the paper's two numbers."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sirpaper.claims import CLAIMS, PAPER
from sirpaper.contract import CLAIM, NOTE
from sirpaper_tools import notebooks
from sirpaper_tools.failure import Failure
from sirpaper_tools.notebooks import Notebook

Ledger = list[dict[str, Any]]


def collect(executed: Mapping[str, Notebook]) -> Ledger:
    """One row a settled claim, in the paper's order."""
    rows: dict[str, dict[str, Any]] = {}
    for name, notebook in executed.items():
        for record in notebooks.outputs(notebook["cells"], CLAIM):
            claim = record["id"]
            rows[claim] = {"id": claim, **CLAIMS.get(claim, {}), "notebook": name, **record}
    return [rows[claim] for claim in CLAIMS if claim in rows]


def equations(executed: Mapping[str, Notebook]) -> Ledger:
    """One row an equation, with the notebook and the heading under which it is checked."""
    places: dict[int, dict[str, str]] = {}
    for name, heading, note in _under_headings(executed, NOTE):
        for number in note["equations"]:
            places.setdefault(number, {"notebook": name, "heading": heading})
    return [row | places[row["number"]] for row in PAPER["equations"] if row["number"] in places]


def arguments(executed: Mapping[str, Notebook]) -> dict[str, str]:
    """By claim, the anchor of the heading at which its argument begins."""
    settled = _under_headings(executed, CLAIM)
    return {record["id"]: heading.replace(" ", "-") for _, heading, record in settled}


def _under_headings(executed: Mapping[str, Notebook], mime: str) -> Iterator[tuple[str, str, Any]]:
    """Each output of this type, with its notebook's name and the last heading above it."""
    for name, notebook in executed.items():
        headings = [name]
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                headings += re.findall(r"^#+ (.*)", "".join(cell["source"]), re.MULTILINE)
            for output in notebooks.outputs([cell], mime):
                yield name, headings[-1], output


def numbers(executed: Mapping[str, Notebook]) -> dict[str, list[str]]:
    """By claim, a number as the paper prints it and as it was computed with the paper's values."""
    cells = [cell for notebook in executed.values() for cell in notebook["cells"]]
    return {n["claim"]: n["beside"] for n in notebooks.outputs(cells, NOTE) if n.get("beside")}


def require_complete(executed: Mapping[str, Notebook]) -> None:
    settled = {row["id"] for row in collect(executed) if row["verdict"] != "not applicable"}
    if missing := [claim for claim in CLAIMS if claim not in settled]:
        raise Failure(f"no notebook checks these claims: {', '.join(missing)}")
    indexed = {row["number"] for row in equations(executed)}
    if missing := [f"({n})" for n in range(1, PAPER["last_equation"] + 1) if n not in indexed]:
        raise Failure(f"the index has no entry for these equations: {', '.join(missing)}")


def tally(ledger: Ledger) -> str:
    counts = Counter(row["verdict"] for row in ledger)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items()))
    return f"{len(ledger)} claim{'s' * (len(ledger) != 1)}: {verdicts}"


def as_table(ledger: Ledger) -> str:
    keys = ("id", "where", "verdict", "evidence", "notebook")
    rows = [[row[key] for key in keys] for row in ledger]
    table = _aligned(["claim", "in the paper", *keys[2:]], rows)
    return f"{table}\n\n{tally(ledger)}." if ledger else ""


def headline(executed: Mapping[str, Notebook], figure_folder: Path) -> str:
    """The paper's numbers and figures beside ours, where they were made with its values."""
    rows = list(numbers(executed).values())
    for row in collect(executed):
        as_published = not executed[row["notebook"]]["metadata"]["sirpaper"]["parameters"]
        if row["id"] in PAPER["figures"] and as_published:
            rows.append([row["where"], f"{figure_folder / row['id']}.pdf, .png and .csv"])
    return _aligned(["the paper", "computed here"], rows) if rows else ""


def _aligned(header: list[str], rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
