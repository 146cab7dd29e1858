"""A kernel provisioner: jupyter_client's way to decide how papermill and nbval start a kernel.

pyproject.toml registers it, and JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private selects it.
"""

import atexit
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.provisioning.local_provisioner import LocalProvisioner

OPTIONS = [
    "--HistoryManager.enabled=False",
    "--InteractiveShellApp.ignore_cwd=True",  # a user's numpy.py is not NumPy
    # Collecting garbage less often saves a tenth of a short run.
    "--InteractiveShellApp.exec_lines=__import__('gc').set_threshold(100_000)",
]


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
        launch["env"].pop("PYTHONSTARTUP", None)
        launch["env"].update(
            IPYTHONDIR=folder,
            MATPLOTLIBRC=os.devnull,
            MPLBACKEND="agg",
            OPENBLAS_NUM_THREADS="1",
            PYDEVD_DISABLE_FILE_VALIDATION="1",  # or the debugger warns at every start
        )
        return launch

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        """ipykernel's races on its way out print errors that are none of the user's concern."""
        if path := os.environ.get("SIRPAPER_KERNEL_LOG"):
            with Path(path).open("ab") as log:
                return await super().launch_kernel(cmd, stderr=log, **kwargs)
        return await super().launch_kernel(cmd, **kwargs)

    async def shutdown_requested(self, restart: bool = False) -> None:
        """ipykernel 7 often hangs for 3 s on its way out, and the build has nothing to wait for."""
        if "SIRPAPER_PUBLISHING" in os.environ:  # a user's notebook may have files to close
            await self.kill()

    def _discard(self, folder: str) -> None:
        """Ctrl-C does not reach a kernel, and can stop its client before that has tidied up."""
        process: Any = self.process
        if process:
            process.kill()
            process.wait()
        shutil.rmtree(folder, ignore_errors=True)
