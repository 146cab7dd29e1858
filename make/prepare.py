"""See that an environment has what the chain needs, before its first kernel starts."""

import importlib
import importlib.metadata
import sys

if __name__ == "__main__":
    for name in ("sirpaper", "nbval"):
        if not list(importlib.metadata.distributions(name=name)):
            sys.exit(f"{sys.prefix} lacks {name}.\nInstall it: pip install -e '.[check]'")
    for provisioner in importlib.metadata.entry_points(name="sirpaper-private"):
        if not provisioner.value.startswith("sirpaper_tools."):
            sys.exit(
                f"{sys.prefix} has another version of sirpaper.\nInstall it again: pip install -e ."
            )
    # matplotlib lists its fonts now. What it says about that in a kernel would count as an output.
    importlib.import_module("matplotlib.font_manager")
