"""A kernel provisioner: jupyter_client's way to decide how papermill and nbval start a kernel.

pyproject.toml registers it, and JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private selects it.
"""

import asyncio
import atexit
import contextlib
import gc
import io
import os
import shutil
import sys
import sysconfig
import tempfile
import tokenize
from pathlib import Path
from typing import Any

from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from sirpaper import _contents

STOP_SECONDS = 5  # as long as Jupyter waits
OPTIONS = [
    "--HistoryManager.enabled=False",
    "--InteractiveShellApp.ignore_cwd=True",
    f"--InteractiveShellApp.extra_extensions={__name__}",
]


def load_ipython_extension(shell: Any) -> None:
    """What the kernel does as it starts."""
    gc.set_threshold(100_000)  # collecting less often saves a tenth of a short run
    sys.path.append("")  # last, so that a user's numpy.py is not NumPy
    shell.input_transformers_post.append(_honour_semicolon)
    shell.observe(_flush_open_files, "exit_now")


def _flush_open_files(_: object) -> None:
    """Python closes some files last of all, and a kernel can hang before it gets that far."""
    for each in gc.get_objects():
        if type(each) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with contextlib.suppress(OSError, ValueError):  # a broken pipe, or closed already
                each.flush()


def _honour_semicolon(lines: list[str]) -> list[str]:
    """A last `;` hides a cell's value, but IPython looks for it in a history that nbval forbids."""
    tokens = tokenize.generate_tokens(iter(lines).__next__)
    words = [t.string for t in tokens if t.string.strip() and t.type != tokenize.COMMENT]
    return [*lines, "pass\n"] if words[-1:] == [";"] else lines


class PrivateKernel(LocalProvisioner):
    """A kernel with sockets of its own, and with none of the user's settings."""

    async def pre_launch(self, **kwargs: Any) -> dict[str, Any]:
        # A socket's path may have about 100 bytes.
        too_long = os.name == "posix" and len(os.fsencode(tempfile.gettempdir())) > 70
        folder = tempfile.mkdtemp(prefix="sirpaper-", dir="/tmp" if too_long else None)
        atexit.register(self._discard, folder)
        manager: Any = self.parent
        manager.connection_file = str(Path(folder, "kernel.json"))
        if os.name == "posix":  # kernels that start together race for TCP ports
            manager.transport, manager.ip = "ipc", str(Path(folder, "k"))
            manager.cache_ports = False

        launch = await super().pre_launch(**kwargs)
        launch["cmd"] += OPTIONS
        for name in ("PYTHONSTARTUP", "MPLBACKEND"):  # ipykernel's own backend shows the figures
            launch["env"].pop(name, None)
        launch["env"].update(
            IPYTHONDIR=folder,
            MATPLOTLIBRC=os.devnull,
            OPENBLAS_NUM_THREADS="1",
            PATH=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]),  # !python
            PYTHONHASHSEED="0",  # or a set prints in another order each time
            PYDEVD_DISABLE_FILE_VALIDATION="1",  # or the debugger warns at every start
        )
        return launch

    async def shutdown_requested(self, restart: bool = False) -> None:
        """Give a user's notebook time to close its files. Ours leave none open."""
        name = os.environ.get("SIRPAPER_PUBLISHING")
        if not (name and _contents.pinned(name)):
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self.wait(), STOP_SECONDS)
        await super().kill()

    async def kill(self, restart: bool = False) -> None:
        """nbval kills without asking its kernel to stop. Asking leads to `shutdown_requested`."""
        manager: Any = self.parent
        manager.request_shutdown()

    def _discard(self, folder: str) -> None:
        """Ctrl-C does not reach a kernel, and can stop its client before that has tidied up."""
        process: Any = self.process
        if process:
            process.kill()
            process.wait()
        shutil.rmtree(folder, ignore_errors=True)
