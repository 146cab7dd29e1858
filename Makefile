# Needs only make (3.81 or newer) and Python 3.11 or newer. `make help` lists the targets.
NAMES := $(shell sed -n 's/^\[\([^]]*\)\].*/\1/p' notebooks/contents.toml)
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))
UNLISTED := $(filter-out $(NAMES),$(CHOSEN))
ABSENT := $(foreach name,$(NAMES),$(if $(wildcard notebooks/$(name).ipynb),,$(name)))
RESERVED := $(filter all test check accept lab bench clean help begin index,$(NAMES))
$(if $(UNLISTED),$(error notebooks/contents.toml has no [$(UNLISTED)]. It has $(NAMES)))
$(if $(strip $(ABSENT)),$(error notebooks/contents.toml lists $(strip $(ABSENT)), but there is no such notebook))
$(if $(RESERVED),$(error A notebook cannot be called $(RESERVED): rename it))

# ---- Which environment: `locked`, which we install from uv.lock, or the `current` one.

IN_CONDA := $(shell test -n "$$CONDA_PREFIX" && \
	ls -d "$$CONDA_PREFIX"/lib/python3*/site-packages/sirpaper-*.dist-info 2>/dev/null)
ENVIRONMENT := $(if $(IN_CONDA),conda,locked)

# A folder that bears none of our marks is a user's, so we take another name.
MARKS = $(wildcard $(1)/made-by-sirpaper $(1)/check.ready $(1)/ready $(1)/ready-*)
OURS = $(if $(if $(call MARKS,$(1)),,$(shell ls -d $(1) 2>/dev/null)),$(call OURS,$(1)-2),$(1))
VENV := $(call OURS,.venv)
VENV_LAB := $(call OURS,.venv-lab)
VENV_UV := $(call OURS,.venv-uv)

ifeq ($(ENVIRONMENT),locked)
# The interpreter that was named last, whichever python3 comes first on the PATH today.
PYTHON ?= $(shell $(VENV_UV)/bin/python -c '' 2>/dev/null && echo $(VENV_UV)/bin/python || echo python3)
DESCRIBE := print(sys.base_prefix, sys.version); print(os.getcwd())
RUN := $(VENV)/bin/python -m
LAB := $(VENV_LAB)/bin/python -m
INSTALLED = $(if $(filter lab,$(1)),$(VENV_LAB)/ready,$(VENV)/$(1).ready)
else ifneq ($(filter conda current,$(ENVIRONMENT)),)
PYTHON := $(if $(filter conda,$(ENVIRONMENT)),"$$CONDA_PREFIX/bin/python",python3)
DESCRIBE := print(sys.prefix, sys.version, [sorted(glob.glob(p + "/*-info")) for p in sys.path[1:]])
RUN := $(PYTHON) -m
LAB := $(RUN)
ANNOUNCE := $(PYTHON) -c 'import sys; print("Using the active environment,", sys.prefix)'
else
$(error ENVIRONMENT is `current` or `locked`, not `$(ENVIRONMENT)`)
endif
# Another Python or another folder means another environment, as do other packages in a current one.
IDENTITY := $(shell $(PYTHON) -c 'import glob, os, sys; $(DESCRIBE)' 2>&1 | cksum | cut -d' ' -f1)
READY := $(call INSTALLED,check)

# ---- How the tools are run

STEP = PYTHONUTF8=1 $(RUN) sirpaper.artifact.steps
HELPER := $(shell find sirpaper -name __pycache__ -prune -o -type f ! -name '.*' -print) \
	Makefile notebooks/contents.toml build/environment/$(IDENTITY)

# No setting of a user's may reach the tools. Nor may one stop Python from keeping its bytecode.
unexport VIRTUAL_ENV UV_PROJECT_ENVIRONMENT PYTHONDONTWRITEBYTECODE PYTHONWARNINGS
unexport PYTEST_ADDOPTS PYTEST_PLUGINS SIRPAPER_FIGURES SIRPAPER_FORMATS
# The provisioner in sirpaper/artifact/kernel.py does the same for each kernel.
PRIVATE = PYTHONPATH="$$PWD" JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private \
	JUPYTER_PATH= JUPYTER_DATA_DIR="$$PWD/build/jupyter" JUPYTER_CONFIG_DIR="$$PWD/build/jupyter" \
	JUPYTER_CONFIG_PATH= IPYTHONDIR="$$PWD/build/jupyter" MPLCONFIGDIR="$$PWD/build/matplotlib"
# On Ctrl-C the shell waits for its tool, so that make leaves nothing running.
TOOL = trap 'exit 130' INT TERM; $(PRIVATE)
# Send a tool's words to a log. If it fails, keep a few lines that say why.
LOGGED = > build/logs/$(1).$(2).log 2>&1 || { $(STEP) explain $(1) $(2); exit 1; }

