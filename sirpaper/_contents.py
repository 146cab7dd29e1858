"""Where the notebooks are, and what contents.toml says of them."""

import tomllib
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent
# A wheel carries the notebooks inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"
ENTRIES = tomllib.loads((FOLDER / "contents.toml").read_text(encoding="utf-8"))


def pinned(name: str) -> dict[str, Any]:
    """The only values of this notebook's parameters that may reach figures/."""
    entry = ENTRIES[name]
    return {**entry.get("pinned", {}), **dict.fromkeys(entry.get("pinned_to_none", ()))}
