"""Which of the build's results are stale, by the content of what they were made from.

Beside each executed notebook lie NAME.in.ipynb, the copy that papermill runs, and NAME.sum, the
checksums of the notebook and of all the code that it may run.
"""

import importlib.util
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from sirpaper_tools import catalogue, files, notebooks

EXECUTED, CHECKED, PAGES = Path("build/executed"), Path("build/checked"), Path("build/pages")
NOTEBOOKS = Path("notebooks")
TEMPLATES = Path("sirpaper_tools/templates")

Sums = dict[str, str]


def survey(names: Sequence[str]) -> None:
    """Remove every result whose inputs may have changed, and record those as they are now."""
    code = _code_sums()
    for name in names:
        content = notebooks.path(name).read_bytes()
        sums, recorded = code | {f"{name}.ipynb": files.checksum(content)}, _recorded(name)
        is_ours = catalogue.is_ours(name)  # a user's may read any file
        is_unchanged = sums == recorded and files.holds(copy(name), content)
        has_passed = (CHECKED / f"{name}.xml").exists()
        if not (is_ours and is_unchanged and has_passed):
            _forget_bytecode(recorded, sums)
            start_afresh(name, content)
            files.publish({_record(name): files.as_json(sums)})

    template = (TEMPLATES / "cells.j2").read_bytes()
    if not files.holds(PAGES / "cells.j2", template):
        (PAGES / "list.txt").unlink(missing_ok=True)
        files.publish({PAGES / "cells.j2": template})


def copy(name: str) -> Path:
    return EXECUTED / f"{name}.in.ipynb"


def start_afresh(name: str, content: bytes) -> None:
    """Have papermill run this content, whatever it ran before."""
    for file in (notebooks.path(name, EXECUTED), CHECKED / f"{name}.xml", copy(name)):
        file.unlink(missing_ok=True)  # the copy too, so that make sees a new date
    files.publish({copy(name): content})


def is_as_surveyed(name: str) -> bool:
    """Whether the notebook is still the one that this build began with."""
    return _recorded(name).get(f"{name}.ipynb") == files.checksum(notebooks.path(name).read_bytes())


def note_edits_meanwhile(name: str) -> None:
    """If code changed while the notebook ran, its result is stale even once that edit is undone."""
    recorded = _recorded(name)
    edited = {file: "edited" for file, now in _code_sums().items() if recorded.get(file) != now}
    files.publish({_record(name): files.as_json(recorded | edited)})


def _record(name: str) -> Path:
    return EXECUTED / f"{name}.sum"


def _recorded(name: str) -> Sums:
    return files.read_json(_record(name))


def _code_sums() -> Sums:
    code = [Path("Makefile"), NOTEBOOKS / "contents.toml", *_files_in(Path("make"))]
    code += [file for file in _files_in(NOTEBOOKS) if file.suffix == ".py"]
    for package in ("sirpaper", "sirpaper_outbreak", "sirpaper_tools"):
        code += [file for file in _files_in(Path(package)) if file.parent != TEMPLATES]
    return {str(file): files.checksum(file.read_bytes()) for file in code}


def _files_in(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    if folder.resolve() in above:  # a link that leads round in a circle
        return
    for each in folder.iterdir():
        if each.name.startswith(".") or each.name == "__pycache__":
            continue
        if each.is_file():
            yield each
        elif each.is_dir() and os.access(each, os.R_OK):
            yield from _files_in(each, (*above, folder.resolve()))


def _forget_bytecode(before: Sums, now: Sums) -> None:
    """Python trusts dates too, and would run the old bytecode of a module that kept its own."""
    for file, checksum in now.items():
        if file.endswith(".py") and before.get(file, checksum) != checksum:
            Path(importlib.util.cache_from_source(file)).unlink(missing_ok=True)
