"""Parameters as a command line gives them: `-p NAME VALUE`, `-p NAME=VALUE` and `-f FILE`."""

from collections.abc import Mapping, Sequence, Set
from pathlib import Path
from typing import Any

import yaml

from sirpaper.lesson import parameters
from sirpaper_tools import notebooks, reading_code
from sirpaper_tools.notebooks import Computed, Notebook

BLANKS = ("", "null", "~")  # in YAML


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
    assignments: Sequence[str], files: Sequence[str], chosen: Mapping[str, Notebook]
) -> dict[str, list[str]]:
    """For each chosen notebook, papermill's options for its parameters.

    Our rules apply if it calls lesson.Parameters. If not, it gets words and files as they are.
    """
    texts = _texts(assignments)
    filed = [pair for path in files for pair in _yaml(path).items()]
    mentioned = dict(filed) | texts
    # For our rules, a blank in a file gives no value: an earlier file's or the default stands.
    given = {key: value for key, value in filed if value not in BLANKS} | texts
    defaults = {name: notebooks.assigned(notebook) for name, notebook in chosen.items()}
    parameters.refuse_unknown(given, (name for names in defaults.values() for name in names))

    options: dict[str, list[str]] = {name: [] for name in chosen}
    if not mentioned:
        for name, notebook in chosen.items():  # the values of an earlier run stay in it
            earlier = notebooks.assigned(notebook, "injected-parameters")
            _require_no_stale_line(name, notebook, earlier.keys())
        return options
    for name, notebook in chosen.items():
        if len(notebooks.tagged(notebook, "parameters")) > 1:
            raise ValueError(
                f"{name} has the tag parameters on two cells, so the second could overwrite "
                "your values. Merge those cells, or keep the tag on only one"
            )
        values = _carried(name, notebook, mentioned)
        if notebooks.uses_our_parameters(notebook):
            values |= {key: value for key, value in given.items() if key in defaults[name]}
            _require_no_stale_line(name, notebook, values.keys())
            values = _checked(notebook, values)
        else:
            _require_no_stale_line(name, notebook, {*values, *mentioned})
            options[name] += [f"--parameters_file={Path(path).expanduser()}" for path in files]
            for key, text in texts.items():
                if key in defaults[name]:
                    options[name] += ["-p", key, text]
        options[name] += ["-y", yaml.safe_dump(values, sort_keys=False)]
    return options


def _checked(notebook: Notebook, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values by our rules, so that a refusal needs no kernel, and a number arrives as one.

    Words about a file are left for the notebook to read, since a column may be named 1.10.
    """
    file_parameters = parameters.about_a_file(reading_code.handed_to_parameters(notebook))
    defaults = notebooks.assigned(notebook)
    known = {key: value for key, value in defaults.items() if not isinstance(value, Computed)}
    read = parameters.read_without_file(known | dict(values))
    checked = dict(values)
    for key in values.keys() - file_parameters:
        checked[key] = parameters.without_fractions(read[key], str)  # papermill can inject none
    return checked


def _require_no_stale_line(name: str, notebook: Notebook, given: Set[str]) -> None:
    own = given & notebooks.assigned(notebook).keys()
    if found := reading_code.stale_line(notebook, own):
        line, parameter = found
        raise ValueError(
            f"in the parameters cell of {name}, the line `{line}` would still use the default of "
            f"{parameter}. Move that line to a later cell"
        )


def _carried(name: str, notebook: Notebook, given: Mapping[str, Any]) -> dict[str, Any]:
    """The values of an earlier run that no new one replaces. papermill would drop them all."""
    earlier = notebooks.assigned(notebook, "injected-parameters")
    carried = {key: value for key, value in earlier.items() if key not in given}
    for key, value in carried.items():
        if isinstance(value, Computed):
            raise ValueError(f"{name} would lose the injected {key} = {value}: give {key} too")
    return carried


def _texts(assignments: Sequence[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise ValueError(f"-p {name} has no value: write -p {name}=VALUE")
        if given.setdefault(name, value) != value:
            raise ValueError(
                f'{name} is given twice. If it takes several values, give one list: "a, b". '
                "If not, make one run for each value, each with its own -o FOLDER"
            )
    return given


def _yaml(path: str) -> dict[str, Any]:
    with Path(path).expanduser().open("rb") as file:
        # Every value stays text, as after -p. YAML's own types would make Norway's NO false.
        values = yaml.load(file, yaml.BaseLoader)
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold lines such as `c: 0.9`")
    return values
