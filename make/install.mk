# Installing the locked environments: uv in one, the project in another, JupyterLab in a third.

UV_READY := $(VENV_UV)/ready-$(IDENTITY)
UV_VERSION := 0.13.15
MARK = mkdir -p $(1) && touch $(1)/made-by-sirpaper
INSTALL = $(VENV_UV)/bin/python make/install.py

%.installed: usable-python
	@$(if $(call INSTALLED,$*),$(ALONE) $(MAKE) --silent $(call INSTALLED,$*),:)

$(UV_READY):
	@echo "Installing uv, which installs the locked packages."
	@rm -rf $(VENV) $(VENV_LAB)
	@trap '$(call MARK,$(VENV_UV))' EXIT INT TERM; $(PYTHON) -m venv --clear $(VENV_UV)
	@$(INSTALL) uv $(UV_VERSION)
	@touch $@

# Every kernel would import the debugger, which only JupyterLab can use.
$(VENV)/ready-%-$(WANTED): $(UV_READY)
	@echo "Installing the '$*' packages from uv.lock into $(VENV)."
	@$(call MARK,$(VENV)); rm -f $(filter-out %-$(WANTED),$(wildcard $(VENV)/ready-*))
	@$(INSTALL) group $* $(VENV) --without debugpy
	@touch $@

# An environment of its own, because JupyterLab's packages slow every import of papermill.
$(VENV_LAB)/ready-lab-$(WANTED): $(UV_READY)
	@echo "Installing JupyterLab from uv.lock into $(VENV_LAB)."
	@$(call MARK,$(VENV_LAB)); rm -f $(VENV_LAB)/ready-*
	@$(INSTALL) group lab $(VENV_LAB)
	@touch $@
