"""Change files so that a failure or Ctrl-C leaves none half-written."""

import contextlib
import hashlib
import json
import os
import shutil
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence, Set
from pathlib import Path
from typing import Any

from sirpaper_tools.failure import Failure


def holds(file: Path, content: bytes) -> bool:
    return file.exists() and file.read_bytes() == content


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def publish(contents: Mapping[Path, bytes]) -> None:
    """Write every file that differs under a temporary name, and only then rename them all."""
    staged: dict[Path, Path] = {}
    try:
        for file, content in contents.items():
            if file.is_dir():
                raise IsADirectoryError(f"{file} is a folder")
            if not holds(file, content):
                file.parent.mkdir(parents=True, exist_ok=True)
                staged[file] = file.with_name(f".{file.name}.{os.getpid()}")
                staged[file].write_bytes(content)
                if file.exists():
                    shutil.copymode(file, staged[file])
        # The renames take an instant, and it is too late to stop them.
        before = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM)}
        try:
            for file, temporary in staged.items():
                temporary.replace(file)
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)


def replace(ours: Set[Path], contents: Mapping[Path, bytes]) -> None:
    """Publish in place of the files that we made before, and over nobody else's."""
    others = [file for file in contents if file not in ours and file.is_file()]
    if at_risk := [file for file in others if not holds(file, contents[file])]:
        raise FileExistsError(would_be_overwritten(at_risk, "is not ours", "are not ours"))
    publish(contents)
    for file in ours - contents.keys():
        file.unlink(missing_ok=True)


def would_be_overwritten(at_risk: Sequence[Path], of_one: str, of_several: str) -> str:
    """A refusal that names every such file, and says what is the matter with them."""
    if len(at_risk) == 1:
        return f"{at_risk[0]} {of_one}, and would be overwritten: move it away"
    heading = f"these files {of_several}, and would be overwritten. Move them away:"
    return "\n  ".join([heading, *map(str, at_risk)])


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other run holds this folder. It is made if need be, and removed if unused."""
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)  # which drops the lock
            with contextlib.suppress(OSError):  # some network file systems have no locks
                try:
                    fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    print(f"Another run is using {folder}. Waiting for it.", flush=True)
                    fcntl.flock(handle, fcntl.LOCK_EX)
        try:
            yield
        finally:
            if is_new and not any(folder.iterdir()):
                folder.rmdir()


def as_json(value: object) -> bytes:
    """As Jupyter writes it, so that saving an unchanged notebook changes nothing."""
    return (json.dumps(value, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def read_json(file: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(file.read_bytes())) if file.exists() else {}
    except (ValueError, TypeError) as error:
        way_on = "If git tracks it, restore it from there, and if not, delete it. "
        way_on += "First move away any result that you have edited"
        raise Failure(f"{file} is broken: {error}.\n  {way_on}") from None


def read_folder(folder: Path) -> dict[str, bytes]:
    listed = [file for file in sorted(folder.iterdir()) if file.name != ".DS_Store"]  # Finder's
    return {file.name: file.read_bytes() for file in listed}
