# NAMES are the notebooks in notebooks/contents.toml, and CHOSEN those that NOTEBOOKS=… picks.

LIST = PYTHONPATH=. $(PYTHON) make/names.py
NAMES := $(shell $(LIST) 2>/dev/null)
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))

# A fault stops neither a sound notebook, nor a target that needs none, nor the steps of those.
UNHARMED := $(NAMES) help clean lab begin %.alone build/% .venv%
ifneq ($(filter-out $(UNHARMED),$(or $(MAKECMDGOALS),all)),)
FAULT := $(shell words=$$({ $(REQUIRE_PYTHON); $(LIST) >/dev/null; } 2>&1) || echo "$$words")
UNLISTED := $(filter-out $(NAMES),$(CHOSEN))
$(if $(FAULT),$(error $(FAULT)))
$(if $(UNLISTED),$(error notebooks/contents.toml has no [$(UNLISTED)]. It has $(NAMES)))
endif
