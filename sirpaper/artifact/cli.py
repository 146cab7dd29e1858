"""The `sirpaper` command."""

import argparse
import io
import signal
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from sirpaper import _checks, _parameters
from sirpaper.artifact import execution, files, ledger, notebooks
from sirpaper.artifact.notebooks import Failure
from sirpaper.artifact.results import Results, parsed


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="sirpaper",
        description='Run the notebooks on "Exact solution for a discrete-time SIR model".',
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("list", help="show the notebooks, with their parameters and defaults")
    runner = commands.add_parser("run", help="run notebooks, with your own parameters if you like")
    runner.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help="all by default")
    runner.add_argument(
        "-p",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter in every chosen notebook that has it",
    )
    runner.add_argument(
        "--out",
        type=Path,
        default=Path("sirpaper-out"),
        metavar="DIR",
        help="where the results go (default: %(default)s)",
    )
    words, pairs = _take_pairs(sys.argv[1:] if argv is None else argv)
    arguments, rest = parser.parse_known_args(words)
    if any(word.startswith("-") for word in rest) or (arguments.command == "list" and rest):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if arguments.command == "list":
        return guarded(_list)
    return guarded(lambda: _run(arguments.notebooks + rest, pairs + arguments.p, arguments.out))


def _take_pairs(argv: Sequence[str]) -> tuple[list[str], list[Sequence[str]]]:
    """Lift out each `-p NAME VALUE`, since argparse takes a value such as -1e-3 for an option."""
    words, pairs = list(argv), list[Sequence[str]]()
    while "-p" in words[:-2]:
        at = words.index("-p")
        if words[at + 2] in ("-p", "--out"):
            break
        pairs.append(words[at + 1 : at + 3])
        del words[at : at + 3]
    return words, pairs


def guarded(action: Callable[[], None]) -> int:
    """Run a command, and turn whatever stops it into a message and an exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with files.on_stop_signals(signal.default_int_handler):
            action()
    except BrokenPipeError:  # as in `sirpaper list | head`
        return 1
    except (Failure, OSError) as error:
        print(f"sirpaper: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("sirpaper: interrupted", file=sys.stderr)
        return 130
    return 0


def select(wanted: Sequence[str]) -> list[str]:
    """The notebooks that the user named, in reading order; all if none."""
    known, chosen = notebooks.names(), [Path(name).name.removesuffix(".ipynb") for name in wanted]
    for name in chosen:
        if name not in known:
            raise Failure(
                f"there is no notebook {name!r}.{_checks.suggestion(name, known)} "
                f"The notebooks are {', '.join(known)}"
            )
    return [name for name in known if name in chosen or not chosen]


def _list() -> None:
    for name in notebooks.names():
        notebook = notebooks.load(name)
        defaults = ", ".join(f"{k} = {v!r}" for k, v in notebooks.defaults(notebook).items())
        print(f"{name:<17} {notebooks.title(notebook)}\n{'':<17} {defaults}\n")


def _run(wanted: Sequence[str], pairs: Sequence[Sequence[str]], out: Path) -> None:
    try:
        parameters = _share_out(pairs, select(wanted))
    except (ValueError, TypeError) as error:
        raise Failure(str(error)) from None
    results = Results(out.expanduser(), out.expanduser() / "figures")
    earlier = _earlier_runs(results)
    new = execution.run(parameters)
    results.save({n: run for n in notebooks.names() if (run := new.get(n) or earlier.get(n))})
    for name in new.keys() & earlier.keys():  # a figure of the replaced run would now mislead
        for file in earlier[name].figures.keys() - new[name].figures.keys():
            (results.figures / file).unlink()
            (results.folder / "report" / file).unlink(missing_ok=True)

    executed = parsed(new)
    for name, notebook in executed.items():
        if lines := notebooks.summary(notebook):
            print(f"\n{name}:", *lines, sep="\n")
    if rows := ledger.collect(executed):
        print(f"\n{ledger.as_table(rows)}")
    print(f"\n{results.where_to_look()}")


def _share_out(pairs: Sequence[Sequence[str]], names: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Give each notebook the parameters it has, all checked before anything runs."""
    given: dict[str, str] = {}
    for name, value in pairs:
        if given.setdefault(name, value) != value:
            raise ValueError(f'{name} is given twice. Several values go in one list: "a, b"')
    defaults = {name: notebooks.defaults(notebooks.load(name)) for name in names}
    _parameters.refuse_unknown(given, (key for keys in defaults.values() for key in keys))
    _parameters.refuse_columns_without_file(given)
    shared: dict[str, dict[str, Any]] = {}
    for name, declared in defaults.items():
        own = {key: value for key, value in given.items() if key in declared}
        values: Mapping[str, Any] = _parameters.read(declared | own) if own else {}
        # papermill cannot inject a fraction, so it travels as its text.
        shared[name] = {key: _parameters.without_fractions(values[key], str) for key in own}
    return shared


def _earlier_runs(results: Results) -> dict[str, execution.Executed]:
    """What earlier runs left in the folder. Anything else there is not ours to overwrite."""
    existing = next(p for p in (results.folder, *results.folder.absolute().parents) if p.exists())
    if not existing.is_dir():
        raise Failure(f"--out needs a folder, but {existing} is a file")
    checkout = notebooks.PACKAGE.parent
    if any(
        results.figures.resolve().is_relative_to(checkout / f) for f in ("figures", "notebooks")
    ):
        raise Failure(f"--out {results.folder} would write among the paper's own files")
    runs = {name: run for name in notebooks.names() if (run := results.stored(name))}
    for name, notebook in parsed(runs).items():
        if "sirpaper" not in notebook["metadata"]:
            raise Failure(
                f"{results.notebook_file(name)} is not a result of `sirpaper run`, "
                "and would be overwritten: choose another --out"
            )
    return runs
