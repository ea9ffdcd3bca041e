# The checks and the benchmark of zplain. Its pages and its peers come from packages.

MARKUP_PACKAGES = python3-html5lib cmark-gfm python3.11-doc postgresql-doc-15 sqlite3-doc

.PHONY: markup-test bench-markup

markup-test: export MEGABYTES ?= $(call short_or_full,4,50)
markup-test: $(LIBRARY) $(BUILD)/host-plain_size ## compare zplain with other readers, give it hostile input, and try the site search
	ext/tools/need-packages.sh $(MARKUP_PACKAGES)
	@$(call percent,5,100) $(TALLY) "$(SYSTEM_PYTHON) -B tests/markup/compare.py ./$(LIBRARY)" \
	  $(BUILD)/host-plain_size "$(PYTHON) -B tests/markup/site_search.py"

bench-markup: $(LIBRARY) ## run only the benchmark of zplain
	ext/tools/need-packages.sh $(MARKUP_PACKAGES) python3-lxml
	$(SYSTEM_PYTHON) -B tests/markup/bench.py ./$(LIBRARY)
