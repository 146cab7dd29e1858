"""An IPython extension: what a kernel of the build or of `sirpaper run` does from the inside."""

import atexit
import contextlib
import gc
import io
import sys
import tokenize
from typing import Any


def load_ipython_extension(shell: Any) -> None:
    gc.set_threshold(100_000)  # collecting less often saves a tenth of a short run
    sys.path.append("")  # last, so that a user's numpy.py is not NumPy
    shell.input_transformers_post.append(_honour_semicolon)
    shell.events.register("pre_execute", lambda: _drop_no_output(shell.kernel.iopub_thread))
    atexit.register(_flush_files)  # no sooner, since gc.get_objects can break a working thread
    shell.observe(_end_pools, "exit_now")


def _end_pools(_: Any) -> None:
    """ipykernel is about to kill the workers. Python's exit would then wait for them for ever."""
    from multiprocessing.pool import Pool, ThreadPool

    kinds = {Pool, *Pool.__subclasses__()} - {ThreadPool}  # threads are not killed
    for each in gc.get_referrers(*kinds):  # an object refers to its class, wherever it is kept
        if type(each) in kinds:
            each.terminate()


def _flush_files() -> None:
    """Python's own exit misses a file that a daemon thread holds."""
    for each in gc.get_objects():
        if type(each) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with contextlib.suppress(ValueError, OSError):  # closed, or a broken pipe
                each.flush()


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
