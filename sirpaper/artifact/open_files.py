"""Finish the files that a notebook left open, from inside its kernel.

Python does that last of all, and a kernel can hang before it gets so far.
"""

import contextlib
import gc
import io
import logging
import sys
import tarfile
import threading
import zipfile
from collections.abc import Callable, Sequence
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any

PLAIN = (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)
# By name, since Python can be built without some. A zip's open member must be closed last.
PACKING_MODULES = ("gzip", "bz2", "lzma", "zipfile")
_held: list[Any] = []  # so that none is dropped, unfinished, along with its owner
_one_at_a_time = threading.Lock()


def let_owners_finish(shell: Any) -> None:
    """Flush the notebook's logs, and drop its objects and modules, which may write as they go."""
    _held.extend(_open_files())
    _held.extend(_all_of(Pool))  # dropping one hangs, once ipykernel has killed its workers
    _call("flush", _all_of(logging.Handler))

    # An owner may need the notebook's other variables. So the owners go first, then whatever may
    # hold one, and only then the imports, functions and files.
    _drop(shell.user_ns, lambda kind: hasattr(kind, "__del__") and not _is_file(kind))
    _drop(shell.user_ns, lambda kind: kind.__module__ != "builtins" and not _is_file(kind))
    _drop(shell.user_ns, lambda kind: kind in (list, tuple, set, dict))
    shell.reset(new_session=False)
    for file in Path().glob("*.py"):
        if getattr(sys.modules.get(file.stem), "__file__", None) == str(file.absolute()):
            del sys.modules[file.stem]
    gc.collect()
    logging.shutdown()


def _drop(variables: dict[str, Any], is_due: Callable[[type], bool]) -> None:
    """The newest first, since it may need older ones."""
    for name in reversed(list(variables)):
        if is_due(type(variables.get(name))):
            del variables[name]
    gc.collect()


def finish() -> None:
    """Flush plain files, and close archives. One may write into another, so the order matters."""
    with _one_at_a_time:
        files = _open_files()
        plain = [each for each in files if type(each) in PLAIN]
        streams = [each for each in files if isinstance(each, io.BufferedIOBase)]

        _call("flush", plain)
        _call("close", [each for each in files if isinstance(each, tarfile.TarFile)])
        for module in PACKING_MODULES:
            _call("close", [each for each in streams if type(each).__module__ == module])
        _call("close", [each for each in files if isinstance(each, zipfile.ZipFile)])
        _call("flush", plain)


def _all_of(kind: type) -> list[Any]:
    return [each for each in gc.get_objects() if issubclass(type(each), kind)]


def _open_files() -> list[Any]:
    return [each for each in gc.get_objects() if _is_file(type(each))]


def _is_file(kind: type) -> bool:
    """Python's own kinds. A user's kind of stream is an owner, and finishes by itself."""
    is_packing = issubclass(kind, io.BufferedIOBase) and kind.__module__ in PACKING_MODULES
    return is_packing or kind in PLAIN or issubclass(kind, (tarfile.TarFile, zipfile.ZipFile))


def _call(method: str, files: Sequence[Any]) -> None:
    for file in files:
        with contextlib.suppress(Exception):  # a broken file must not cost the others their ends
            getattr(file, method)()
