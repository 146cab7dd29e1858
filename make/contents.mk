# NAMES are the notebooks in notebooks/contents.toml, and CHOSEN those that NOTEBOOKS=… picks.

# sed would take a broken line for a missing notebook. The targets that need no notebook go on.
ifeq ($(MAKELEVEL),0)
ifneq ($(filter-out help clean lab,$(or $(MAKECMDGOALS),all)),)
NOT_TOML := $(shell $(PYTHON) -c 'import sirpaper._contents' 2>&1 | grep 'is not valid TOML')
$(if $(NOT_TOML),$(error $(NOT_TOML)))
endif
endif

LISTED := $(shell sed -n 's/^\[\([^]]*\)\].*/\1/p' notebooks/contents.toml)
# TOML takes a dot for a table within a table. Only the targets that need such an entry stop.
DOTTED := $(strip $(foreach name,$(LISTED),$(if $(findstring .,$(name)),$(name))))
NEEDING_DOTTED := $(filter all check accept test $(subst ",,$(DOTTED)),$(or $(MAKECMDGOALS),all))
$(if $(and $(DOTTED),$(NEEDING_DOTTED)),$(error notebooks/contents.toml has [$(DOTTED)], but a \
	name may have only letters, digits, _ and -. Rename that notebook and its entry))

NAMES := $(filter-out $(DOTTED),$(LISTED))
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))

UNLISTED := $(filter-out $(NAMES),$(CHOSEN))
ABSENT := $(foreach name,$(NAMES),$(if $(wildcard notebooks/$(name).ipynb),,$(name)))
RESERVED := $(filter all test check accept lab bench clean help begin index,$(NAMES))
$(if $(UNLISTED),$(error notebooks/contents.toml has no [$(UNLISTED)]. It has $(NAMES)))
$(if $(strip $(ABSENT)),$(error notebooks/contents.toml lists $(strip $(ABSENT)), but there is no such notebook))
$(if $(RESERVED),$(error A notebook cannot be called $(RESERVED): rename it))
