"""The person who runs a notebook by hand."""

import symtable
import traceback
from types import TracebackType
from typing import Any

_lost_to: dict[str, str] = {}  # by name, the refusal that kept its cell from running


def someone_is_there() -> bool:
    """Whether a person runs this cell. Only Jupyter's front ends offer the kernel their input."""
    from IPython.core.getipython import get_ipython  # here, so that the command starts quickly

    kernel = getattr(get_ipython(), "kernel", None)
    return bool(kernel and kernel.get_parent()["content"].get("allow_stdin"))


def show_refusals_briefly() -> None:
    """From now on, a person sees our refusals as one sentence. A batch run keeps their frames."""
    from IPython.core.getipython import get_ipython

    _lost_to.clear()
    shell = get_ipython()
    if shell and someone_is_there() and not shell.custom_exceptions:  # a user's own handler stays
        shell.set_custom_exc((ValueError, TypeError, NameError), _show)


def _show(shell: Any, kind: type, error: Any, frames: TracebackType, tb_offset: Any = None) -> None:
    last = traceback.extract_tb(frames)[-1]
    *_, (frame, _) = traceback.walk_tb(frames)
    is_ours = frame.f_globals.get("__name__", "").startswith("sirpaper")
    if is_ours and (last.line or "").startswith("raise "):
        _stop_cell(shell, error, str(error), f"{kind.__name__}: {error}")
    elif refusal := _lost_to.get(getattr(error, "name", "")):
        words = f"A cell above was refused: {refusal}. Correct that, and run all cells."
        _stop_cell(shell, error, refusal, words)
    shell.showtraceback((kind, error, frames), tb_offset=tb_offset)


def _stop_cell(shell: Any, error: Any, refusal: str, words: str) -> None:
    """Run All can go on past an error. So what this cell made last time must not be used."""
    error._render_traceback_ = lambda: [words]  # IPython's hook
    for symbol in symtable.symtable(shell.user_ns["In"][-1], "cell", "exec").get_symbols():
        if symbol.is_assigned() or symbol.is_imported():
            shell.user_ns.pop(symbol.get_name(), None)
            _lost_to[symbol.get_name()] = refusal
