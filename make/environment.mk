# Which environment: `locked`, which we install from uv.lock, or the `current` one.

IN_CONDA := $(shell test -n "$$CONDA_PREFIX" && \
	ls -d "$$CONDA_PREFIX"/lib/python3*/site-packages/sirpaper-*.dist-info 2>/dev/null)
ENVIRONMENT := $(if $(IN_CONDA),conda,locked)

# A folder that lacks our mark is a user's, so we take another name.
OURS = $(if $(if $(wildcard $(1)/made-by-sirpaper),,$(shell ls -d $(1) 2>/dev/null)),$(call OURS,$(1)-2),$(1))
VENV := $(call OURS,.venv)
VENV_LAB := $(call OURS,.venv-lab)
VENV_UV := $(call OURS,.venv-uv)
WANTED := $(shell cat pyproject.toml uv.lock | cksum | cut -d' ' -f1)

ifeq ($(ENVIRONMENT),locked)
# The interpreter that was named last, whichever python3 comes first on the PATH today.
PYTHON ?= $(shell $(VENV_UV)/bin/python -c '' 2>/dev/null && echo $(VENV_UV)/bin/python || echo python3)
DESCRIBE := print(os.path.realpath(sys.base_prefix), sys.version); print(os.getcwd())
RUN := $(VENV)/bin/python -m
LAB := $(VENV_LAB)/bin/python -m
INSTALLED = $(if $(filter lab,$(1)),$(VENV_LAB),$(VENV))/ready-$(1)-$(WANTED)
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

REQUIRE_PYTHON = $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	echo "sirpaper needs Python 3.11 or newer, but $(PYTHON) is: $$($(PYTHON) --version 2>&1)."; \
	echo "Name another one, as in: make PYTHON=python3.12"; exit 1; } >&2
.PHONY: usable-python
usable-python:
	@$(REQUIRE_PYTHON)
	@$(if $(ANNOUNCE),$(ANNOUNCE),:)

# The whole chain depends on this file, so a change of environment runs everything again.
PREPARED := build/environment/$(IDENTITY)
$(PREPARED): $(READY)
	@rm -rf $(@D) && mkdir -p $(@D) build/matplotlib
	@$(PRIVATE) MPLBACKEND=agg $(RUN:-m=) make/prepare.py 2> $(@D)/log || { tail -n 2 $(@D)/log; exit 1; } >&2
	@touch $@
