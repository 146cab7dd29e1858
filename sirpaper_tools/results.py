"""A folder of results: executed notebooks, figures, claims.json and the report."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sirpaper_tools import clashes, files, ledger, links, notebooks, report
from sirpaper_tools.notebooks import Notebook


@dataclass(frozen=True)
class Run:
    """An executed notebook, the files of its figures, and its cells as nbconvert's HTML."""

    notebook: Notebook
    figures: dict[str, bytes]
    page: str

    def keep_images(self, folders: Sequence[Path], upcoming: Mapping[Path, bytes]) -> None:
        """Store the images that it links in the notebook, since a later run makes its page anew."""
        if images := links.images(self.page, folders, upcoming):
            self.notebook["metadata"]["sirpaper"]["images"] = images


def contents(runs: Mapping[str, Run], folder: Path, figure_folder: Path) -> dict[Path, bytes]:
    """Every file of these runs, with their claims and report."""
    order = [name for name in dict.fromkeys([*notebooks.NAMES, *sorted(runs)]) if name in runs]
    executed = {name: runs[name].notebook for name in order}
    clashes.require_none(executed, {name: run.figures for name, run in runs.items()})
    figures = {file: content for run in runs.values() for file, content in run.figures.items()}
    site = report.site(executed, {name: runs[name].page for name in order}, figures)

    made = {figure_folder / file: content for file, content in figures.items()}
    made |= {folder / "report" / file: content for file, content in site.items()}
    for name, notebook in executed.items():
        made[notebooks.path(name, folder / "notebooks")] = files.as_json(notebook)
    claims = json.dumps(ledger.collect(executed), indent=2, ensure_ascii=False) + "\n"
    return made | {folder / "claims.json": claims.encode()}


def paths(figures: Mapping[str, Iterable[str]], folder: Path, figure_folder: Path) -> set[Path]:
    """The files that earlier runs wrote, given each one's name and the names of its figures."""
    made = set()
    for name, its_figures in figures.items():
        names = [Path(file).name for file in its_figures]
        made |= {folder / "claims.json", notebooks.path(name, folder / "notebooks")}
        made |= {folder / "report" / file for file in (f"{name}.html", *names, *report.SHARED)}
        made |= {figure_folder / file for file in names}
    return made


def summary(runs: Mapping[str, Run], folder: Path, figure_folder: Path) -> str:
    """For the terminal: the verdicts, where the files are, and the paper beside our results."""
    executed = {name: run.notebook for name, run in runs.items()}
    rows, places = ledger.collect(executed), [f"Report:  {folder / 'report/index.html'}"]
    if any(run.figures for run in runs.values()):
        places.append(f"Figures: {figure_folder}/")
    if rows:
        places.append(f"Claims:  {folder / 'claims.json'}")
    parts = [ledger.as_table(rows), "\n".join(places), ledger.headline(executed, figure_folder)]
    return "\n\n".join(filter(None, parts))
