"""The folder that `sirpaper run` writes into. No run may cost a person an edit there."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from sirpaper_tools import catalogue, files, notebooks, report, results
from sirpaper_tools.failure import Failure
from sirpaper_tools.notebooks import Notebook
from sirpaper_tools.results import Run

RECORD = ".made.json"
Record = dict[str, str]  # the checksum of each file, as a run wrote it
Running = Mapping[str, Notebook]


@dataclass(frozen=True, kw_only=True)
class _Plan:
    """What a run is about to do to the folder."""

    to_write: dict[Path, bytes]  # its own files, and a report of all runs
    to_replace: set[Path]  # files of earlier runs, which it overwrites or else deletes
    to_leave: dict[Path, bytes]  # the other runs' notebooks and figures


def prepare(out: Path, running: Running) -> Record:
    """Refuse the folder now, and not only after a long run. Give the checksums that it has now."""
    existing = next(place for place in (out, *out.absolute().parents) if place.exists())
    if not existing.is_dir():
        raise Failure(f"--out needs a folder, but {existing} is a file")
    own = [catalogue.ROOT / name for name in ("figures", "notebooks")]
    if any((out / "figures").resolve().is_relative_to(place) for place in own):
        raise Failure(f"--out {out} would write among the paper's own files")
    if not out.exists():
        return {}
    with files.locked(out):  # another run may be writing there
        ours = set(filter(Path.is_file, _replaced(out, _earlier(out, running), running)))
        _require_unedited(out, ours, running, files.read_json(out / RECORD))
        return _checksums(out, {file: file.read_bytes() for file in ours})


def publish(out: Path, new: Mapping[str, Run], running: Running, before: Record) -> None:
    """Write these runs beside the others that the folder holds: plan, check, and write.

    `before` is what `prepare` gave. It shows an edit during the run in a file with no record.
    """
    with files.locked(out):
        record = before | files.read_json(out / RECORD)
        plan = _plan(out, new, running, record)
        edited_and_run = _require_unedited(out, plan.to_replace, running, record)
        new_record = _record_after(out, plan, record, edited_and_run)
        contents = plan.to_write | {out / RECORD: files.as_json(new_record)}
        files.replace(plan.to_replace | {out / RECORD}, contents)


def _record_after(out: Path, plan: _Plan, record: Record, edited_and_run: list[Path]) -> Record:
    """An edit stays an edit, in a file that is left alone and in a notebook that ran with it."""
    fresh = {file: content for file, content in plan.to_write.items() if file not in edited_and_run}
    # Later wins: a recorded checksum stays, unless the file is written afresh.
    return _checksums(out, plan.to_leave) | record | _checksums(out, fresh)


def _plan(out: Path, new: Mapping[str, Run], running: Running, record: Record) -> _Plan:
    earlier = _earlier(out, running)
    others = {name: _stored(out, name, earlier[name]) for name in earlier if name not in new}
    everything = results.contents(others | dict(new), out, out / "figures")

    to_leave = {}
    for name, run in others.items():
        its_figures = [out / "figures" / file for file in run.figures]
        for file in (notebooks.path(name, out / "notebooks"), *its_figures):
            to_leave[file] = everything[file]
    to_write = {file: content for file, content in everything.items() if file not in to_leave}
    written_before = {file for file in to_write if _key(out, file) in record}
    to_replace = _replaced(out, earlier, running) | written_before
    return _Plan(to_write=to_write, to_replace=to_replace, to_leave=to_leave)


def _earlier(out: Path, running: Running) -> dict[str, Notebook]:
    """The notebooks that runs left in the folder."""
    executed = {}
    for file in sorted(out.glob("notebooks/*.ipynb")):
        has_page = (out / "report" / f"{file.stem}.html").exists()
        if not (has_page or file.stem in (*notebooks.NAMES, *running)):
            continue  # a user's copy, or a scrap
        executed[file.stem] = notebooks.load(file)
        if not executed[file.stem]["metadata"].get("sirpaper"):
            raise Failure(f"{file} is not a result, and would be overwritten: choose another --out")
    return executed


def _stored(out: Path, name: str, notebook: Notebook) -> Run:
    """An earlier run, with those of its figures that are still there."""
    names = notebook["metadata"]["sirpaper"]["figures"]
    listed = [out / "figures" / Path(file).name for file in names]
    figures = {each.name: each.read_bytes() for each in listed if each.is_file()}
    return Run(notebook, figures, report.cells_as_html(name, notebook))


def _replaced(out: Path, earlier: Mapping[str, Notebook], running: Iterable[str]) -> set[Path]:
    """The whole report, and the files of the notebooks that run again."""
    made = {name: each["metadata"]["sirpaper"]["figures"] for name, each in earlier.items()}
    # The report has copies of all figures. Those in figures/ count only if they are drawn again.
    shared = {file for file in results.paths(made, out, out / "report") if file.suffix != ".ipynb"}
    again = {name: made[name] for name in running if name in made}
    return shared | results.paths(again, out, out / "figures")


def _require_unedited(out: Path, ours: set[Path], running: Running, record: Record) -> list[Path]:
    """Stop at edited files. But an edited notebook that is itself run keeps its edits: list it."""
    edited = [file for file in sorted(ours) if _is_edited(file, record.get(_key(out, file)))]
    edited_and_run = [file for file in edited if _is_being_run(file, running)]
    if at_risk := [file for file in edited if file not in edited_and_run]:
        raise Failure(files.would_be_overwritten(at_risk, "has been edited", "have been edited"))
    return edited_and_run


def _is_edited(file: Path, recorded: str | None) -> bool:
    if recorded is None or not file.is_file():
        return False
    content = file.read_bytes()
    # A record of version 0.2.0 has the checksum of the bytes as written, line ends and all.
    return recorded not in (_checksum(file, content), files.checksum(content))


def _is_being_run(file: Path, running: Running) -> bool:
    if file.suffix != ".ipynb" or file.stem not in running:
        return False
    return _checksum(file, file.read_bytes()) == _checksum(file, files.as_json(running[file.stem]))


def _key(out: Path, file: Path) -> str:
    return file.relative_to(out).as_posix()


def _checksums(out: Path, contents: Mapping[Path, bytes]) -> Record:
    return {_key(out, file): _checksum(file, content) for file, content in contents.items()}


def _checksum(file: Path, content: bytes) -> str:
    """Only what a person writes counts. git changes line ends, and Jupyter much of a notebook."""
    if file.suffix == ".ipynb":
        cells = [cell for cell in json.loads(content)["cells"] if "".join(cell["source"]).strip()]
        content = files.as_json([_as_written(cell) for cell in cells])
    return files.checksum(content.replace(b"\r\n", b"\n"))


def _as_written(cell: notebooks.Cell) -> list[object]:
    metadata = cell.get("metadata", {})
    slide_type = metadata.get("slideshow", {}).get("slide_type") or ""
    return [cell["cell_type"], "".join(cell["source"]), metadata.get("tags", []), slide_type]
