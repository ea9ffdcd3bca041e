# How well zindex and zsearch rank. The documents and the peers are never committed.

JUDGED ?= ../shared/judged
COLLECTION_PACKAGES = dict-wn sqlite3-doc manpages-de dict-foldoc mandoc codespell python3
FINDING_PACKAGES = postgresql-doc-15 python3.11-doc python3-snowballstemmer
MINISEARCH = build/fetched/minisearch-7.2.0
UFUZZY = build/fetched/ufuzzy-1.0.19

.PHONY: relevance relevance-tune relevance-publish

$(MINISEARCH):
	tests/fetch.sh minisearch@7.2.0 $@

$(UFUZZY):
	tests/fetch.sh @leeoniya/ufuzzy@1.0.19 $@

relevance: $(LIBRARY) | $(MINISEARCH) $(UFUZZY) ## measure how well we and our peers rank (JUDGED=folder)
	ext/tools/need-packages.sh $(COLLECTION_PACKAGES) $(FINDING_PACKAGES) postgresql-15 liblucene8-java
	command -v javac >/dev/null || ext/tools/need-packages.sh default-jdk-headless
	command -v node >/dev/null || ext/tools/need-packages.sh nodejs
	$(SYSTEM_PYTHON) -B tests/relevance/run.py ./$(LIBRARY) build/relevance "$(JUDGED)" \
	  $(MINISEARCH) $(UFUZZY) $(RELEVANCE)

relevance-tune: $(LIBRARY) ## measure zindex alone, quickly (TUNE='--only xquad --losses')
	ext/tools/need-packages.sh $(COLLECTION_PACKAGES) $(FINDING_PACKAGES)
	$(SYSTEM_PYTHON) -B tests/relevance/tune.py ./$(LIBRARY) build/relevance "$(JUDGED)" $(TUNE)

relevance-publish: ## copy the last figures of `make relevance` into docs/
	@test -f build/relevance/relevance.md || \
	  { echo "Run the whole of 'make relevance' first, with judged collections." >&2; exit 1; }
	{ sed '/^## Figures/q' docs/relevance.md; echo; cat build/relevance/relevance.md; echo; \
	  sed '1,/^## Figures/d' docs/relevance.md | sed -n '/^## /,$$p'; } >build/relevance/page.md
	cp build/relevance/page.md docs/relevance.md
