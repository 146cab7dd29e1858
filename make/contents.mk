# NAMES are the notebooks in notebooks/contents.toml, and CHOSEN those that NOTEBOOKS=… picks.

NAMES := $(shell sed -n 's/^\[\([^]]*\)\].*/\1/p' notebooks/contents.toml)
CHOSEN := $(or $(basename $(notdir $(NOTEBOOKS))),$(NAMES))

UNLISTED := $(filter-out $(NAMES),$(CHOSEN))
ABSENT := $(foreach name,$(NAMES),$(if $(wildcard notebooks/$(name).ipynb),,$(name)))
RESERVED := $(filter all test check accept lab bench clean help begin index,$(NAMES))
$(if $(UNLISTED),$(error notebooks/contents.toml has no [$(UNLISTED)]. It has $(NAMES)))
$(if $(strip $(ABSENT)),$(error notebooks/contents.toml lists $(strip $(ABSENT)), but there is no such notebook))
$(if $(RESERVED),$(error A notebook cannot be called $(RESERVED): rename it))
