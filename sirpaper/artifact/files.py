"""Change files so that a failure or Ctrl-C leaves none half-written."""

import os
import signal
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

STOP_SIGNALS = [signal.SIGINT, signal.SIGTERM]
if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # not nohup
    STOP_SIGNALS.append(signal.SIGHUP)


@contextmanager
def on_stop_signals(handler: Any) -> Iterator[None]:
    before = {number: signal.signal(number, handler) for number in STOP_SIGNALS}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)


@contextmanager
def uninterrupted() -> Iterator[list[int]]:
    """Hold Ctrl-C back until the block is done. The block may watch the list to end early."""
    held: list[int] = []
    with on_stop_signals(lambda number, _: held.append(number)):
        yield held
    if held:
        raise KeyboardInterrupt


def publish(contents: Mapping[Path, bytes]) -> None:
    """Write every file that differs under a temporary name, and only then rename them all."""
    staged: dict[Path, Path] = {}
    try:
        for file, content in contents.items():
            if file.is_dir():
                raise IsADirectoryError(f"{file} is a folder")
            if not file.exists() or file.read_bytes() != content:
                file.parent.mkdir(parents=True, exist_ok=True)
                staged[file] = file.with_name(f".{file.name}.{os.getpid()}")
                staged[file].write_bytes(content)
        with uninterrupted():
            for file, temporary in staged.items():
                temporary.replace(file)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
