"""The Makefile's small steps between its tools: `python -m sirpaper.artifact.steps STEP ...`.

Each imports only what it needs, since some run once a notebook.
"""

import sys
from pathlib import Path

from sirpaper.artifact import baseline, causes, files, notebooks
from sirpaper.artifact.notebooks import Failure

BUILD, FIGURES, CLAIMS_PAGE = Path("build"), Path("figures"), Path("docs/claims.md")
EXECUTED = BUILD / "executed"
MADE = FIGURES / ".made.json"  # each notebook's files there; any other is a user's
WAYS_ON = """\
  To drop the change, such as an experiment or saved sliders:  git restore notebooks/{name}.ipynb
  To run it and store the outputs:                             make accept NOTEBOOKS={name}
  That puts pinned parameters back at the paper's values, since only those may reach figures/.
"""


def tidy(name: str) -> None:
    """Give papermill's output its final name, if every cell ran."""
    figures = list(files.read_folder(EXECUTED / name))
    notebook = notebooks.tidy(notebooks.load(EXECUTED / f"{name}.part.ipynb"), figures)
    files.publish({notebooks.path(name, EXECUTED): files.as_json(notebook)})


def vouch(*names: str) -> None:
    for name in names:
        if fault := baseline.fault(name):
            raise Failure(f"{name}: {fault}\n{WAYS_ON.format(name=name)}")


def explain(name: str, tool: str) -> None:
    """Keep in a few lines why a tool failed, for make to show at its end."""
    log = BUILD / f"logs/{name}.{tool}.log"
    try:
        fault = baseline.fault(name) if tool != "nbconvert" else None
        if tool == "baseline":
            cause = fault
        elif tool == "nbval":
            cause = causes.in_junit(BUILD / f"checked/{name}.xml.part")
        else:
            cause = causes.in_executed(EXECUTED / f"{name}.part.ipynb")
    except Failure as unreadable:
        fault, cause = None, str(unreadable)
    message = f"\n{name}: {cause or causes.machinery(log)}\n  The log is {log}\n"
    if fault or causes.OTHER_OUTPUTS in message:
        message += WAYS_ON.format(name=name)
    (BUILD / f"logs/{name}.why").write_text(message, encoding="utf-8")


def reset(*names: str) -> None:
    for name in names:
        notebook = notebooks.load(notebooks.path(name))
        if replaced := baseline.reset_parameters(name, notebook):
            files.publish({notebooks.path(name): files.as_json(notebook)})
            print(f"{name}: the paper's values replace {', '.join(replaced)}.")
            print(f"  For a figure with your own: sirpaper run {name} -p NAME VALUE")


def accept(*names: str) -> None:
    """Store the executed notebooks, and the ledger that they give."""
    from sirpaper.artifact import report

    new = {name: baseline.accepted(_executed(name)) for name in names}
    accepted = files.read_json(baseline.ACCEPTED)
    accepted |= {name: baseline.fingerprint(new[name]) for name in names}
    contents = {notebooks.path(name): files.as_json(new[name]) for name in names}
    contents[baseline.ACCEPTED] = files.as_json(accepted)
    files.publish(contents | {CLAIMS_PAGE: report.claims_page(_stored() | new)})
    print("Stored. Read `git diff` before you commit it.")


def audit() -> None:
    """The stored notebooks must cover every claim and equation, as docs/claims.md says."""
    from sirpaper.artifact import ledger, report

    vouch(*notebooks.NAMES)
    stored = _stored()
    ledger.require_complete(stored)
    if not CLAIMS_PAGE.exists() or CLAIMS_PAGE.read_bytes() != report.claims_page(stored):
        raise Failure(f"{CLAIMS_PAGE} differs from the notebooks. `make accept` rewrites it.")


def figures(name: str) -> None:
    new, made = files.read_folder(EXECUTED / name), files.read_json(MADE)
    contents = {FIGURES / file: content for file, content in new.items()}
    contents[MADE] = files.as_json(made | {name: list(new)})
    files.replace({MADE, *(FIGURES / file for file in made.get(name, ()))}, contents)
    print(*(FIGURES / file for file in new), f"{name} holds.", sep="\n")


def publish() -> None:
    """Write figures/, the ledger and the report, and print the verdicts."""
    from sirpaper.artifact import results

    audit()
    runs = {}
    for name in notebooks.NAMES:
        page = (BUILD / f"pages/{name}.html").read_text(encoding="utf-8")
        runs[name] = results.Run(_executed(name), files.read_folder(EXECUTED / name), page)
    contents = results.contents(runs, BUILD, FIGURES)
    contents[MADE] = files.as_json({name: list(run.figures) for name, run in runs.items()})
    ours = results.paths(files.read_json(MADE), BUILD, FIGURES)
    ours |= {MADE, *(file for file in contents if BUILD in file.parents)}
    files.replace(ours, contents)
    print(results.summary(runs, BUILD, FIGURES))


def _executed(name: str) -> notebooks.Notebook:
    return notebooks.load(notebooks.path(name, EXECUTED))


def _stored() -> dict[str, notebooks.Notebook]:
    return {name: notebooks.load(notebooks.path(name)) for name in notebooks.NAMES}


if __name__ == "__main__":
    try:
        globals()[sys.argv[1]](*sys.argv[2:])
    except (Failure, FileExistsError) as error:
        sys.exit(f"sirpaper: {error}")
    except OSError as error:
        sys.exit(f"sirpaper: {causes.MACHINERY_FAILED}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
