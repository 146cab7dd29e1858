"""A folder of results: executed notebooks, figures, claims.json and the report."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from sirpaper.artifact import files, ledger, notebooks, report
from sirpaper.artifact.notebooks import Failure, Notebook


@dataclass(frozen=True)
class Run:
    """An executed notebook, the files of its figures, and its cells as nbconvert's HTML."""

    notebook: Notebook
    figures: dict[str, bytes]
    page: str


def stored(folder: Path, replacing: Mapping[str, Path]) -> dict[str, Run]:
    """What earlier runs left in the folder. Anything else there is not ours to overwrite."""
    existing = next(p for p in (folder, *folder.absolute().parents) if p.exists())
    if not existing.is_dir():
        raise Failure(f"--out needs a folder, but {existing} is a file")
    own = [notebooks.PACKAGE.parent / name for name in ("figures", "notebooks")]
    if any((folder / "figures").resolve().is_relative_to(place) for place in own):
        raise Failure(f"--out {folder} would write among the paper's own files")

    runs = {}
    for file in sorted(folder.glob("notebooks/*.ipynb")):
        has_page = (folder / "report" / f"{file.stem}.html").exists()
        if not (has_page or file.stem in (*notebooks.NAMES, *replacing)):
            continue  # a user's copy, or a scrap
        notebook = notebooks.load(file)
        if made := notebook["metadata"].get("sirpaper"):
            listed = [folder / "figures" / Path(name).name for name in made["figures"]]
            figures = {each.name: each.read_bytes() for each in listed if each.is_file()}
            runs[file.stem] = Run(notebook, figures, report.cells_as_html(notebook))
        else:
            raise Failure(f"{file} is not a result, and would be overwritten: choose another --out")
    return runs


def save(runs: Mapping[str, Run], folder: Path, figure_folder: Path) -> str:
    """Write these runs with their claims and report, all or nothing, and say where they are."""
    order = [name for name in dict.fromkeys([*notebooks.NAMES, *sorted(runs)]) if name in runs]
    executed = {name: runs[name].notebook for name in order}
    figures: dict[str, bytes] = {}
    for name, run in runs.items():
        if taken := figures.keys() & run.figures.keys():
            raise Failure(f"{name} and another notebook both make {min(taken)}: use another --out")
        figures |= run.figures
    rows = ledger.collect(executed)
    site = report.site(executed, rows, {name: runs[name].page for name in order}, figures)

    contents = {figure_folder / file: content for file, content in figures.items()}
    contents |= {folder / "report" / file: content for file, content in site.items()}
    for name, notebook in executed.items():
        contents[notebooks.path(name, folder / "notebooks")] = notebooks.as_bytes(notebook)
    claims = json.dumps(rows, indent=2, ensure_ascii=False) + "\n"
    files.publish(contents | {folder / "claims.json": claims.encode()})

    places = [f"Report:  {folder / 'report/index.html'}"]
    if figures:
        places.append(f"Figures: {figure_folder}/")
    if rows:
        places.append(f"Claims:  {folder / 'claims.json'}")
    return "\n".join(places)


def remove_outdated(folder: Path, before: Mapping[str, Run], after: Mapping[str, Run]) -> None:
    """A figure that only a replaced run made would now mislead."""
    current = {file for run in after.values() for file in run.figures}
    for file in {file for run in before.values() for file in run.figures} - current:
        (folder / "figures" / file).unlink()
        (folder / "report" / file).unlink(missing_ok=True)
