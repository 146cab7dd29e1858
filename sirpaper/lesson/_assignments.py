"""Parameters as a command line gives them: `-p NAME VALUE`, `-p NAME=VALUE` and `-f FILE`."""

from collections.abc import Sequence
from typing import Any

import yaml

from sirpaper._numerics import checks


def joined(words: Sequence[str]) -> list[str]:
    """Each `-p NAME VALUE` as `-p NAME=VALUE`, since argparse takes -1e-3 for an option."""
    rest, done = list(words), []
    while rest:
        done.append(rest.pop(0))
        is_pair = done[-1] == "-p" and len(rest) > 1 and "=" not in rest[0]
        if is_pair and rest[1] not in ("-p", "-f", "-o", "--out", "--format"):
            done.append(f"{rest.pop(0)}={rest.pop(0)}")
    return done


def read(assignments: Sequence[str], files: Sequence[str]) -> dict[str, Any]:
    """The files' parameters, overruled by the assignments, as papermill has it."""
    given: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise ValueError(f"-p {name} has no value: write -p {name}=VALUE")
        if given.setdefault(name, value) != value:
            raise ValueError(f'{name} is given twice. Several values go in one list: "a, b"')
    from_files: dict[str, Any] = {}
    for file in files:
        from_files |= _yaml(file)
    return from_files | given


def _yaml(path: str) -> dict[str, Any]:
    try:
        # Every value stays text, as after -p. YAML's own types would make Norway's NO false.
        values = yaml.load(checks.small_file("-f", path).read_bytes(), yaml.BaseLoader)
    except yaml.YAMLError as error:
        raise ValueError(f"{path} is not YAML: {' '.join(str(error).split())}") from None
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold lines such as `c: 0.9`")
    return {name: value for name, value in values.items() if value not in ("", "null", "~")}
