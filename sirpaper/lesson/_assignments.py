"""Parameters as a command line gives them: `-p NAME VALUE`, `-p NAME=VALUE` and `-f FILE`."""

import contextlib
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import yaml

from sirpaper._numerics import checks
from sirpaper.lesson import _parameters


def joined(words: Sequence[str]) -> list[str]:
    """Each `-p NAME VALUE` as `-p NAME=VALUE`, since argparse takes -1e-3 for an option."""
    rest, done = list(words), []
    while rest:
        done.append(rest.pop(0))
        is_pair = done[-1] == "-p" and len(rest) > 1 and "=" not in rest[0]
        if is_pair and rest[1] not in ("-p", "-f", "-o", "--out", "--format"):
            done.append(f"{rest.pop(0)}={rest.pop(0)}")
    return done


def share_out(
    assignments: Sequence[str],
    files: Sequence[str],
    defaults: Mapping[str, Mapping[str, Any]],
    checked: Collection[str],
) -> dict[str, dict[str, Any]]:
    """For each notebook in `defaults`, those of the given parameters that it has.

    Our rules apply to the `checked` notebooks. The others get what papermill would give them.
    """
    texts = _texts(assignments)
    as_text = {k: v for k, v in _yaml(files).items() if v not in ("", "null", "~")}
    known = (name for declared in defaults.values() for name in declared)
    _parameters.refuse_unknown(as_text | texts, known)

    shared = {}
    for notebook, declared in defaults.items():
        given = as_text | texts if notebook in checked else _as_papermill(texts, files)
        own = {name: value for name, value in given.items() if name in declared}
        shared[notebook] = _parameters.to_inject(own, declared) if notebook in checked else own
    return shared


def _texts(assignments: Sequence[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise ValueError(f"-p {name} has no value: write -p {name}=VALUE")
        if given.setdefault(name, value) != value:
            raise ValueError(f'{name} is given twice. Several values go in one list: "a, b"')
    return given


def _yaml(files: Sequence[str]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for path in files:
        try:
            # Every value stays text, as after -p. YAML's own types would make Norway's NO false.
            values = yaml.load(checks.small_file("-f", path).read_bytes(), yaml.BaseLoader)
        except yaml.YAMLError as error:
            raise ValueError(f"{path} is not YAML: {' '.join(str(error).split())}") from None
        if not isinstance(values, dict):
            raise ValueError(f"{path} must hold lines such as `c: 0.9`")
        given |= values
    return given


def _as_papermill(texts: Mapping[str, str], files: Sequence[str]) -> dict[str, Any]:
    from papermill.iorw import read_yaml_file

    given: dict[str, Any] = {}
    for path in files:
        given |= read_yaml_file(str(checks.small_file("-f", path)))
    for name, text in texts.items():
        given[name] = {"True": True, "False": False, "None": None}.get(text, text)
        with contextlib.suppress(ValueError):  # the narrowest type that takes it
            given[name] = float(text)
            given[name] = int(text)
    return given
