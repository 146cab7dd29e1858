"""The two things done to a notebook: papermill executes it, and nbval checks it."""

import contextlib
import importlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from sirpaper.artifact import notebooks, pool, report
from sirpaper.artifact.notebooks import Failure

CELL_TIMEOUT = 600  # seconds
FORMAT = 1
PRELOAD = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "fontTools.subset",
    "scipy.integrate",
    "sympy.assumptions.wrapper",
    "sympy.codegen.ast",
    "sympy.sets.setexpr",
    "sympy.tensor.tensor",
    "sirpaper.lesson",
    "sirpaper.plots",
)
ACCEPT_HINT = "If that is intended, `make accept` stores the new outputs."


@dataclass(frozen=True)
class Executed:
    """What one run of a notebook made."""

    notebook: bytes
    figures: dict[str, bytes]
    page: bytes


def run(execute: Mapping[str, Mapping[str, Any]], check: Sequence[str] = ()) -> dict[str, Executed]:
    """Execute some notebooks with their parameters and check some, or raise with every failure."""
    failures = {
        name: f"{problem}, so nbval cannot vouch for it. `make accept` executes and stores it."
        for name in check
        if (problem := notebooks.unchecked_cell(notebooks.load(name)))
    }
    jobs = [
        *(pool.Job(n, "papermill", partial(_papermill, n, p), True) for n, p in execute.items()),
        *(pool.Job(name, "nbval", partial(_nbval, name)) for name in check),
    ]
    # Long notebooks first, so that no core idles at the end.
    jobs.sort(key=lambda job: -notebooks.path(job.notebook).stat().st_size)
    executed = {}
    if jobs and not failures:
        results: Any = pool.run(jobs, partial(_warm_up, bool(execute), bool(check)))
        with contextlib.closing(results):
            for count, done in enumerate(results, 1):
                name, tool = done.job.notebook, done.job.tool
                failed = isinstance(done.result, Exception)
                status = "FAILED" if failed else f"{done.seconds:.1f} s"
                print(f"[{count:2}/{len(jobs)}] {tool:<9} {name:<16} {status}", flush=True)
                # nbval would only repeat a failure of papermill's at greater length.
                if failed and (tool == "papermill" or name not in failures):
                    failures[name] = str(done.result)
                elif tool == "papermill":
                    executed[name] = done.result
    if failures:
        raise Failure("\n".join(f"{name}: {why}" for name, why in sorted(failures.items())))
    return {name: executed[name] for name in execute}


def _warm_up(executing: bool, checking: bool) -> None:
    """Import and compile once what every forked job would otherwise do for itself."""
    import nbformat

    for module in (*PRELOAD, *["papermill"] * executing, *["nbval.plugin"] * checking):
        with contextlib.suppress(Exception):  # the notebook that needs it will report it
            importlib.import_module(module)
    new: Any = nbformat.v4  # making a notebook compiles its schema, which nbval needs too
    sample = new.new_notebook(
        cells=[new.new_markdown_cell("$x$ &lt;"), new.new_code_cell("f'{x}'")]
    )
    if executing:
        report.notebook_page("sample", sample)


def _attach(folder: Path, client: str) -> Any:
    """A manager for the kernel that the pool has started, watches, and will stop."""
    from jupyter_client.manager import KernelManager

    class Attached(KernelManager):
        has_kernel = True

        def is_alive(self) -> bool:
            return True

        def shutdown_kernel(self, *_: Any, **__: Any) -> None:
            pass

        interrupt_kernel = shutdown_kernel

    manager = Attached(client_class=f"jupyter_client.{client}")
    manager.load_connection_file(str(folder / "kernel.json"))
    return manager


def _papermill(name: str, parameters: Mapping[str, Any], folder: Path) -> Executed:
    import nbformat
    import papermill

    try:
        notebook = papermill.execute_notebook(
            nbformat.read(notebooks.path(name), as_version=4),
            None,
            parameters,
            km=_attach(folder, "asynchronous.AsyncKernelClient"),
            kernel_name="python3",
            progress_bar=False,
            execution_timeout=CELL_TIMEOUT,
            record_timing=False,
            coalesce_streams=True,
        )
    except papermill.PapermillExecutionError as error:
        plain = error.ename in ("ValueError", "ClaimFailed")
        where = "" if plain else f"{error.ename} in code cell {error.exec_count}: "
        raise Failure(where + error.evalue) from None
    if problem := notebooks.unchecked_cell(notebook):  # sys.exit(0) ends a run quietly
        raise Failure(problem)

    figures = {file.name: file.read_bytes() for file in sorted((folder / "figures").iterdir())}
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "sirpaper": {"format": FORMAT, "figures": list(figures), "parameters": dict(parameters)},
    }
    for cell in notebook.cells:
        cell.metadata = {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
    for cell in notebooks.tagged(notebook, "injected-parameters"):
        cell["id"] = "injected-parameters"
    text = nbformat.writes(notebook) + "\n"
    return Executed(text.encode(), figures, report.notebook_page(name, notebook))


def _nbval(name: str, folder: Path) -> None:
    import nbval.kernel
    import pytest

    def connect(startup_timeout: float, **_: Any) -> tuple[Any, Any]:
        manager = _attach(folder, "blocking.BlockingKernelClient")
        client = manager.client()
        client.start_channels()
        client.wait_for_ready(timeout=startup_timeout)
        return manager, client

    problems = []

    class Listener:
        def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
            if not report.passed:
                problems.append(re.sub(r"\x1b\[[\d;]*m", "", report.longreprtext))

    nbval.kernel.start_new_kernel = connect  # nbval has no option for a running kernel
    (folder / "pytest.ini").touch()
    options = ["-p", "nbval.plugin", "-p", "no:cacheprovider", "-c", str(folder / "pytest.ini")]
    options += ["--nbval", "--nbval-current-env", f"--nbval-cell-timeout={CELL_TIMEOUT}"]
    options += ["-vv", "--exitfirst", "--assert=plain", "--noconftest", "--rootdir=."]
    with contextlib.chdir(notebooks.FOLDER):  # pytest reads [ ] in a path as a test's name
        status = pytest.main([*options, notebooks.path(name).name], [Listener()])
    if status or problems:
        details = problems[0] if problems else (folder / "log").read_text(errors="replace")
        if failed := re.search(r"^ClaimFailed: (.*)", details, re.MULTILINE):
            raise Failure(failed[1])
        raise Failure(f"it does not reproduce its stored outputs.\n{details}\n{ACCEPT_HINT}")
