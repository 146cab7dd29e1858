"""The `sirpaper` command."""

import argparse
import io
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from yaml import YAMLError

from sirpaper.lesson.parameters import suggestion
from sirpaper_tools import assignments, notebooks
from sirpaper_tools.failure import Failure

EXAMPLES = """examples:
  sirpaper list figure3                     what its parameters mean
  sirpaper run figure3 -p c=0.9 -o mine     Figure 3 with your own removal rate
  sirpaper run figure1 -f params.yaml --format svg
  sirpaper run talk/figure3.ipynb           a notebook of your own"""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sirpaper",
        description='Run the notebooks on "Exact solution for a discrete-time SIR model".',
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"sirpaper {version('sirpaper')}")
    commands = parser.add_subparsers(dest="command")
    lister = commands.add_parser("list", help="show the notebooks, or explain one's parameters")
    runner = commands.add_parser("run", help="run notebooks, with your own parameters if you like")
    for command in (lister, runner):
        command.add_argument("notebooks", nargs="*", help="names or files; all by default")
    option = runner.add_argument
    option("-p", action="append", default=[], metavar="NAME=VALUE", help="or NAME VALUE")
    option("-f", action="append", default=[], metavar="FILE", help="parameters in YAML; -p wins")
    option("-o", "--out", default="sirpaper-out", metavar="DIR", help="default: %(default)s")
    option("--format", action="append", default=[], choices=["svg", "pdf", "png"], help="one more")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser, words = _parser(), sys.argv[1:] if argv is None else argv
    arguments, rest = parser.parse_known_args(assignments.joined(words))
    if any(word.startswith("-") for word in rest):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if arguments.command == "run":
            _run(_select(arguments.notebooks + rest), arguments)
        elif arguments.command == "list":
            _list(_select(arguments.notebooks), explain=bool(arguments.notebooks))
        else:
            parser.print_help()
    except BrokenPipeError:  # as in `sirpaper list | head`
        return 1
    except (Failure, OSError) as error:
        print(f"sirpaper: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("sirpaper: interrupted", file=sys.stderr)
        return 130
    return 0


def _select(wanted: Sequence[str]) -> dict[str, Path]:
    """The file of each notebook that the user named; all of ours if none."""
    chosen: dict[str, Path] = {}
    for word in wanted or notebooks.NAMES:
        is_path = word.endswith(".ipynb") or Path(word).name != word
        file = Path(word).expanduser() if is_path else notebooks.path(word)
        if not file.is_file():
            hint = suggestion(file.stem, notebooks.NAMES)
            raise Failure(
                f"there is no {'file' if is_path else 'notebook'} {word!r}.{hint} "
                f"The notebooks are {', '.join(notebooks.NAMES)}"
            )
        if chosen.setdefault(file.stem, file) != file or file.stem == "index":
            raise Failure(f"the results of {word} would overwrite others: rename it")
    return chosen


def _list(chosen: dict[str, Path], explain: bool) -> None:
    for name, file in chosen.items():
        notebook = notebooks.load(file)
        print(f"{name:<17} {notebooks.title(notebook)}")
        if explain:  # the cell's comments say what each parameter means
            for cell in notebooks.tagged(notebook, "parameters"):
                for line in cell["source"]:
                    assignment, _, meaning = line.rstrip().partition("  # ")
                    print(f"  {assignment:<30} {meaning}")
        else:
            values = ", ".join(f"{k} = {v!r}" for k, v in notebooks.assigned(notebook).items())
            print(f"{'':<17} {values}\n")


def _run(chosen: dict[str, Path], arguments: argparse.Namespace) -> None:
    loaded = {name: notebooks.load(file) for name, file in chosen.items()}
    try:
        parameters = assignments.share_out(arguments.p, arguments.f, loaded)
    except (ValueError, TypeError, YAMLError) as error:
        raise Failure(str(error)) from None
    from sirpaper_tools import execution, folder, results  # only now, so a refusal is quick

    out = Path(arguments.out).expanduser()
    before = folder.prepare(out, loaded)
    new = {}
    for count, (name, file) in enumerate(chosen.items(), 1):
        print(f"[{count}/{len(chosen)}] {name}", flush=True)
        try:
            new[name] = execution.run(file, parameters[name], arguments.format)
        except Failure as error:
            raise Failure(f"{name}: {error}") from None

    folder.publish(out, new, loaded, before)

    for name, run in new.items():
        lines = notebooks.summary(run.notebook)
        if values := run.notebook["metadata"]["sirpaper"]["parameters"]:
            lines.insert(0, "With " + ", ".join(f"{key} = {values[key]}" for key in values))
        if lines:
            print(f"\n{name}:", *lines, sep="\n")
    print(f"\n{results.summary(new, out, out / 'figures')}")
