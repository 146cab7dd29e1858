"""How long a kernel may take, in the build and in `sirpaper run`. make/tools.mk reads them here."""

import os

from sirpaper_tools.failure import Failure

START_SECONDS = 300
CELL_SECONDS = 600
LEFT_OPEN = "its kernel did not end, and was killed with these files open: "


def cell_seconds() -> int:
    """The limit on one cell. The variable CELL_SECONDS, of make or of the environment, moves it."""
    text = os.environ.get("CELL_SECONDS") or str(CELL_SECONDS)
    if not (text.isdecimal() and int(text) > 0):
        raise Failure(f"CELL_SECONDS must be a whole number above 0, got {text!r}")
    return int(text)
