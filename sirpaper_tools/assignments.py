"""Parameters as a command line gives them: `-p NAME VALUE`, `-p NAME=VALUE` and `-f FILE`."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from sirpaper._numerics import checks
from sirpaper.artifact import notebooks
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
    chosen: Mapping[str, notebooks.Notebook],
) -> dict[str, list[str]]:
    """For each chosen notebook, papermill's options for the parameters that it has.

    Our rules apply if it calls lesson.Parameters. If not, it gets the user's words as they are.
    """
    defaults = {name: notebooks.defaults(notebook) for name, notebook in chosen.items()}
    checked = [name for name, notebook in chosen.items() if notebooks.uses_our_parameters(notebook)]
    texts = _texts(assignments, lists=_parameters.LISTS if checked else ())
    given = {k: v for path in files for k, v in _yaml(path).items()} | texts
    _parameters.refuse_unknown(given, (name for names in defaults.values() for name in names))

    options: dict[str, list[str]] = {}
    for notebook, declared in defaults.items():
        if given and len(notebooks.tagged(chosen[notebook], "parameters")) > 1:
            raise ValueError(
                f"{notebook} has the tag parameters on two cells, so the second could overwrite "
                "your values. Merge those cells, or keep the tag on only one"
            )
        if notebook in checked:
            own = {name: value for name, value in given.items() if name in declared}
            values = _parameters.to_inject(own, declared)
            options[notebook] = ["-y", yaml.safe_dump(values, sort_keys=False)]
        else:
            options[notebook] = [f"--parameters_file={Path(path).expanduser()}" for path in files]
            for name in [name for name in texts if name in declared]:
                options[notebook] += ["-p", name, texts[name]]
    return options


def _texts(assignments: Sequence[str], lists: Collection[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise ValueError(f"-p {name} has no value: write -p {name}=VALUE")
        if given.setdefault(name, value) != value:
            if name in lists:
                raise ValueError(f'{name} is given twice. Several values go in one list: "a, b"')
            raise ValueError(
                f"{name} is given twice, but takes one value. "
                "Make one run for each value, each with its own -o FOLDER"
            )
    return given


def _yaml(path: str) -> dict[str, Any]:
    try:
        # Every value stays text, as after -p. YAML's own types would make Norway's NO false.
        values = yaml.load(checks.small_file("-f", path).read_bytes(), yaml.BaseLoader)
    except yaml.YAMLError as error:
        raise ValueError(f"{path} is not YAML: {' '.join(str(error).split())}") from None
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold lines such as `c: 0.9`")
    return {name: value for name, value in values.items() if value not in ("", "null", "~")}
