"""Where the notebooks are, and what contents.toml says of them."""

import tomllib
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent
# A wheel carries the notebooks inside the package; a checkout has them beside it.
FOLDER = PACKAGE / "notebooks" if (PACKAGE / "notebooks").is_dir() else PACKAGE.parent / "notebooks"


def _entries(file: Path) -> dict[str, Any]:
    """This runs on import, before any command can catch an error. So it exits by itself."""
    content = file.read_bytes()
    try:
        return tomllib.loads(content.decode())
    except UnicodeDecodeError as error:
        cause = f"line {len(content[: error.end].splitlines())} is not UTF-8"
    except tomllib.TOMLDecodeError as error:
        cause = str(error).replace("end of document", f"line {len(content.splitlines())}, the last")
    raise SystemExit(f"{file} is not valid TOML: {cause}")


ENTRIES = _entries(FOLDER / "contents.toml")


def pinned(name: str) -> dict[str, Any]:
    """The only values of this notebook's parameters that may reach figures/."""
    entry = ENTRIES[name]
    return {**entry.get("pinned", {}), **dict.fromkeys(entry.get("pinned_to_none", ()))}


def is_ours(name: str) -> bool:
    """Whether the notebook is one of the project's, and keeps to the rules in contents.toml."""
    return name in ENTRIES and bool(pinned(name))
