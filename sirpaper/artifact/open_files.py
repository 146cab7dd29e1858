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
_pools: list[Any] = []  # held for good: dropping one hangs, once ipykernel has killed its workers
_one_at_a_time = threading.Lock()


def let_owners_finish(shell: Any) -> None:
    """Flush the notebook's logs, and drop its objects and modules, which may write as they go."""
    _hold_and_flush()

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


def _hold_and_flush() -> None:
    found = _all_of(lambda kind: _is_file(kind) or issubclass(kind, (Pool, logging.Handler)))
    _held.extend(each for each in found if _is_file(type(each)))
    _pools.extend(each for each in found if isinstance(each, Pool))
    # The plain files come first, since all that follows can be slow, or hang.
    _call("flush", [each for each in found if type(each) in PLAIN])
    _call("flush", [each for each in found if isinstance(each, logging.Handler)])


def _drop(variables: dict[str, Any], is_due: Callable[[type], bool]) -> None:
    """The newest first, since it may need older ones."""
    for name in reversed(list(variables)):
        if is_due(type(variables.get(name))):
            del variables[name]
    gc.collect()


def finish() -> None:
    """Flush plain files, and close archives. One may write into another, so the order matters."""
    with _one_at_a_time:
        files = _all_of(_is_file)
        plain = [each for each in files if type(each) in PLAIN]
        streams = [each for each in files if isinstance(each, io.BufferedIOBase)]

        _call("flush", plain)
        _call("close", [each for each in files if isinstance(each, tarfile.TarFile)])
        for module in PACKING_MODULES:
            _call("close", [each for each in streams if type(each).__module__ == module])
        _call("close", [each for each in files if isinstance(each, zipfile.ZipFile)])
        _call("flush", plain)
        _held.clear()  # a text file around another package's stream then closes by itself


def _all_of(is_wanted: Callable[[type], bool]) -> list[Any]:
    """A notebook may hold millions of objects, so each type is asked about only once."""
    everything = gc.get_objects()
    kinds = set(filter(is_wanted, set(map(type, everything))))
    return [each for each in everything if type(each) in kinds]


def _is_file(kind: type) -> bool:
    """Python's own kinds. A user's kind of stream is an owner, and finishes by itself."""
    is_packing = issubclass(kind, io.BufferedIOBase) and kind.__module__ in PACKING_MODULES
    return is_packing or kind in PLAIN or issubclass(kind, (tarfile.TarFile, zipfile.ZipFile))


def _call(method: str, files: Sequence[Any]) -> None:
    for file in files:
        with contextlib.suppress(Exception):  # a broken file must not cost the others their ends
            getattr(file, method)()
