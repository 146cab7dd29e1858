"""The Makefile's small steps between its tools: `python -m sirpaper.artifact.steps STEP ...`.

Each imports only what it needs, since some run once a notebook.
"""

import json
import re
import sys
from pathlib import Path

from sirpaper.artifact import baseline, files, notebooks
from sirpaper.artifact.notebooks import Failure

EXECUTED, PAGES, CLAIMS_PAGE = Path("build/executed"), Path("build/pages"), Path("docs/claims.md")
ERROR = re.compile(r"^(?:E +)?(?:\w+\.)*(ClaimFailed|\w*Error|\w*Exception)\b:? *(.*)", re.M)
MACHINERY = re.compile(r"Kernel d(ied|ead|idn't)|Time(out|d out)|\[Errno|MemoryError|ZMQError")


def tidy(name: str) -> None:
    """Give papermill's output its final name, if every cell ran."""
    figures = sorted(file.name for file in (EXECUTED / name).iterdir())
    notebook = notebooks.tidy(notebooks.load(EXECUTED / f"{name}.part.ipynb"), {}, figures)
    files.publish({notebooks.path(name, EXECUTED): notebooks.as_bytes(notebook)})


def vouch(name: str) -> None:
    if fault := baseline.fault(notebooks.load(notebooks.path(name))):
        raise Failure(fault)


def explain(name: str, log: str) -> None:
    """Say in a few lines what a tool's log says at length."""
    text = Path(log).read_text("utf-8", "replace") if Path(log).exists() else ""
    text = re.sub(r"\x1b\[[\d;]*m", "", text)
    errors = ERROR.findall(text) + re.findall(r"^(sirpaper): (.*)", text, re.M)
    kind, cause = errors[-1] if errors else ("", "a tool stopped without saying why")
    differs = baseline.fault(notebooks.load(notebooks.path(name)))
    if "Cell outputs differ" in text:
        cause = "it does not reproduce its stored outputs"
        differs = differs or "its outputs are not those that its code gives now"
    elif kind != "ClaimFailed":
        broke = MACHINERY.search(text)
        in_a_cell = kind == "sirpaper" or re.search("Exception encountered|caused an exc", text)
        if broke or not in_a_cell:
            line = next((line for line in text.splitlines()[::-1] if MACHINERY.search(line)), cause)
            cause = f"the machinery failed, which says nothing about any claim: {line.strip()}"
        elif kind not in ("ValueError", "sirpaper"):
            cause = f"{kind}: {cause}"
    print(f"\n{name}: {cause}\n  The log is {log}")
    if differs:
        print(f"  notebooks/{name}.ipynb differs from the accepted one: {differs}.")
        print(f"  To drop the difference:  git restore notebooks/{name}.ipynb")
        print(f"  To keep it, with the paper's parameters:  make accept NOTEBOOKS={name}")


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
        sys.exit(f"sirpaper: the machinery failed, which says nothing about any claim: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
