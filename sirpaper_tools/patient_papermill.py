"""The papermill command, with one setting that it has no option for.

Once a cell has ended, papermill allows itself 4 s to read the rest of the cell's output, and then
fails the cell. On a busy machine a few thousand lines take longer.
"""

import sys
from typing import Any

from papermill.cli import papermill
from papermill.engines import NBClientEngine, papermill_engines


class PatientEngine(NBClientEngine):  # type: ignore[misc]  # papermill has no types
    """Allows as long for reading a cell's output as for running the cell."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> Any:
        options["iopub_timeout"] = options["execution_timeout"]
        return super().execute_managed_notebook(nb_man, kernel_name, **options)


if __name__ == "__main__":
    papermill_engines.register("patient", PatientEngine)
    papermill(["--engine", "patient", *sys.argv[1:]])
