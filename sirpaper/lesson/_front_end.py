"""The person who runs a notebook by hand."""

import time
import traceback
from types import TracebackType
from typing import Any

PAUSE_SECONDS = 1


def someone_is_there() -> bool:
    """Whether a person runs this cell. Only Jupyter's front ends offer the kernel their input."""
    from IPython.core.getipython import get_ipython  # here, so that the command starts quickly

    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent()["content"].get("allow_stdin"))


def prepare_for_slips() -> None:
    """From now on, Run All stops at a failed cell, and our refusals show as one sentence.

    A batch run needs neither: it stops by itself, and the tools read the frames of its error.
    """
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    if not shell or not someone_is_there():
        return
    shell.events.register("post_run_cell", _pause_after_failure)  # once, however often we ask
    if not shell.custom_exceptions:  # a user's own handler stays
        shell.set_custom_exc((ValueError, TypeError), _show)


def _pause_after_failure(result: Any) -> None:
    """The kernel drops only the cells that have reached it. So let the rest of Run All arrive."""
    if result and not result.success and someone_is_there():
        time.sleep(PAUSE_SECONDS)


def _show(shell: Any, kind: type, error: Any, frames: TracebackType, tb_offset: Any = None) -> None:
    last = traceback.extract_tb(frames)[-1]
    *_, (frame, _) = traceback.walk_tb(frames)
    is_ours = frame.f_globals.get("__name__", "").startswith("sirpaper")
    if is_ours and (last.line or "").startswith("raise "):
        error._render_traceback_ = lambda: [f"{kind.__name__}: {error}"]  # IPython's hook
    shell.showtraceback((kind, error, frames), tb_offset=tb_offset)
