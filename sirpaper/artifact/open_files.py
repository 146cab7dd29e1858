"""Finish the files that a notebook left open, from inside its kernel.

Python does that last of all, and a kernel can hang before it gets so far.
"""

import contextlib
import gc
import io
import tarfile
import threading
import zipfile
from collections.abc import Sequence
from typing import Any

PLAIN = (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)
# By name, since Python can be built without some. A zip's open member must be closed last.
PACKING_MODULES = ("gzip", "bz2", "lzma", "zipfile")
_one_at_a_time = threading.Lock()


def finish() -> None:
    """Flush plain files, and close archives. One may write into another, so the order matters."""
    kinds = (io.IOBase, tarfile.TarFile, zipfile.ZipFile)
    with _one_at_a_time:
        files = [each for each in gc.get_objects() if issubclass(type(each), kinds)]
        plain = [each for each in files if type(each) in PLAIN]
        streams = [each for each in files if isinstance(each, io.BufferedIOBase)]

        _call("flush", plain)
        _call("close", [each for each in files if isinstance(each, tarfile.TarFile)])
        for module in PACKING_MODULES:
            _call("close", [each for each in streams if type(each).__module__ == module])
        _call("close", [each for each in files if isinstance(each, zipfile.ZipFile)])
        _call("flush", plain)


def _call(method: str, files: Sequence[Any]) -> None:
    for file in files:
        with contextlib.suppress(Exception):  # a broken file must not cost the others their ends
            getattr(file, method)()
