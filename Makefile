# Needs only make (3.81 or newer) and Python 3.11 or newer. `make help` lists the targets.
NAMES := start figure1 figure2 figure3 counterexample continuous_model exact_solution long_term \
	schemes splitting varying_rates outbreak explore
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))
ifneq ($(filter-out $(NAMES),$(CHOSEN)),)
$(error There is no notebook $(filter-out $(NAMES),$(CHOSEN)). The notebooks are $(NAMES))
endif

# The interpreter that was named last. Another Python or another folder means another environment.
PYTHON ?= $(shell cat .venv-uv/python 2>/dev/null || echo python3)
IDENTITY := $(shell { $(PYTHON) -c 'import sys; print(sys.base_prefix, sys.version)'; pwd -P; } \
	2>&1 | cksum | cut -d' ' -f1)
UV := .venv-uv/ready-$(IDENTITY)
UV_VERSION := 0.13.15
SYNC := .venv-uv/bin/python -m uv sync --quiet --frozen --inexact --python .venv-uv/bin/python
READY := .venv/check.ready

RUN := .venv/bin/python -m
STEP = $(RUN) sirpaper.artifact.steps
HELPER := $(shell find sirpaper -name __pycache__ -prune -o -type f ! -name '.*' -print) \
	Makefile $(READY)

# No setting of a user's may reach the tools. Nor may one stop Python from keeping its bytecode.
unexport VIRTUAL_ENV UV_PROJECT_ENVIRONMENT PYTHONDONTWRITEBYTECODE PYTHONWARNINGS
unexport PYTEST_ADDOPTS PYTEST_PLUGINS SIRPAPER_FIGURES SIRPAPER_FORMATS SIRPAPER_KERNEL_LOG
# The provisioner in sirpaper/artifact/kernel.py does the same for each kernel.
PRIVATE = PYTHONPATH="$$PWD" JUPYTER_DEFAULT_PROVISIONER_NAME=sirpaper-private \
	JUPYTER_PATH="$$PWD/.venv/share/jupyter" JUPYTER_DATA_DIR="$$PWD/build/jupyter" \
	JUPYTER_CONFIG_DIR="$$PWD/build/jupyter" JUPYTER_CONFIG_PATH= IPYTHONDIR="$$PWD/build/jupyter"
# On Ctrl-C the shell waits for its tool, so that make leaves nothing running.
TOOL = trap 'exit 130' INT TERM; $(PRIVATE)
# Send a tool's words to a log. If it fails, keep a few lines that say why.
LOGGED = > build/logs/$(1).$(2).log 2>&1 || { $(STEP) explain $(1) $(2); exit 1; }

