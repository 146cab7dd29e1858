"""The Makefile's small steps between its tools: `python -m sirpaper.artifact.steps STEP ...`.

Each imports only what it needs, since some run once a notebook.
"""

import json
import re
import sys
from pathlib import Path

from sirpaper.artifact import baseline, files, notebooks
from sirpaper.artifact.notebooks import MACHINERY_FAILED, Failure

EXECUTED, PAGES, CLAIMS_PAGE = Path("build/executed"), Path("build/pages"), Path("docs/claims.md")
ERROR = re.compile(r"^(?:E +)?(?:\w+\.)*(sirpaper|ClaimFailed|\w*(?:Error|Exception)): (.*)", re.M)
MACHINERY = re.compile(r"(?:Kernel d[ie]|Timeout|timed out|\[Errno|MemoryError|ZMQError).*")
OTHER_OUTPUTS = "it does not reproduce its stored outputs"
WAYS_ON = """\
  If you saved an experiment or sliders, drop them:  git restore notebooks/{name}.ipynb
  If you mean the change, store it:                  make accept NOTEBOOKS={name}
  That puts the parameters back at the paper's values, since only those may reach figures/.
"""


def tidy(name: str) -> None:
    """Give papermill's output its final name, if every cell ran."""
    figures = sorted(file.name for file in (EXECUTED / name).iterdir())
    notebook = notebooks.tidy(notebooks.load(EXECUTED / f"{name}.part.ipynb"), {}, figures)
    files.publish({notebooks.path(name, EXECUTED): notebooks.as_bytes(notebook)})


def vouch(name: str) -> None:
    if fault := baseline.fault(notebooks.load(notebooks.path(name))):
        raise Failure(f"it differs from the accepted notebook: {fault}")


def explain(name: str, tool: str) -> None:
    """Keep in a few lines what a tool's log says at length, for make to show at its end."""
    log, why = Path(f"build/logs/{name}.{tool}.log"), Path(f"build/logs/{name}.why")
    cause = _cause(log.read_text("utf-8", "replace") if log.exists() else "")
    message = f"\n{name}: {cause}\n  The log is {log}\n"
    fault = name in notebooks.NAMES and baseline.fault(notebooks.load(notebooks.path(name)))
    if fault or cause == OTHER_OUTPUTS:
        message += WAYS_ON.format(name=name)
    try:
        if tool == "papermill" or not why.exists():  # a failed claim says more than nbval's diff
            why.write_text(message, encoding="utf-8")
    except OSError as error:
        print(f"{message}  It may be cut short: {error}", file=sys.stderr)


def _cause(log: str) -> str:
    log = re.sub(r"\x1b\[[\d;]*m", "", log)
    kind, words = [("", "a tool stopped without saying why"), *ERROR.findall(log)][-1]
    if "Cell outputs differ" in log:
        return OTHER_OUTPUTS
    if kind in ("ClaimFailed", "sirpaper"):
        return words
    if broken := MACHINERY.findall(log):
        return f"{MACHINERY_FAILED}: {broken[-1].strip()}"
    if not re.search("Exception encountered at|Cell execution caused", log):
        return f"{MACHINERY_FAILED}: {kind} {words}"
    return words if kind == "ValueError" else f"{kind}: {words}"


def reset(*names: str) -> None:
    for name in names:
        notebook = notebooks.load(notebooks.path(name))
        if replaced := baseline.reset_parameters(name, notebook):
            files.publish({notebooks.path(name): notebooks.as_bytes(notebook)})
            print(f"{name}: the paper's values replace {', '.join(replaced)}.")
            print(f"  For a figure with your own: sirpaper run {name} -p NAME VALUE")


def accept(*names: str) -> None:
    """Store the executed notebooks, and the ledger that they give."""
    from sirpaper.artifact import ledger, report

    new = {name: baseline.accepted(_executed(name)) for name in names}
    contents = {notebooks.path(name): notebooks.as_bytes(new[name]) for name in names}
    files.publish(contents | {CLAIMS_PAGE: report.claims_page(ledger.collect(_stored() | new))})
    print("Stored. Read `git diff` before you commit it.")


def audit() -> None:
    """The stored claims must fill the ledger, and be those of docs/claims.md."""
    from sirpaper.artifact import ledger, report

    rows = ledger.collect(_stored())
    ledger.require_complete(rows)
    if not CLAIMS_PAGE.exists() or CLAIMS_PAGE.read_bytes() != report.claims_page(rows):
        raise Failure(f"{CLAIMS_PAGE} differs from the notebooks. `make accept` rewrites it.")


def figures(name: str) -> None:
    made = files.read_folder(EXECUTED / name)
    files.publish({Path("figures", file): content for file, content in made.items()})
    print(*(f"figures/{file}" for file in made), f"{name} holds.", sep="\n")


def publish() -> None:
    """Write figures/, the ledger and the report, and print the verdicts."""
    from sirpaper.artifact import ledger, results

    audit()
    runs = {}
    for name in notebooks.NAMES:
        page = (PAGES / f"{name}.html").read_text(encoding="utf-8")
        runs[name] = results.Run(_executed(name), files.read_folder(EXECUTED / name), page)
    places = results.save(runs, Path("build"), Path("figures"))
    print(ledger.as_table(json.loads(Path("build/claims.json").read_bytes())), places, sep="\n\n")


def _executed(name: str) -> notebooks.Notebook:
    return notebooks.load(notebooks.path(name, EXECUTED))


def _stored() -> dict[str, notebooks.Notebook]:
    return {name: notebooks.load(notebooks.path(name)) for name in notebooks.NAMES}


if __name__ == "__main__":
    try:
        globals()[sys.argv[1]](*sys.argv[2:])
    except Failure as error:
        sys.exit(f"sirpaper: {error}")
    except OSError as error:
        sys.exit(f"sirpaper: {MACHINERY_FAILED}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
