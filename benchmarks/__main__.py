"""Print the table of docs/speed.md, or its named groups. Two more print docs/methods.md's."""

import os
import platform
import sys
from importlib.metadata import version
from itertools import chain

from benchmarks import accuracy, coverage, fitting, lockdowns, rebuild, solvers, stretches

GROUPS = {"rebuild": rebuild, "solvers": solvers, "accuracy": accuracy, "fitting": fitting}
if sys.argv[1:] in (["coverage"], ["lockdowns"]):
    on_withholding = chain(lockdowns.lines(), [""], stretches.lines())
    for line in coverage.lines() if sys.argv[1] == "coverage" else on_withholding:
        print(line, flush=True)
    sys.exit()
if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"there are no jobs {', '.join(unknown)}; choose from {', '.join(GROUPS)}")

packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
machine = f"{os.cpu_count()} cores, {platform.machine()}"
print(f"{machine}, Python {platform.python_version()}, {packages}\n")
print("| Job | sirpaper | Against | Its time | Ratio |\n| --- | --- | --- | --- | --- |")
for group in sys.argv[1:] or GROUPS:
    for row in GROUPS[group].rows():
        print(row, flush=True)
