# Needs only make (3.81 or newer) and Python 3.11 or newer. `make help` lists the targets.
PYTHON ?= python3
UV_VERSION := 0.13.15

RUN := .venv/bin/python -m
BUILD := $(RUN) sirpaper.artifact.build
SYNC := .venv-uv/bin/python -m uv sync --quiet --frozen --inexact --python .venv-uv/bin/python
LOCK := pyproject.toml uv.lock .venv-uv/ready
unexport VIRTUAL_ENV UV_PROJECT_ENVIRONMENT
# Compiling modules as they are first imported is quicker than compiling all of them up front,
# as long as Python may keep the result.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all test check accept lab bench clean help
.NOTPARALLEL:

all: .venv/check.ready ## run and check what is stale, then update figures/ and the report
	@$(BUILD) all

test: .venv/check.ready .venv/test.ready ## ruff, mypy, nbval and the tests
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(BUILD) check
	$(RUN) pytest

check: .venv/check.ready ## nbval alone, strict, on the committed notebooks
	@$(BUILD) check $(NOTEBOOKS)

accept: .venv/check.ready ## rewrite the notebooks' stored outputs and docs/claims.md
	@$(BUILD) accept $(NOTEBOOKS)

lab: .venv-lab/ready ## open the notebooks in JupyterLab
	JUPYTER_PATH="$$PWD/.venv-lab/share/jupyter" .venv-lab/bin/python -m jupyterlab notebooks \
		--allow-root $(LAB_OPTIONS)

bench: .venv/check.ready .venv/bench.ready ## measure speed against the alternatives (about 5 minutes)
	@$(RUN) benchmarks $(JOBS)

clean: ## remove build/ and caches; keep figures/ and the environments
	rm -rf build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

help: ## show this list
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-7s %s\n", $$1, $$2}'

.venv-uv/ready:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "sirpaper needs Python 3.11 or newer, but $(PYTHON) is: $$($(PYTHON) --version 2>&1)."; \
		echo "Name another one, as in: make PYTHON=python3.12"; exit 1; } >&2
	@echo "Installing uv, which installs the locked packages."
	@$(PYTHON) -m venv --clear .venv-uv
	@.venv-uv/bin/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
	@touch $@

.venv/%.ready: $(LOCK)
	@echo "Installing the '$*' packages from uv.lock into .venv."
	@$(SYNC) --group $*
	@touch $@

# An environment of its own, because JupyterLab's packages slow every import of papermill.
# Autosave is off, so that playing with a notebook does not rewrite nbval's baseline.
.venv-lab/ready: $(LOCK)
	@echo "Installing JupyterLab from uv.lock into .venv-lab."
	@UV_PROJECT_ENVIRONMENT=.venv-lab $(SYNC) --extra lab
	@mkdir -p .venv-lab/share/jupyter/lab/settings
	@echo '{"@jupyterlab/docmanager-extension:plugin": {"autosave": false}}' \
		> .venv-lab/share/jupyter/lab/settings/overrides.json
	@touch $@
