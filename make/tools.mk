# How the tools are run: apart from a user's settings, within a time limit, logged, side by side.

STEP = PYTHONUTF8=1 $(RUN) sirpaper_tools.steps
# papermill's own command, with more time to read a long output.
PAPERMILL = $(RUN) sirpaper_tools.patient_papermill

# No setting of a user's may reach the tools. Nor may one stop Python from keeping its bytecode.
unexport VIRTUAL_ENV UV_PROJECT_ENVIRONMENT PYTHONDONTWRITEBYTECODE PYTHONWARNINGS
unexport PYTEST_ADDOPTS PYTEST_PLUGINS SIRPAPER_FIGURES SIRPAPER_FORMATS
# The provisioner in sirpaper_tools/kernel.py does the same for each kernel.
PRIVATE = PYTHONPATH="$$PWD" JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private \
	JUPYTER_PATH= JUPYTER_DATA_DIR="$$PWD/build/jupyter" JUPYTER_CONFIG_DIR="$$PWD/build/jupyter" \
	JUPYTER_CONFIG_PATH= IPYTHONDIR="$$PWD/build/jupyter" MPLCONFIGDIR="$$PWD/build/matplotlib"
# On Ctrl-C the shell waits for its tool, so that make leaves nothing running.
TOOL = trap 'exit 130' INT TERM; $(PRIVATE)
# In JupyterLab too, the kernel and `!python` are the environment's.
LAB_SETTINGS = JUPYTER_PATH= JUPYTER_PREFER_ENV_PATH=1 \
	PATH="$$($(LAB:-m=-c) 'import sysconfig; print(sysconfig.get_path("scripts"))'):$$PATH"

# The time limits stand in Python, since `sirpaper run` has them too.
LIMIT = $(shell sed -n 's/^$(1) = \([0-9]*\).*/\1/p' sirpaper_tools/limits.py)
START_SECONDS := $(call LIMIT,START_SECONDS)
CELL_SECONDS := $(or $(CELL_SECONDS),$(call LIMIT,CELL_SECONDS))

# Send a tool's words to a log. If it fails, keep a few lines that say why.
LOGGED = > build/logs/$(1).$(2).log 2>&1 || { $(STEP) explain $(1) $(2); exit 1; }

# Make these files side by side, going on past a failure. Then say what failed.
CORES = $(shell getconf _NPROCESSORS_ONLN)
SIDE_BY_SIDE = $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(if $(filter 1 2,$(CORES)),3,4))
IN_PARALLEL = --silent --keep-going $(SIDE_BY_SIDE) BEGUN=yes
OR_EXPLAIN = || { rm -f $(VERDICTS); cat build/logs/*.why >&2 2>/dev/null; exit 1; }
MAKEFLAGS += --no-print-directory

# One build at a time.
ALONE = $(PYTHON) make/alone.py
