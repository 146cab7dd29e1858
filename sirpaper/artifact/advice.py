"""What to do about a notebook that stopped the build. Only a way that can work is named."""

from sirpaper import _contents
from sirpaper.artifact import baseline, notebooks, staleness

DROP = (
    "  To drop the change, such as an experiment or saved sliders:  "
    "git restore notebooks/{name}.ipynb\n"
)
ACCEPT = "  To run it and store the outputs:  make accept NOTEBOOKS={name}\n"
PINNED = (
    "  That puts pinned parameters back at the paper's values, "
    "since only those may reach figures/.\n"
)
IGNORE = (
    "  If that cell differs on every run, as a time, a pandas Styler or clear_output does,\n"
    "  accepting cannot help: give the cell the tag nbval-ignore-output.\n"
)


def on_fault(name: str) -> str:
    """Its stored outputs are no baseline. Git may have no copy of a user's notebook."""
    if (baseline.fault(name) or "").endswith((baseline.ESCAPING, baseline.HALF_SKIPPED)):
        return ""  # it says what to do
    ways = DROP + ACCEPT + PINNED if _contents.pinned(name) else ACCEPT
    return ways.format(name=name)


def on_other_outputs(name: str) -> str:
    return on_fault(name) + ("" if _contents.pinned(name) else IGNORE)


def on_error(name: str) -> str:
    """papermill stopped. `make accept` would stop there too, unless a parameter is to blame."""
    if not (baseline.fault(name) and _contents.pinned(name)):
        return ""
    if baseline.reset_parameters(name, notebooks.load(staleness.copy(name))):
        return on_fault(name)
    return DROP.format(name=name)
