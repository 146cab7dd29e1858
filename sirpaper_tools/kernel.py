"""A kernel provisioner: jupyter_client's way to decide how papermill and nbval start a kernel.

pyproject.toml registers it, and JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private selects it.
"""

import asyncio
import atexit
import contextlib
import inspect
import os
import shutil
import signal
import sysconfig
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from sirpaper_tools import catalogue, extension, limits

IDLE_SECONDS = 5  # as long as Jupyter waits
WORK_SECONDS = 0.05  # of CPU time within that; a thread that only waits takes less
STOP_SECONDS = 60  # for a kernel that still works, or holds a file that it has written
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

    asked_to_stop = False

    async def pre_launch(self, **kwargs: Any) -> dict[str, Any]:
        self.launched = time.time()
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

    async def send_signal(self, signum: int) -> None:
        """Spare the kernel's children the Ctrl-C with which every shutdown begins.

        A pool's worker can die of it while it holds the pool's lock, and the pool then never ends.
        """
        manager: Any = self.parent
        if signum == signal.SIGINT and manager.shutting_down and os.name == "posix":
            if self.process:
                self.process.send_signal(signum)
        else:
            await super().send_signal(signum)

    async def shutdown_requested(self, restart: bool = False) -> None:
        self.asked_to_stop = True

    def get_shutdown_wait_time(self, recommended: float = 5.0) -> float:
        return 0  # `kill` does the waiting

    async def terminate(self, restart: bool = False) -> None:
        await self.kill()

    async def kill(self, restart: bool = False) -> None:
        """First let Python end by itself, which finishes open files. Our notebooks leave none."""
        name = os.environ.get("SIRPAPER_PUBLISHING", "")  # the Makefile sets it
        unfinished = [] if catalogue.is_ours(name) else await self._let_it_end()
        await super().kill()
        if unfinished:
            raise RuntimeError(limits.LEFT_OPEN + ", ".join(unfinished))

    async def _let_it_end(self) -> list[str]:
        """The written files that the kernel still holds when its time is up."""
        manager: Any = self.parent
        # nbval kills without asking. Its manager asks by a plain call, papermill's by a coroutine.
        if not self.asked_to_stop and inspect.isawaitable(request := manager.request_shutdown()):
            await request
        active, cpu_when_active = time.monotonic(), 0.0
        deadline = active + min(STOP_SECONDS, max(limits.cell_seconds(), IDLE_SECONDS))
        written: list[str] = []
        while await self.poll() is None:
            if time.monotonic() > min(active + IDLE_SECONDS, deadline):
                return written
            with contextlib.suppress(psutil.Error, FileNotFoundError):  # it is just ending
                kernel = psutil.Process(self.pid)
                written = self._written_files(kernel)
                times = kernel.cpu_times()  # of all threads; the status is the main one's alone
                if written or times.user + times.system > cpu_when_active + WORK_SECONDS:
                    active, cpu_when_active = time.monotonic(), times.user + times.system
            await asyncio.sleep(0.1)
        return []

    def _written_files(self, kernel: Any) -> list[str]:
        logs = {file.path for file in psutil.Process().open_files()}
        written = set()
        for file in kernel.open_files():
            mode = getattr(file, "mode", "r+")  # only Linux tells
            is_idle = mode == "r+" and not getattr(file, "position", 0)  # as with a database
            if mode != "r" and (not is_idle or Path(file.path).stat().st_mtime > self.launched):
                written.add(file.path)
        return sorted(written - logs)

    def _discard(self, folder: str) -> None:
        """Ctrl-C reaches neither a kernel nor its workers, and can cut their shutdown short."""
        process: Any = self.process
        if process:
            if self.pgid:  # Windows has no process groups
                with contextlib.suppress(OSError):  # all of them have ended
                    os.killpg(self.pgid, signal.SIGKILL)
            process.kill()
            process.wait()
        shutil.rmtree(folder, ignore_errors=True)
