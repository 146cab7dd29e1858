"""What is up to date. Unlike make's dates, these stamps also notice a deleted or edited output."""

import hashlib
import json
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from sirpaper.artifact import files, notebooks

FILE = Path("build/stamps.json")
CLAIMS_PAGE = Path("docs/claims.md")
SUMMARY = Path("build/summary.txt")
EVERYTHING = "everything"


class Stamps:
    """For each notebook, and for EVERYTHING, its sources and the digests of the files it made."""

    def __init__(self) -> None:
        package = (p for p in notebooks.PACKAGE.rglob("*") if "__pycache__" not in p.parts)
        helper = _fingerprint(*sorted(package), Path("pyproject.toml"), Path("uv.lock"))
        self._sources = {n: helper + _fingerprint(notebooks.path(n)) for n in notebooks.names()}
        everything = _fingerprint(*map(notebooks.path, self._sources), CLAIMS_PAGE)
        self._sources[EVERYTHING] = f"{helper}{everything} {commit()}"
        try:
            self._stamps: dict[str, Any] = json.loads(FILE.read_bytes())
        except (OSError, ValueError):
            self._stamps = {}

    def holds(self, target: str) -> bool:
        stamp = self._stamps.get(target)
        return stamp is not None and stamp == self._stamp(target, map(Path, stamp["made"]))

    def record(self, made: Mapping[str, Iterable[Path]]) -> None:
        self._stamps = {target: self._stamp(target, paths) for target, paths in made.items()}
        files.publish({FILE: json.dumps(self._stamps).encode()})

    def _stamp(self, target: str, made: Iterable[Path]) -> dict[str, Any]:
        return {"sources": self._sources[target], "made": {str(p): _digest(p) for p in made}}


def commit() -> str | None:
    """The checkout's commit, if this is a checkout."""
    root = notebooks.PACKAGE.parent
    if not (root / ".git").exists():
        return None
    command = ["git", "describe", "--always", "--abbrev=12", "--dirty= with local changes"]
    try:
        return subprocess.run(command, cwd=root, capture_output=True, text=True).stdout.strip()
    except OSError:
        return None


def _fingerprint(*paths: Path) -> str:
    """Changes when a file is touched, as make would have it, or edited without its date moving."""
    facts = [(p.name, p.stat().st_mtime_ns, _digest(p)) for p in paths if p.is_file()]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _digest(file: Path) -> str | None:
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else None