# Make these files side by side, going on past a failure. Then say what failed.
CORES = $(shell getconf _NPROCESSORS_ONLN)
SIDE_BY_SIDE = $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(if $(filter 1 2,$(CORES)),3,4))
IN_PARALLEL = --no-print-directory --silent --keep-going $(SIDE_BY_SIDE)
OR_EXPLAIN = || { cat build/logs/*.why >&2 2>/dev/null; exit 1; }

.PHONY: all $(NAMES) test check accept lab bench clean help begin FORCE
.DELETE_ON_ERROR:

all: begin ## run and check what is stale, then update figures/ and the report
	@$(MAKE) $(IN_PARALLEL) build/summary.txt $(OR_EXPLAIN)
	@echo; cat build/summary.txt

$(NAMES): begin
	@$(MAKE) $(IN_PARALLEL) build/executed/$@.ipynb build/checked/$@.xml $(OR_EXPLAIN)
	@$(STEP) figures $@

begin: $(READY)
	@mkdir -p build/executed build/checked build/pages build/logs
	@rm -f build/logs/*.why

# ---- The chain. A target gets its name last, so a failure or Ctrl-C never leaves one looking new.

EXECUTED := $(NAMES:%=build/executed/%.ipynb)
CHECKED := $(NAMES:%=build/checked/%.xml)
# From here until all is well again, no old verdict may look current.
VERDICTS := build/summary.txt build/claims.json build/report/index.html

# 1. papermill executes a notebook. Its figures wait in a folder beside it.
$(EXECUTED): build/executed/%.ipynb: notebooks/%.ipynb $(HELPER)
	@echo "papermill  $*"
	@rm -rf $@ $(VERDICTS) build/executed/$* && mkdir build/executed/$*
	@$(TOOL) SIRPAPER_PUBLISHING=$* SIRPAPER_FIGURES=. $(RUN) papermill $< build/executed/$*.part.ipynb \
		--kernel python3 --cwd build/executed/$* --start-timeout 300 --execution-timeout 300 \
		--no-progress-bar --no-request-save-on-cell-execute $(call LOGGED,$*,papermill)
	@$(STEP) tidy $* $(call LOGGED,$*,tidy)

# 2. nbval executes it again, and compares every output but the pixels with the committed one.
$(CHECKED): build/checked/%.xml: notebooks/%.ipynb $(HELPER)
	@echo "nbval      $*"
	@rm -f $@
	@$(TOOL) SIRPAPER_NO_PIXELS=1 PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 $(RUN) pytest -p nbval.plugin $< \
		--nbval --nbval-current-env --nbval-kernel-startup-timeout 300 --nbval-cell-timeout 120 \
		--exitfirst -vv --assert=plain -p no:cacheprovider -W default --junitxml $@.part \
		$(call LOGGED,$*,nbval)
	@$(STEP) vouch $* $(call LOGGED,$*,baseline)
	@mv $@.part $@

# 3. nbconvert makes its page. It takes longer to start than to convert, so one call does them all.
build/pages/list.txt: $(EXECUTED)
	@echo "nbconvert  $(basename $(notdir $?))"
	@$(TOOL) $(RUN) nbconvert $? --to html --template base --output-dir $(@D) \
		--template-file sirpaper/artifact/templates/cells.j2 $(call LOGGED,pages,nbconvert)
	@ls $(@D)/*.html > $@

# 4. Only then come figures/, the ledger and the report. They come again if one of them is touched.
TOUCHED := $(shell find figures build/notebooks build/report build/claims.json \
	-cnewer build/summary.txt 2>&1)
build/summary.txt: build/pages/list.txt $(CHECKED) docs/claims.md $(if $(TOUCHED),FORCE)
	@rm -f $(VERDICTS)
	@$(STEP) publish > $@.part
	@touch $@.part && mv $@.part $@

# ---- The other targets

test: $(READY) .venv/test.ready ## ruff, mypy, nbval and the tests
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	@$(MAKE) --no-print-directory check
	$(RUN) pytest -ra --numprocesses 2 --dist loadgroup

check: begin ## nbval alone, strict, on the committed notebooks
	@rm -f $(CHOSEN:%=build/checked/%.xml)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/checked/%.xml) $(OR_EXPLAIN)
	@$(STEP) audit
	@echo "nbval passed on $(words $(CHOSEN)) of the notebooks."

accept: begin ## rewrite the notebooks' stored outputs and docs/claims.md
	@$(STEP) reset $(CHOSEN)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/executed/%.ipynb) $(OR_EXPLAIN)
	@$(STEP) accept $(CHOSEN)

lab: .venv-lab/ready ## open the notebooks in JupyterLab
	JUPYTER_PATH="$$PWD/.venv-lab/share/jupyter" .venv-lab/bin/python -m jupyterlab notebooks \
		--LabApp.default_url=/lab/tree/start.ipynb --allow-root $(LAB_OPTIONS)

bench: $(READY) .venv/bench.ready ## measure speed against the alternatives (about 8 minutes)
	@$(RUN) benchmarks $(JOBS)

clean: ## remove build/ and caches; keep figures/ and the environments
	rm -rf build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

help: ## show this list
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-8s %s\n", $$1, $$2}'
	@echo "make figure3  run and check one notebook, and update its figures; likewise for the others"

# ---- The environments

$(UV):
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "sirpaper needs Python 3.11 or newer, but $(PYTHON) is: $$($(PYTHON) --version 2>&1)."; \
		echo "Name another one, as in: make PYTHON=python3.12"; exit 1; } >&2
	@echo "Installing uv, which installs the locked packages."
	@$(PYTHON) -m venv --clear .venv-uv
	@rm -rf .venv .venv-lab
	@.venv-uv/bin/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
	@echo '$(PYTHON)' > .venv-uv/python
	@touch $@

# Every kernel would import the debugger, which only JupyterLab can use.
.venv/%.ready: pyproject.toml uv.lock $(UV)
	@echo "Installing the '$*' packages from uv.lock into .venv."
	@$(SYNC) --group $* --no-install-package debugpy
	@touch $@

# An environment of its own, because JupyterLab's packages slow every import of papermill.
# Autosave is off, so that playing with a notebook does not rewrite nbval's baseline.
.venv-lab/ready: pyproject.toml uv.lock $(UV)
	@echo "Installing JupyterLab from uv.lock into .venv-lab."
	@UV_PROJECT_ENVIRONMENT=.venv-lab $(SYNC) --group lab
	@mkdir -p .venv-lab/share/jupyter/lab/settings
	@echo '{"@jupyterlab/docmanager-extension:plugin": {"autosave": false}}' \
		> .venv-lab/share/jupyter/lab/settings/overrides.json
	@touch $@
