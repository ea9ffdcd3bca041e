# How well zsearch ranks. Its documents and its peers come from packages, and are never committed.

COLLECTION_PACKAGES = dict-wn sqlite3-doc manpages-de dict-foldoc mandoc codespell python3
MINISEARCH = build/fetched/minisearch-7.2.0
UFUZZY = build/fetched/ufuzzy-1.0.19

.PHONY: relevance relevance-tune relevance-publish

$(MINISEARCH):
	tests/fetch.sh minisearch@7.2.0 $@

$(UFUZZY):
	tests/fetch.sh @leeoniya/ufuzzy@1.0.19 $@

relevance: $(LIBRARY) | $(MINISEARCH) $(UFUZZY) ## measure how well zsearch and its peers rank
	ext/tools/need-packages.sh $(COLLECTION_PACKAGES) postgresql-15
	command -v node >/dev/null || ext/tools/need-packages.sh nodejs
	$(SYSTEM_PYTHON) -B tests/relevance/run.py ./$(LIBRARY) build/relevance $(MINISEARCH) $(UFUZZY) \
	  $(RELEVANCE)

relevance-tune: $(LIBRARY) ## measure zsearch alone, on other queries (TUNE='--seed 3 --losses')
	ext/tools/need-packages.sh $(COLLECTION_PACKAGES)
	$(SYSTEM_PYTHON) -B tests/relevance/tune.py ./$(LIBRARY) build/relevance $(TUNE)

relevance-publish: ## copy the last figures of `make relevance` into docs/
	{ sed '/^## Figures/q' docs/relevance.md; echo; cat build/relevance/relevance.md; } \
	  >build/relevance/page.md
	cp build/relevance/page.md docs/relevance.md
