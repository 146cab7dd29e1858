"""The Makefile's small steps between its tools: `python -m sirpaper_tools.steps STEP ...`.

Each imports only what it needs, since some run once a notebook.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from sirpaper_tools import advice, baseline, causes, files, limits, notebooks, staleness
from sirpaper_tools.failure import Failure
from sirpaper_tools.staleness import CHECKED, EXECUTED, NOTEBOOKS, PAGES

BUILD, FIGURES, CLAIMS_PAGE = Path("build"), Path("figures"), Path("docs/claims.md")
MADE = FIGURES / ".made.json"  # each notebook's files there; any other is a user's


def survey(*names: str) -> None:
    limits.cell_seconds()  # a wrong one is refused here, and not by each tool
    for record in (baseline.ACCEPTED, MADE):  # and so is a broken one of these
        files.read_json(record)
    staleness.survey(names)


def tidy(name: str) -> None:
    """Give papermill's output its final name, if every cell ran."""
    figures = list(files.read_folder(EXECUTED / name))
    notebook = notebooks.tidy(notebooks.load(EXECUTED / f"{name}.part.ipynb"), figures)
    staleness.note_edits_meanwhile(name)
    files.publish({notebooks.path(name, EXECUTED): files.as_json(notebook)})


def vouch(*names: str) -> None:
    for name in names:
        if fault := baseline.fault(name):
            raise Failure(f"{name}: {fault}\n{advice.on_fault(name)}")


def explain(name: str, tool: str) -> None:
    """Keep in a few lines why a tool failed, for make to show at its end."""
    log, cause, ways_on = BUILD / f"logs/{name}.{tool}.log", None, ""
    try:
        if tool == "baseline":
            cause, ways_on = baseline.fault(name), advice.on_fault(name)
        elif tool == "nbval":
            checked = notebooks.load(staleness.copy(name))
            cause = causes.in_junit(CHECKED / f"{name}.xml.part", checked)
            if cause and cause.startswith(causes.OTHER_OUTPUTS):
                ways_on = advice.on_other_outputs(name)
        elif tool != "nbconvert":
            ways_on = advice.on_error(name)
            cause = causes.in_executed(EXECUTED / f"{name}.part.ipynb")
    except Failure as unreadable:
        cause = str(unreadable)
    message = f"\n{name}: {cause or causes.in_log(log)}\n  The log is {log}\n{ways_on}"
    (BUILD / f"logs/{name}.why").write_text(message, encoding="utf-8")


def pin(*names: str) -> None:
    """Have papermill run these whether they are stale or not, and with their pinned parameters."""
    for name in names:
        notebooks.load(notebooks.path(name))  # so that a refusal names the file, not its copy
        notebook = notebooks.load(staleness.copy(name))
        baseline.reset_parameters(name, notebook)
        if fault := baseline.unpinned(name, notebook):
            raise Failure(f"{name}: {fault}")
        staleness.start_afresh(name, files.as_json(notebook))


def accept(*names: str) -> None:
    """Store the new outputs, and the ledger that they give."""
    from sirpaper_tools import clashes, report

    stored, accepted = _stored(), files.read_json(baseline.ACCEPTED)
    _require_unchanged(names)
    contents, replaced = {}, {}
    for name in names:
        replaced[name] = baseline.reset_parameters(name, stored[name])
        baseline.store_outputs(stored[name], _executed(name))
        accepted[name] = baseline.fingerprint(stored[name])
        contents[notebooks.path(name).resolve()] = files.as_json(stored[name])  # a link stays one
    clashes.require_none(stored, {name: files.read_folder(EXECUTED / name) for name in names})
    contents[baseline.ACCEPTED] = files.as_json(accepted)
    contents[CLAIMS_PAGE] = report.claims_page(stored)
    _require_unchanged(names)  # again, at the last moment
    files.publish(contents)

    for name, lines in replaced.items():
        if lines:
            print(f"{name}: the paper's values replace {', '.join(lines)}.")
            print(f"  For a figure with your own: sirpaper run {name} -p NAME VALUE")
    print("Stored. Read `git diff` before you commit it.")


def _require_unchanged(names: Sequence[str]) -> None:
    for name in names:
        if not staleness.is_as_surveyed(name):
            raise Failure(
                f"notebooks/{name}.ipynb changed while it ran, so nothing is stored.\n"
                f'  To run it as it is now: make accept NOTEBOOKS="{" ".join(names)}"'
            )


def audit() -> None:
    """The stored notebooks must cover every claim and equation, as docs/claims.md says."""
    from sirpaper_tools import clashes, ledger, report

    vouch(*notebooks.NAMES)
    stored = _stored()
    clashes.require_none(stored, {})
    ledger.require_complete(stored)
    if not files.holds(CLAIMS_PAGE, report.claims_page(stored)):
        raise Failure(f"{CLAIMS_PAGE} differs from the notebooks. `make accept` rewrites it.")


def figures(name: str) -> None:
    from sirpaper_tools import clashes

    new, made = files.read_folder(EXECUTED / name), files.read_json(MADE)
    listed = {n: made.get(n, ()) for n in notebooks.NAMES}
    clashes.require_none({name: notebooks.load(notebooks.path(name))}, listed | {name: new})
    # A notebook that is no longer listed loses the names that this one takes.
    others = {n: [file for file in made[n] if file not in new] for n in made if n != name}
    ours = set().union(*made.values()).difference(*others.values())
    contents = {FIGURES / file: content for file, content in new.items()}
    contents[MADE] = files.as_json(others | {name: list(new)})
    files.replace({MADE, *(FIGURES / file for file in ours)}, contents)
    print(*(FIGURES / file for file in new), f"{name} holds.", sep="\n")


def publish() -> None:
    """Write figures/, the ledger and the report, and print the verdicts."""
    from sirpaper_tools import results

    audit()
    runs = {}
    for name in notebooks.NAMES:
        page = (PAGES / f"{name}.html").read_text(encoding="utf-8")
        runs[name] = results.Run(_executed(name), files.read_folder(EXECUTED / name), page)
    upcoming = {
        (FIGURES / file).resolve(): content
        for run in runs.values()
        for file, content in run.figures.items()
    }
    for run in runs.values():
        run.keep_images([NOTEBOOKS], upcoming)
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
