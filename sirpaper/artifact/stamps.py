"""What is up to date. Unlike make's dates, these stamps also notice a deleted or edited output."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sirpaper.artifact import files


class Stamps:
    """For each target, the sources it was made from and the digests of the files it made."""

    def __init__(self, file: Path) -> None:
        self._file = file
        try:
            self._stamps: dict[str, Any] = json.loads(file.read_bytes())
        except (OSError, ValueError):
            self._stamps = {}

    def holds(self, target: str, sources: str) -> bool:
        stamp = self._stamps.get(target)
        return stamp is not None and stamp == _stamp(sources, map(Path, stamp["made"]))

    def record(self, target: str, sources: str, made: Iterable[Path]) -> None:
        self._stamps[target] = _stamp(sources, made)

    def forget(self, *targets: str) -> None:
        self._stamps = {key: stamp for key, stamp in self._stamps.items() if key not in targets}
        self.save()

    def save(self) -> None:
        files.publish({self._file: json.dumps(self._stamps).encode()})


def fingerprint(paths: Iterable[Path]) -> str:
    """Changes when a file is touched, as make would have it, or edited without its date moving."""
    facts = [(p.name, p.stat().st_mtime_ns, _digest(p)) for p in paths if p.is_file()]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _stamp(sources: str, made: Iterable[Path]) -> dict[str, Any]:
    return {"sources": sources, "made": {str(file): _digest(file) for file in made}}


def _digest(file: Path) -> str | None:
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else None
