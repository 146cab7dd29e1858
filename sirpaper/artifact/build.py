"""What the Makefile runs: `python -m sirpaper.artifact.build all|check|accept [NOTEBOOK ...]`."""

import argparse
import json
from collections.abc import Mapping
from pathlib import Path

from sirpaper.artifact import cli, execution, files, ledger, notebooks, report
from sirpaper.artifact.notebooks import Failure, Notebook
from sirpaper.artifact.results import Results, parsed
from sirpaper.artifact.stamps import Stamps, fingerprint

RESULTS = Results(Path("build"), Path("figures"))
CLAIMS_PAGE = Path("docs/claims.md")


def build() -> None:
    """Execute and check what is stale. Only if all is well, update figures/ and the report."""
    names, stamps = notebooks.names(), Stamps(RESULTS.folder / "stamps.json")
    package = (file for file in notebooks.PACKAGE.rglob("*") if "__pycache__" not in file.parts)
    helper = fingerprint([*sorted(package), *map(Path, ("pyproject.toml", "uv.lock", "Makefile"))])
    sources = {name: helper + fingerprint([notebooks.path(name)]) for name in names}
    everything = f"{sources} {fingerprint([CLAIMS_PAGE])} {report.commit()}"
    stale = [name for name in names if not stamps.holds(name, sources[name])]

    if stale or not stamps.holds("the report", everything):
        # Should this build fail, no old verdict may be left looking current.
        stamps.forget(*stale)
        RESULTS.page_file("index").unlink(missing_ok=True)
        RESULTS.claims_file.unlink(missing_ok=True)
        new = execution.run({name: {} for name in stale}, check=stale)
        runs = {name: run for name in names if (run := new.get(name) or RESULTS.stored(name))}
        _checked_ledger(parsed(runs))
        written = RESULTS.save(runs)
        for name, run in runs.items():
            made = [RESULTS.notebook_file(name), RESULTS.page_file(name)]
            stamps.record(name, sources[name], made + [RESULTS.figures / f for f in run.figures])
        stamps.record("the report", everything, written)
        stamps.save()
    print("" if stale else "Every notebook is up to date.\n")
    print(ledger.as_table(json.loads(RESULTS.claims_file.read_bytes())))
    print(f"\n{RESULTS.where_to_look()}")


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


def _main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=["all", "check", "accept"])
    parser.add_argument("notebooks", nargs="*", help="for check and accept; all by default")
    arguments = parser.parse_args()
    if arguments.target == "all":
        build()
    else:
        {"check": check, "accept": accept}[arguments.target](cli.select(arguments.notebooks))


if __name__ == "__main__":
    raise SystemExit(cli.guarded(_main))
