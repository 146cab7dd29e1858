"""A kernel provisioner: jupyter_client's way to decide how papermill and nbval start a kernel.

pyproject.toml registers it, and JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private selects it.
"""

import asyncio
import atexit
import contextlib
import os
import shutil
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from sirpaper import _contents
from sirpaper.artifact import extension

STOP_SECONDS = 60  # a kernel ends itself if it can, but millions of objects make that slow
OPTIONS = [
    "--HistoryManager.enabled=False",
    "--InteractiveShellApp.ignore_cwd=True",
    f"--InteractiveShellApp.extra_extensions={extension.__name__}",
]


def _dropping_no_output(client_class: Any) -> Any:
    """ZeroMQ drops what does not fit into a client's queue, and nbval reads only after a cell."""

    class Client(client_class):  # type: ignore[misc]  # papermill and nbval each have their own
        def start_channels(self, *args: Any, **kwargs: Any) -> None:
            self.context.rcvhwm = 0  # no limit
            super().start_channels(*args, **kwargs)

    return Client


class PrivateKernel(LocalProvisioner):
    """A kernel with sockets of its own, and with none of the user's settings."""

    async def pre_launch(self, **kwargs: Any) -> dict[str, Any]:
        # A socket's path may have about 100 bytes.
        too_long = os.name == "posix" and len(os.fsencode(tempfile.gettempdir())) > 70
        folder = tempfile.mkdtemp(prefix="sirpaper-", dir="/tmp" if too_long else None)
        atexit.register(self._discard, folder)
        manager: Any = self.parent
        manager.client_factory = _dropping_no_output(manager.client_factory)
        manager.connection_file = str(Path(folder, "kernel.json"))
        if os.name == "posix":  # kernels that start together race for TCP ports
            manager.transport, manager.ip = "ipc", str(Path(folder, "k"))
            manager.cache_ports = False

        launch = await super().pre_launch(**kwargs)
        launch["cmd"] += OPTIONS
        for name in ("PYTHONSTARTUP", "MPLBACKEND"):  # ipykernel's own backend shows the figures
            launch["env"].pop(name, None)
        if ".ipynb::" in launch["env"].get("PYTEST_CURRENT_TEST", ""):
            del launch["env"]["PYTEST_CURRENT_TEST"]  # or nbval misses what os.system prints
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
        if not (name and _contents.is_ours(name)):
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
