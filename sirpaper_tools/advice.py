"""What to do about a notebook that stopped the build. Only a way that can work is named."""

from itertools import count

from sirpaper_tools import baseline, catalogue, notebooks, staleness

ACCEPT = "  To run it and store the outputs:  make accept NOTEBOOKS={name}\n"
ACCEPT_OURS = (
    "  Or, to change the project's notebook for good:  make accept NOTEBOOKS={name}\n"
    "  That puts pinned parameters back at the paper's values, "
    "since only those may reach figures/.\n"
)
IGNORE = (
    "  If that cell differs on every run, as a time, a pandas Styler or clear_output does,\n"
    "  accepting cannot help: give the cell the tag nbval-ignore-output.\n"
    "  What os.system or subprocess.run prints can reach nbval too late:\n"
    "  use !command, or capture_output=True.\n"
)


def on_fault(name: str) -> str:
    """Its stored outputs are no baseline. Git may have no copy of a user's notebook."""
    if baseline.wrong_mark(name, notebooks.load(notebooks.path(name))):
        return ""  # it says what to do
    if catalogue.is_ours(name):
        return _copy_and_restore(name) + ACCEPT_OURS.format(name=name)
    return ACCEPT.format(name=name)


def on_other_outputs(name: str) -> str:
    return on_fault(name) + ("" if catalogue.is_ours(name) else IGNORE)


def on_error(name: str) -> str:
    """papermill stopped. `make accept` would stop there too, unless a parameter is to blame."""
    if not (baseline.fault(name) and catalogue.is_ours(name)):
        return ""
    if baseline.reset_parameters(name, notebooks.load(staleness.copy(name))):
        return on_fault(name)
    return _copy_and_restore(name)


def _copy_and_restore(name: str) -> str:
    copies = (f"{name}-Copy{number}" for number in count(1))  # as JupyterLab names them
    free = next(copy for copy in copies if not notebooks.path(copy).exists())
    return (
        f"  To keep your version as a copy:  cp -i notebooks/{name}.ipynb notebooks/{free}.ipynb\n"
        f"  Then, to put the project's version back:  git restore notebooks/{name}.ipynb\n"
    )
