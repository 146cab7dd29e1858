"""An IPython extension: what a kernel of the build or of `sirpaper run` does from the inside."""

import atexit
import gc
import os
import signal
import sys
import threading
import tokenize
import weakref
from typing import Any

from sirpaper.artifact import open_files

EXIT_SECONDS = 5  # for a notebook's threads and exit handlers: as long as Jupyter waits


def load_ipython_extension(shell: Any) -> None:
    gc.set_threshold(100_000)  # collecting less often saves a tenth of a short run
    sys.path.append("")  # last, so that a user's numpy.py is not NumPy
    shell.input_transformers_post.append(_honour_semicolon)
    shell.events.register("pre_execute", lambda: _drop_no_output(shell.kernel.iopub_thread))
    # At exit, this finalizer runs after the notebook's own, and after its exit handlers.
    weakref.finalize(shell, _end, shell)
    atexit.unregister(shell.atexit_operations)  # it would clear the variables that those need
    shell.observe(lambda _: _watch_the_exit(shell), "exit_now")


def _honour_semicolon(lines: list[str]) -> list[str]:
    """A last `;` hides a cell's value, but IPython looks for it in a history that nbval forbids."""
    try:
        tokens = list(tokenize.generate_tokens(iter(lines).__next__))
    except (tokenize.TokenError, SyntaxError):
        return lines  # Python will say what is wrong with them
    words = [t.string for t in tokens if t.string.strip() and t.type != tokenize.COMMENT]
    return [*lines, "pass\n"] if words[-1:] == [";"] else lines


def _drop_no_output(sender: Any) -> None:
    """Lift the limit on the queue to the client. That works only once the client has connected."""

    def lift() -> None:
        sender.socket.sndhwm = 0

    sender.schedule(lift)  # only the sender's own thread may touch its socket


def _end(shell: Any) -> None:
    try:
        open_files.let_owners_finish(shell)
    finally:
        open_files.finish()
    shell.atexit_operations()


def _watch_the_exit(shell: Any) -> None:
    """A thread or a pool that lingers can keep Python from its exit handlers."""

    def end_in_order() -> None:
        open_files.let_owners_finish(shell)
        _end_by_force()

    in_order = threading.Timer(EXIT_SECONDS, end_in_order)
    if_an_owner_hangs = threading.Timer(2 * EXIT_SECONDS, _end_by_force)
    for timer in (in_order, if_an_owner_hangs):
        timer.daemon = True
        timer.start()


def _end_by_force() -> None:
    open_files.finish()
    if os.name == "posix":  # elsewhere the provisioner does it, a little later
        os.killpg(os.getpid(), signal.SIGKILL)
