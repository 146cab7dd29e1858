"""Print the names in notebooks/contents.toml that make can build, and fail if there is another."""

import re
import sys

from sirpaper_tools.catalogue import ENTRIES, FOLDER

RESERVED = ("all", "test", "check", "accept", "lab", "bench", "clean", "help", "begin", "index")
RULE = "A name may have only letters, digits, _ and -: rename any other notebook and its entry"


def fault(name: str) -> str:
    if name in RESERVED:
        return f"A notebook cannot be called {name}: rename it"
    if not re.fullmatch(r"[\w-]+", name):
        return f"notebooks/contents.toml lists {name!r}. {RULE}"
    if not (FOLDER / f"{name}.ipynb").is_file():  # TOML reads [fit_v1.2] as a part of [fit_v1]
        return f"notebooks/contents.toml lists {name}, but there is no such notebook. {RULE}"
    return ""


if __name__ == "__main__":
    print(*(name for name in ENTRIES if not fault(name)))
    sys.exit(next(filter(None, map(fault, ENTRIES)), 0))
