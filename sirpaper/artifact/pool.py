"""Run notebook jobs side by side, each on a fresh kernel, and leave no process behind.

Importing the libraries costs more than most notebooks do. So this process imports them once,
and forks a kernel and a client for each job. It never runs a cell itself.
"""

import contextlib
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from sirpaper.artifact import files

# Forking is safe on Linux only. Elsewhere each process pays for its own imports.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
USER_SETTINGS = ("JUPYTER", "IPYTHON", "PYTEST_", "PYTHONSTARTUP", "MATPLOTLIB", "SIRPAPER_")


@dataclass(frozen=True)
class Job:
    """`client(folder)` drives a kernel whose connection file, and figures, are in that folder."""

    notebook: str
    tool: str
    client: Callable[[Path], Any]
    saves_figures: bool = False


@dataclass(frozen=True)
class Done:
    job: Job
    seconds: float
    result: Any  # what the client returned, or the exception that stopped it


def run(jobs: Sequence[Job], warm_up: Callable[[], None]) -> Iterator[Done]:
    """Yield each job as it ends. Closing the iterator stops the others."""
    waiting, running = list(jobs), list[_Running]()
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    # A socket's path may have about 100 bytes.
    parent = "/tmp" if os.name == "posix" and len(tempfile.gettempdir()) > 55 else None
    with (
        # Raised at a random point, Ctrl-C could orphan a process or be lost in a finaliser.
        files.uninterrupted() as interrupts,
        tempfile.TemporaryDirectory(prefix="sirpaper-", dir=parent) as scratch,
    ):
        _isolate(scratch)
        if START_METHOD == "fork":
            gc.disable()
            with contextlib.chdir(scratch):  # matplotlib also reads the working directory
                warm_up()
            gc.freeze()  # or each child's collector would copy every page
            gc.enable()
        try:
            while (waiting or running) and not interrupts:
                while waiting and len(running) <= cores:  # one extra: jobs also wait on sockets
                    running.append(_Running(waiting.pop(0), Path(scratch, str(len(waiting)))))
                ended = wait([p.sentinel for each in running for p in each.processes], timeout=0.1)
                for each in running.copy():
                    if any(process.sentinel in ended for process in each.processes):
                        each.stop()
                        running.remove(each)
                        yield each.done()
        finally:
            for each in running:
                each.stop()


def _isolate(scratch: str) -> None:
    """Shut out the user's start-up files, kernels and matplotlibrc."""
    for name in [name for name in os.environ if name.startswith(USER_SETTINGS)]:
        del os.environ[name]
    os.environ.update(
        dict.fromkeys(("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), scratch),
        MATPLOTLIBRC=os.devnull,
        MPLBACKEND="agg",
        OPENBLAS_NUM_THREADS="1",
        PYDEVD_DISABLE_FILE_VALIDATION="1",
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
    )


class _Running:
    """A job's two processes: its kernel, and the client that talks to it."""

    def __init__(self, job: Job, folder: Path) -> None:
        from jupyter_client.connect import write_connection_file

        self.job, self.folder, self.started = job, folder, time.monotonic()
        (folder / "figures").mkdir(parents=True)
        # Private sockets, because kernels started together race for TCP ports.
        address: Any = {"transport": "ipc", "ip": str(folder / "k")} if os.name == "posix" else {}
        write_connection_file(
            str(folder / "kernel.json"), key=os.urandom(16).hex().encode(), **address
        )
        context: Any = multiprocessing.get_context(START_METHOD)
        self.processes = [
            context.Process(target=target, args=(job, folder), daemon=True)
            for target in (_kernel, _client)
        ]
        for process in self.processes:
            process.start()

    def stop(self) -> None:
        for process in self.processes:
            process.kill()
            process.join()

    def done(self) -> Done:
        try:
            result = pickle.loads((self.folder / "result").read_bytes())
        except FileNotFoundError:
            log = (self.folder / "log").read_text(errors="replace").strip()
            result = RuntimeError(f"the kernel died. {log[-2000:]}".strip())
        return Done(self.job, time.monotonic() - self.started, result)


def _detach(folder: Path) -> None:
    """Leave Ctrl-C to the parent, and the terminal to its progress lines."""
    for number in files.STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
    log = os.open(folder / "log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(log, stream)


def _kernel(job: Job, folder: Path) -> None:
    from ipykernel.kernelapp import IPKernelApp

    from sirpaper.plots import FOLDER_VARIABLE

    _detach(folder)
    if job.saves_figures:
        os.environ[FOLDER_VARIABLE] = str(folder / "figures")
    IPKernelApp.launch_instance(
        argv=[
            f"--f={folder / 'kernel.json'}",
            f"--IPKernelApp.parent_handle={os.getppid() if os.name == 'posix' else 0}",
            "--HistoryManager.enabled=False",
            "--InteractiveShellApp.ignore_cwd=True",
        ]
    )


def _client(job: Job, folder: Path) -> None:
    _detach(folder)
    try:
        result = job.client(folder)
    except Exception as error:
        result = RuntimeError(str(error) or repr(error))
    (folder / "result.part").write_bytes(pickle.dumps(result))
    (folder / "result.part").replace(folder / "result")
