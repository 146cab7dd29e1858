"""What the Makefile runs: `python -m sirpaper.artifact.build all|check|accept [NOTEBOOK ...]`."""

import argparse
import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from sirpaper.artifact import cli, execution, files, ledger, notebooks, report
from sirpaper.artifact.notebooks import Failure, Notebook
from sirpaper.artifact.results import Results, parsed

RESULTS = Results(Path("build"), Path("figures"))
STAMPS = Path("build/stamps.json")
CLAIMS_PAGE = Path("docs/claims.md")


def build() -> None:
    """Execute and check what is stale. Only if all is well, update figures/ and the report."""
    names, helper = notebooks.names(), _helper_fingerprint()
    sources = {name: helper + _fingerprint([notebooks.path(name)]) for name in names}
    try:
        stamps = json.loads(STAMPS.read_bytes())
    except (OSError, ValueError):
        stamps = {}
    fresh = {
        name: stamps[name]
        for name in names
        if name in stamps and stamps[name] == _stamp(sources[name], map(Path, stamps[name]["made"]))
    }
    stale = [name for name in names if name not in fresh]
    # Should this build fail, no old verdict may be left looking current.
    files.publish({STAMPS: json.dumps(fresh).encode()})
    RESULTS.page_file("index").unlink(missing_ok=True)
    (RESULTS.folder / "claims.json").unlink(missing_ok=True)

    new = execution.run({name: {} for name in stale}, check=stale)
    runs = {name: run for name in names if (run := new.get(name) or RESULTS.stored(name))}
    rows = _checked_ledger(parsed(runs))
    RESULTS.save(runs)
    for name, run in runs.items():
        made = [RESULTS.notebook_file(name), RESULTS.page_file(name)]
        fresh[name] = _stamp(sources[name], made + [RESULTS.figures / f for f in run.figures])
    files.publish({STAMPS: json.dumps(fresh).encode()})
    print("" if stale else "Every notebook is up to date.\n")
    print(f"{ledger.as_table(rows)}\n\n{RESULTS.where_to_look()}")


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


def _stamp(sources: str, made: Iterable[Path]) -> dict[str, object]:
    return {"sources": sources, "made": {str(file): _digest(file) for file in made}}


def _helper_fingerprint() -> str:
    package = (p for p in notebooks.PACKAGE.rglob("*") if "__pycache__" not in p.parts)
    return _fingerprint([*sorted(package), *map(Path, ("pyproject.toml", "uv.lock", "Makefile"))])


def _fingerprint(paths: Iterable[Path]) -> str:
    """Changes when a file is touched, as make would have it, or edited without its date moving."""
    facts = [(p.name, p.stat().st_mtime_ns, _digest(p)) for p in paths if p.is_file()]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _digest(file: Path) -> str | None:
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else None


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
