"""Where the notebooks are, and what contents.toml says of them."""

import tomllib
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent
ROOT = PACKAGE.parent
# A wheel carries the notebooks inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else ROOT / "notebooks"

try:
    ENTRIES = tomllib.loads((FOLDER / "contents.toml").read_text("utf-8"))
except ValueError as error:  # on import, before any command can catch it
    raise SystemExit(f"{FOLDER / 'contents.toml'} is not valid TOML: {error}") from None


def pinned(name: str) -> dict[str, Any]:
    """The only values of this notebook's parameters that may reach figures/."""
    entry = ENTRIES[name]
    return {**entry.get("pinned", {}), **dict.fromkeys(entry.get("pinned_to_none", ()))}


def is_ours(name: str) -> bool:
    """Whether the notebook is one of the project's, and keeps to the rules in contents.toml."""
    return name in ENTRIES and bool(pinned(name))
