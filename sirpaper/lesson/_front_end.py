"""The person who runs a notebook by hand."""

import traceback
from pathlib import Path
from types import TracebackType
from typing import Any

from sirpaper._contents import PACKAGE


def someone_is_there() -> bool:
    """Whether a person runs this cell. Only Jupyter's front ends offer the kernel their input."""
    from IPython.core.getipython import get_ipython  # here, so that the command starts quickly

    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent()["content"].get("allow_stdin"))


def show_refusals_briefly() -> None:
    """From now on, a person sees our refusals as one sentence. A batch run keeps their frames."""
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    if shell and someone_is_there() and not shell.custom_exceptions:  # a user's own handler stays
        shell.set_custom_exc((ValueError, TypeError), _show)


def _show(shell: Any, kind: type, error: Any, frames: TracebackType, tb_offset: Any = None) -> None:
    last = traceback.extract_tb(frames)[-1]
    if Path(last.filename).is_relative_to(PACKAGE) and (last.line or "").startswith("raise "):
        error._render_traceback_ = lambda: [f"{kind.__name__}: {error}"]  # IPython's hook
    shell.showtraceback((kind, error, frames), tb_offset=tb_offset)
