"""The work behind `make all`, `make check` and `make accept`."""

import argparse
import json
from collections.abc import Mapping
from pathlib import Path

from sirpaper.artifact import cli, execution, files, ledger, notebooks, report
from sirpaper.artifact.notebooks import Failure, Notebook
from sirpaper.artifact.results import Results, parsed
from sirpaper.artifact.stamps import CLAIMS_PAGE, EVERYTHING, SUMMARY, Stamps

RESULTS = Results(Path("build"), Path("figures"))


def build() -> None:
    """Execute and check what is stale. Only if all is well, update figures/ and the report."""
    names, stamps = notebooks.names(), Stamps()
    stale = [name for name in names if not stamps.holds(name)]
    # Should this build fail, no old verdict may be left looking current.
    for file in (SUMMARY, RESULTS.claims_file, RESULTS.page_file("index")):
        file.unlink(missing_ok=True)

    new = execution.run({name: {} for name in stale}, check=stale)
    runs = {name: run for name in names if (run := new.get(name) or RESULTS.stored(name))}
    summary = f"{ledger.as_table(_checked_ledger(parsed(runs)))}\n\n{RESULTS.where_to_look()}"
    made = {EVERYTHING: [SUMMARY, *RESULTS.save(runs)]}
    for name, run in runs.items():
        figures = (RESULTS.figures / file for file in run.figures)
        made[name] = [RESULTS.notebook_file(name), RESULTS.page_file(name), *figures]
    files.publish({SUMMARY: summary.encode()})
    stamps.record(made)
    print(f"\n{summary}")


def check(names: list[str]) -> None:
    """nbval on the committed notebooks, whose stored claims must fill the ledger."""
    execution.run({}, check=names)
    rows = _checked_ledger({name: notebooks.load(name) for name in notebooks.names()})
    print(f"nbval passed on {len(names)} of the notebooks. {ledger.tally(rows)}.")


def accept(names: list[str]) -> None:
    """Store fresh outputs in the notebooks, and the ledger that they give in docs/."""
    runs = execution.run({name: {} for name in names})
    rows = ledger.collect({name: notebooks.load(name) for name in notebooks.names()} | parsed(runs))
    contents = {CLAIMS_PAGE: report.claims_page(rows)}
    for name, run in runs.items():
        notebook = json.loads(run.notebook)
        del notebook["metadata"]["sirpaper"]  # marks a result, which a later run may replace
        text = json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
        contents[notebooks.path(name)] = text.encode()
    files.publish(contents)
    print("Stored. Read `git diff` before you commit it.")


def _checked_ledger(executed: Mapping[str, Notebook]) -> ledger.Ledger:
    rows = ledger.collect(executed)
    ledger.require_complete(rows)
    if not CLAIMS_PAGE.exists() or CLAIMS_PAGE.read_bytes() != report.claims_page(rows):
        raise Failure(f"{CLAIMS_PAGE} differs from the notebooks. `make accept` rewrites it.")
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=["all", "check", "accept"])
    parser.add_argument("notebooks", nargs="*", help="for check and accept; all by default")
    arguments = parser.parse_args()
    if arguments.target == "all":
        build()
    else:
        {"check": check, "accept": accept}[arguments.target](cli.select(arguments.notebooks))