# Make these files side by side, going on past a failure. Then say what failed.
CORES = $(shell getconf _NPROCESSORS_ONLN)
SIDE_BY_SIDE = $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(if $(filter 1 2,$(CORES)),3,4))
IN_PARALLEL = --silent --keep-going $(SIDE_BY_SIDE)
OR_EXPLAIN = || { cat build/logs/*.why >&2 2>/dev/null; exit 1; }
MAKEFLAGS += --no-print-directory

# One build at a time. The system holds the lock on this folder, and drops it however a build ends.
define LOCK_AND_RUN
import fcntl, os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
folder = os.open(".", os.O_RDONLY)
try:
    fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
except BlockingIOError:
    print("Another build is running here. Waiting for it to end.", flush=True)
    fcntl.flock(folder, fcntl.LOCK_EX)
os.set_inheritable(folder, True)
os.execvp(sys.argv[1], sys.argv[1:])
endef
export LOCK_AND_RUN
ALONE = $(PYTHON) -c "$$LOCK_AND_RUN"

.PHONY: all $(NAMES) test check accept lab bench clean help begin usable-python FORCE
.DELETE_ON_ERROR:

all: ## run and check what is stale, then update figures/ and the report
check: ## nbval alone, strict, on the committed notebooks
accept: ## rewrite the notebooks' stored outputs and docs/claims.md
clean: ## remove what the build put into build/, and caches; keep figures/ and the environments
all check accept clean $(NAMES): usable-python
	@$(ALONE) $(MAKE) $@.alone

all.alone: begin
	@$(MAKE) $(IN_PARALLEL) build/summary.txt $(OR_EXPLAIN)
	@echo; cat build/summary.txt

$(NAMES:%=%.alone): %.alone: begin
	@$(MAKE) $(IN_PARALLEL) build/checked/$*.xml $(OR_EXPLAIN)
	@$(STEP) figures $*

begin: build/environment/$(IDENTITY)
	@mkdir -p build/executed build/checked build/pages build/logs
	@rm -f build/logs/*.why

# ---- The chain. A target gets its name last, so a failure or Ctrl-C never leaves one looking new.

EXECUTED := $(NAMES:%=build/executed/%.ipynb)
CHECKED := $(NAMES:%=build/checked/%.xml)
# From here until all is well again, no old verdict may look current.
VERDICTS := build/summary.txt build/claims.json build/report/index.html

# 0. A change of environment runs everything again. matplotlib lists its fonts here, because what
# it says about that in a kernel would count as a notebook's output.
define PREPARE
import importlib.metadata, sys
if not all(list(importlib.metadata.distributions(name=name)) for name in ("sirpaper", "nbval")):
    sys.exit(f"{sys.prefix} lacks the project or nbval.\nInstall them: pip install -e '.[check]'")
import matplotlib.font_manager
endef
export PREPARE
build/environment/$(IDENTITY): $(READY)
	@rm -rf $(@D) && mkdir -p $(@D) build/matplotlib
	@$(PRIVATE) MPLBACKEND=agg $(RUN:-m=-c) "$$PREPARE" 2> $(@D)/log || { tail -n 2 $(@D)/log; exit 1; } >&2
	@touch $@

# 1. papermill executes a notebook, in its own folder as Jupyter does. Its figures wait in build/.
$(EXECUTED): build/executed/%.ipynb: notebooks/%.ipynb $(HELPER)
	@echo "papermill  $*"
	@rm -rf $@ $(VERDICTS) build/executed/$* build/executed/$*.part.ipynb && mkdir build/executed/$*
	@$(TOOL) SIRPAPER_PUBLISHING=$* SIRPAPER_FIGURES="$$PWD/build/executed/$*" \
		$(RUN) papermill $< build/executed/$*.part.ipynb --kernel python3 --language python \
		--cwd notebooks --start-timeout 300 --execution-timeout 300 \
		--no-progress-bar --no-request-save-on-cell-execute $(call LOGGED,$*,papermill)
	@$(STEP) tidy $* $(call LOGGED,$*,tidy)

# 2. nbval executes it again, and compares every output but the pixels with the committed one.
# It waits for papermill, since a notebook may write files. `make check` has nothing to wait for.
FIRST := build/executed/%.ipynb
$(CHECKED): build/checked/%.xml: notebooks/%.ipynb $(HELPER) | $(FIRST)
	@echo "nbval      $*"
	@rm -f $@ $@.part
	@$(STEP) vouch $* $(call LOGGED,$*,baseline)
	@$(TOOL) SIRPAPER_NO_PIXELS=1 PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 $(RUN) pytest -p nbval.plugin $< \
		--nbval --nbval-current-env --nbval-kernel-startup-timeout 300 --nbval-cell-timeout 120 \
		--nbval-sanitize-with sirpaper/artifact/nbval.cfg \
		--exitfirst -vv --assert=plain -p no:cacheprovider -W default --junitxml $@.part \
		$(call LOGGED,$*,nbval)
	@mv $@.part $@

# 3. nbconvert makes its page. It takes longer to start than to convert, so one call does them all.
build/pages/list.txt: $(EXECUTED)
	@echo "nbconvert  $(basename $(notdir $?))"
	@$(TOOL) $(RUN) nbconvert $? --to html --template base --output-dir $(@D) \
		--template-file sirpaper/artifact/templates/cells.j2 $(call LOGGED,report,nbconvert)
	@ls $(@D)/*.html > $@

# 4. Only then come figures/, the ledger and the report. They come again if one of them is touched.
TOUCHED := $(shell find figures build/notebooks build/report build/claims.json \
	-cnewer build/summary.txt 2>&1)
build/summary.txt: build/pages/list.txt $(CHECKED) docs/claims.md $(if $(TOUCHED),FORCE)
	@rm -f $(VERDICTS)
	@$(STEP) publish > $@.part
	@touch $@.part && mv $@.part $@

# ---- The other targets

check.alone: begin
	@rm -f $(CHOSEN:%=build/checked/%.xml)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/checked/%.xml) FIRST= $(OR_EXPLAIN)
	@$(STEP) audit
	@echo "nbval passed on $(words $(CHOSEN)) of the notebooks."

accept.alone: begin
	@$(STEP) reset $(CHOSEN)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/executed/%.ipynb) $(OR_EXPLAIN)
	@$(STEP) accept $(CHOSEN)

clean.alone:
	cd build 2>/dev/null || exit 0; rm -rf environment executed checked pages logs jupyter lab \
		matplotlib notebooks report claims.json summary.txt summary.txt.part
	@rmdir build 2>/dev/null || true
	rm -rf .hypothesis .mypy_cache .pytest_cache .ruff_cache

# Only what is listed, so that a stray notebook or script does no harm.
LINTED := sirpaper benchmarks tests $(NAMES:%=notebooks/%.ipynb)
test: check.installed test.installed ## ruff, mypy, nbval and the tests
	$(RUN) ruff check $(LINTED)
	$(RUN) ruff format --check $(LINTED)
	$(RUN) mypy
	@$(MAKE) check
	$(RUN) pytest -ra --numprocesses 2 --dist loadgroup

# Autosave is off, so that playing with a notebook does not rewrite nbval's baseline.
lab: lab.installed ## open the notebooks in JupyterLab
	@mkdir -p build/lab
	@echo '{"@jupyterlab/docmanager-extension:plugin": {"autosave": false}}' > build/lab/overrides.json
	JUPYTER_PATH= JUPYTER_PREFER_ENV_PATH=1 $(LAB) jupyterlab notebooks --allow-root \
		--LabApp.default_url=/lab/tree/start.ipynb --LabApp.app_settings_dir="$$PWD/build/lab" $(LAB_OPTIONS)

bench: check.installed bench.installed ## measure speed against the alternatives (about 15 minutes)
	@$(RUN) benchmarks $(JOBS)

help: ## show this list
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-8s %s\n", $$1, $$2}'
	@echo "make figure3  run and check one notebook, and update its figures; likewise for the others"
	@echo "Add ENVIRONMENT=current to use the active Python environment, and install nothing."

# ---- The locked environments

usable-python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "sirpaper needs Python 3.11 or newer, but $(PYTHON) is: $$($(PYTHON) --version 2>&1)."; \
		echo "Name another one, as in: make PYTHON=python3.12"; exit 1; } >&2
	@$(if $(ANNOUNCE),$(ANNOUNCE),:)

%.installed: usable-python
	@$(if $(call INSTALLED,$*),$(ALONE) $(MAKE) --silent $(call INSTALLED,$*),:)

# uv would stop at a cache that it cannot use.
UV = $(VENV_UV)/bin/uv --quiet $$(mkdir -p "$$($(VENV_UV)/bin/uv cache dir)" 2>/dev/null || echo --no-cache)
UV_READY := $(VENV_UV)/ready-$(IDENTITY)
UV_VERSION := 0.13.15
MARK = mkdir -p $(1) && touch $(1)/made-by-sirpaper
# Install a group from the lock, then whatever pyproject.toml asks for that the lock does not have yet.
INSTALL = test -x $(1)/bin/python || $(VENV_UV)/bin/python -m venv --without-pip $(1); \
	UV_PROJECT_ENVIRONMENT=$(1) $(UV) sync --frozen --inexact --python $(1) --group $(2) \
		$(3:%=--no-install-package %) && \
	echo $(3) | $(UV) pip install --python $(1) --requirements pyproject.toml --group $(2) --excludes -

$(UV_READY):
	@echo "Installing uv, which installs the locked packages."
	@rm -rf $(VENV) $(VENV_LAB)
	@trap '$(call MARK,$(VENV_UV))' EXIT INT TERM; $(PYTHON) -m venv --clear $(VENV_UV)
	@$(VENV_UV)/bin/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
	@touch $@

# Every kernel would import the debugger, which only JupyterLab can use.
$(VENV)/%.ready: pyproject.toml uv.lock $(UV_READY)
	@echo "Installing the '$*' packages from uv.lock into $(VENV)."
	@$(call MARK,$(VENV)); $(call INSTALL,$(VENV),$*,debugpy)
	@touch $@

# An environment of its own, because JupyterLab's packages slow every import of papermill.
$(VENV_LAB)/ready: pyproject.toml uv.lock $(UV_READY)
	@echo "Installing JupyterLab from uv.lock into $(VENV_LAB)."
	@$(call MARK,$(VENV_LAB)); $(call INSTALL,$(VENV_LAB),lab)
	@touch $@
