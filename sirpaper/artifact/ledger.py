"""The claims that executed notebooks have settled: one row each."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from sirpaper.artifact import notebooks
from sirpaper.artifact.notebooks import Failure, Notebook
from sirpaper.claims import CLAIMS, MIME

Ledger = list[dict[str, Any]]


def collect(executed: Mapping[str, Notebook]) -> Ledger:
    """One row a settled claim, in the paper's order."""
    rows: dict[str, dict[str, Any]] = {}
    for name, notebook in executed.items():
        for record in notebooks.outputs(notebook, MIME):
            claim = record["id"]
            if claim in rows:
                raise Failure(f"{rows[claim]['notebook']} and {name} both settle {claim!r}")
            rows[claim] = {"id": claim, **CLAIMS.get(claim, {}), "notebook": name, **record}
    return [rows[claim] for claim in CLAIMS if claim in rows]


def require_complete(ledger: Ledger) -> None:
    settled = {row["id"] for row in ledger if row["verdict"] != "not applicable"}
    if missing := [claim for claim in CLAIMS if claim not in settled]:
        raise Failure(f"no notebook checks these claims: {', '.join(missing)}")


def tally(ledger: Ledger) -> str:
    counts = Counter(row["verdict"] for row in ledger)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items()))
    return f"{len(ledger)} claim{'s' * (len(ledger) != 1)}: {verdicts}"


def as_table(ledger: Ledger) -> str:
    keys = ("id", "where", "verdict", "evidence", "notebook")
    rows = [["claim", "in the paper", *keys[2:]], *([row[key] for key in keys] for row in ledger)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([*lines, "", tally(ledger) + "."])
