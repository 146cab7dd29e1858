"""A folder of results: executed notebooks, figures, claims.json and the report."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from sirpaper.artifact import files, ledger, notebooks, report
from sirpaper.artifact.execution import Executed
from sirpaper.artifact.notebooks import Notebook


@dataclass(frozen=True)
class Results:
    """The build keeps its figures apart, in the checkout's figures/."""

    folder: Path
    figures: Path

    @property
    def claims_file(self) -> Path:
        return self.folder / "claims.json"

    def notebook_file(self, name: str) -> Path:
        return notebooks.path(name, self.folder / "notebooks")

    def page_file(self, name: str) -> Path:
        return self.folder / "report" / f"{name}.html"

    def stored(self, name: str) -> Executed | None:
        """An earlier run of the notebook, with whichever of its files are still here."""
        if not self.notebook_file(name).exists():
            return None
        text, page = self.notebook_file(name).read_bytes(), self.page_file(name)
        listed = notebooks.parse(text, self.notebook_file(name))["metadata"].get("sirpaper", {})
        figures = [self.figures / Path(file).name for file in listed.get("figures", ())]
        present = {file.name: file.read_bytes() for file in figures if file.is_file()}
        return Executed(text, present, page.read_bytes() if page.exists() else b"")

    def save(self, runs: Mapping[str, Executed]) -> list[Path]:
        """Write these runs with their claims and report, all or nothing, and list the files."""
        executed = parsed(runs)
        rows = ledger.collect(executed)
        figures = {file: data for run in runs.values() for file, data in run.figures.items()}
        pages = {name: run.page for name, run in runs.items() if run.page}
        site = report.site(executed, rows, pages, figures)
        contents = (
            {self.notebook_file(name): run.notebook for name, run in runs.items()}
            | {self.figures / file: data for file, data in figures.items()}
            | {self.folder / "report" / file: data for file, data in site.items()}
            | {self.claims_file: ledger.as_json(rows)}
        )
        files.publish(contents)
        return list(contents)

    def where_to_look(self) -> str:
        return (
            f"Report:  {self.page_file('index')}\n"
            f"Figures: {self.figures}/\n"
            f"Claims:  {self.claims_file}"
        )


def parsed(runs: Mapping[str, Executed]) -> dict[str, Notebook]:
    return {name: notebooks.parse(run.notebook, name) for name, run in runs.items()}
