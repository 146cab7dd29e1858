# Needs only make (3.81 or newer) and Python 3.11 or newer. `make help` lists the targets.
include make/environment.mk  # RUN: the Python that runs the tools
include make/contents.mk     # NAMES: the notebooks
include make/install.mk      # installs it from uv.lock, unless it is yours
include make/tools.mk        # keeps your settings from the tools, logs them, and takes the lock

.PHONY: all $(NAMES) test check accept lab bench clean help begin FORCE
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

# ---- The chain. A target gets its name last, so a failure or Ctrl-C never leaves one looking new.

EXECUTED := $(NAMES:%=build/executed/%.ipynb)
CHECKED := $(NAMES:%=build/checked/%.xml)
# From the first step until all is well again, no old verdict may look current.
VERDICTS := build/summary.txt build/claims.json build/report/index.html
HAD_VERDICTS := $(wildcard build/claims.json)
MENTION_VERDICTS = test -z "$(HAD_VERDICTS)" || test -e build/claims.json || echo "The report's \
	front page and build/claims.json were out of date, and are removed. \`make all\` brings them back."
# Dates can lie. So `begin` copies each notebook, and sums it and all the code that it may run.
INPUTS := build/executed/%.in.ipynb build/executed/%.sum $(PREPARED)

# 1. papermill executes a notebook, in its own folder as Jupyter does. Its figures wait in build/.
$(EXECUTED): build/executed/%.ipynb: $(INPUTS)
	@echo "papermill  $*"
	@rm -rf $@ $(VERDICTS) build/executed/$* build/executed/$*.part.ipynb && mkdir build/executed/$*
	@$(TOOL) SIRPAPER_PUBLISHING=$* SIRPAPER_FIGURES="$$PWD/build/executed/$*" \
		$(PAPERMILL) $< build/executed/$*.part.ipynb --kernel python3 --language python \
		--cwd notebooks --start-timeout $(START_SECONDS) --execution-timeout $(CELL_SECONDS) \
		--no-progress-bar --no-request-save-on-cell-execute $(call LOGGED,$*,papermill)
	@$(STEP) tidy $* $(call LOGGED,$*,tidy)

# 2. nbval executes it again, and compares every output but the pixels with the committed one.
# It waits for papermill, since a notebook may write files. `make check` has nothing to wait for.
# Without --runxfail, nbval would excuse every cell after one that it had to interrupt.
# pytest's assertion plugin would take minutes over the difference between two long outputs.
FIRST := build/executed/%.ipynb
$(CHECKED): build/checked/%.xml: $(INPUTS) | $(FIRST)
	@echo "nbval      $*"
	@rm -f $@ $@.part
	@$(STEP) vouch $* $(call LOGGED,$*,baseline)
	@$(TOOL) SIRPAPER_PUBLISHING=$* SIRPAPER_NO_PIXELS=1 PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 \
		$(RUN) pytest -p nbval.plugin notebooks/$*.ipynb --nbval --nbval-current-env \
		--nbval-kernel-startup-timeout $(START_SECONDS) --nbval-cell-timeout $(CELL_SECONDS) \
		--nbval-sanitize-with sirpaper_tools/nbval.cfg \
		--exitfirst --runxfail -vv -p no:assertion -p no:cacheprovider -W default \
		--junitxml $@.part $(call LOGGED,$*,nbval)
	@mv $@.part $@

