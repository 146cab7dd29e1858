# NAMES are the notebooks in notebooks/contents.toml, and CHOSEN those that NOTEBOOKS=… picks.

LIST = PYTHONPATH=. $(PYTHON) make/names.py
LISTED := $(shell $(LIST) 2>/dev/null || echo :failed)
NAMES := $(filter-out :failed,$(LISTED))
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))

# A fault stops neither a sound notebook, nor a target that needs none, nor the steps of those.
UNHARMED := $(NAMES) help clean lab begin %.alone build/% .venv%
ifneq ($(filter-out $(UNHARMED),$(or $(MAKECMDGOALS),all)),)
WHY = $(shell { $(REQUIRE_PYTHON); $(LIST) >/dev/null; } 2>&1)
UNLISTED := $(filter-out $(NAMES),$(CHOSEN))
$(if $(filter :failed,$(LISTED)),$(error $(WHY)))
$(if $(UNLISTED),$(error notebooks/contents.toml has no [$(UNLISTED)]. It has $(NAMES)))
endif