# 3. nbconvert makes its page. It takes longer to start than to convert, so one call does them all.
build/pages/list.txt: $(EXECUTED)
	@echo "nbconvert  $(basename $(notdir $?))"
	@$(TOOL) $(RUN) nbconvert $? --to html --template base --output-dir $(@D) \
		--template-file sirpaper_tools/templates/cells.j2 \
		--TemplateExporter.filters with_attachments=sirpaper_tools.links.with_attachments \
		$(call LOGGED,report,nbconvert)
	@ls $(@D)/*.html > $@

# 4. Only then come figures/, the ledger and the report. They come again if one of them is touched,
# or what they are dressed in. -cnewer asks the file system, whatever date a file claims.
TOUCHED := $(shell find figures build/notebooks build/report build/claims.json docs/claims.md \
	notebooks sirpaper_tools/templates -cnewer build/summary.txt 2>&1)
build/summary.txt: build/pages/list.txt $(CHECKED) $(if $(TOUCHED),FORCE)
	@rm -f $(VERDICTS)
	@$(STEP) publish > $@.part
	@touch $@.part && mv $@.part $@

# ---- The targets. Each of the first four takes the lock, and goes on as NAME.alone.

all: ## run and check what is stale, then update figures/ and the report
check: ## nbval alone, strict, on the committed notebooks
accept: ## run the notebooks, and rewrite their stored outputs and docs/claims.md
clean: ## remove what the build put into build/, and caches; keep figures/ and the environments
all check accept clean $(NAMES): usable-python
	@$(ALONE) $(MAKE) $@.alone

all.alone: begin
	@$(MAKE) $(IN_PARALLEL) build/summary.txt $(OR_EXPLAIN)
	@echo; cat build/summary.txt

$(NAMES:%=%.alone): %.alone: begin
	@$(MAKE) $(IN_PARALLEL) build/checked/$*.xml $(OR_EXPLAIN)
	@$(STEP) figures $*
	@$(MENTION_VERDICTS)

check.alone: begin
	@rm -f $(CHOSEN:%=build/checked/%.xml)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/checked/%.xml) FIRST= $(OR_EXPLAIN)
	@$(STEP) audit
	@echo "nbval passed on $(words $(CHOSEN)) of the notebooks."

accept.alone: begin
	@$(STEP) pin $(CHOSEN)
	@$(MAKE) $(IN_PARALLEL) $(CHOSEN:%=build/executed/%.ipynb) $(OR_EXPLAIN)
	@$(STEP) accept $(CHOSEN)
	@$(MENTION_VERDICTS)

clean.alone:
	cd build 2>/dev/null || exit 0; rm -rf environment executed checked pages logs jupyter lab \
		matplotlib notebooks report claims.json summary.txt summary.txt.part
	@rmdir build 2>/dev/null || true
	rm -rf .hypothesis .mypy_cache .pytest_cache .ruff_cache

begin: $(PREPARED)
	@mkdir -p build/executed build/checked build/pages build/logs
	@rm -f build/logs/*.why
	@$(STEP) survey $(NAMES)

# For someone who asks for a file of the chain by name.
$(EXECUTED:.ipynb=.in.ipynb) $(EXECUTED:.ipynb=.sum): $(if $(BEGUN),,begin) ;

# Only what is listed, so that a stray notebook or script does no harm.
LINTED := sirpaper sirpaper_outbreak sirpaper_tools make benchmarks tests $(NAMES:%=notebooks/%.ipynb)
test: check.installed test.installed ## ruff, mypy, nbval and the tests
	$(RUN) ruff check $(LINTED)
	$(RUN) ruff format --check $(LINTED)
	$(RUN) mypy
	@$(MAKE) check
	$(RUN) pytest -ra --numprocesses 2 --dist loadgroup

# Autosave is off, so that playing with a notebook does not rewrite nbval's baseline. Nor may
# matplotlib's note about listing its fonts be saved there, so it lists them first.
lab: lab.installed ## open the notebooks in JupyterLab
	@mkdir -p build/lab
	@echo '{"@jupyterlab/docmanager-extension:plugin": {"autosave": false}}' > build/lab/overrides.json
	@$(LAB:-m=-c) 'import matplotlib.font_manager'
	$(LAB_SETTINGS) $(LAB) jupyterlab notebooks --allow-root \
		--LabApp.default_url=/lab/tree/start.ipynb --LabApp.app_settings_dir="$$PWD/build/lab" $(LAB_OPTIONS)

bench: check.installed bench.installed ## measure speed against the alternatives (about 15 minutes)
	@$(RUN) benchmarks $(JOBS)

help: ## show this list
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-8s %s\n", $$1, $$2}'
	@echo "make figure3  run and check one notebook, and update its figures; likewise for the others"
	@echo "Add ENVIRONMENT=current to use the active Python environment, and install nothing."
	@echo "Add CELL_SECONDS=3600 to let a cell run for longer than $(CELL_SECONDS) s."
