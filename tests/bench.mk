# The benchmark. Its texts and its peers come from packages, and are never committed.

BENCH_PACKAGES = dict-gcide bowtie-examples fortunes-ru fortunes-zh libhyperscan-dev libedlib-dev \
  debian-faq-ja debian-faq-ko python3 python3-jieba
INDEX_BENCH_PACKAGES = dict-gcide dict-freedict-deu-eng dict-freedict-eng-deu linux-doc-6.1 \
  python3.11-doc manpages-zh codespell python3 python3-jieba
PATTERNS_BENCH_PACKAGES = dict-gcide bowtie-examples fortunes-ru libhyperscan-dev python3
QUERIES ?= ../shared/queries/web.txt
BENCH_FOLDER ?= build/bench
export LUCENE ?= build/fetched/lucene
STRINGZILLA = build/fetched/stringzilla-5.1.2

.PHONY: bench bench-index bench-index-tune bench-index-publish bench-patterns bench-publish

$(STRINGZILLA):
	tests/fetch.sh stringzilla@5.1.2 $@

build/bench/peers.so: tests/bench/peers.c | $(STRINGZILLA)
	ext/tools/need-packages.sh $(BENCH_PACKAGES)
	@mkdir -p $(@D)
	$(CC) -O3 -march=native -fPIC -shared -isystem $(STRINGZILLA)/include -o $@ $< -lhs -ledlib

bench: $(LIBRARY) build/bench/peers.so ## run the benchmark (BENCH='--only exact --no-peers')
	$(SYSTEM_PYTHON) -B tests/bench/run.py ./$(LIBRARY) build/bench/peers.so build/bench $(BENCH)
	$(if $(BENCH),,$(MAKE) bench-index bench-patterns bench-markup)

build/bench/index_driver: tests/bench/index_driver.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 -o $@ $< -lsqlite3

# It shares the reader of dictionaries and the misspellings with tests/relevance.
index_bench = PYTHONPATH=tests/relevance $(SYSTEM_PYTHON) -B tests/bench/$(1) \
  build/bench/index_driver $(BENCH_FOLDER) "$(QUERIES)" ./$(LIBRARY) $(BENCH)

bench-index: $(LIBRARY) build/bench/index_driver ## run only the benchmark of zindex (BENCH='--only race --slowest 10')
	ext/tools/need-packages.sh $(INDEX_BENCH_PACKAGES)
	$(call index_bench,index_run.py)

bench-index-tune: $(LIBRARY) build/bench/index_driver ## time zindex's searches alone, quickly (BENCH='short --kinds any --callgrind')
	ext/tools/need-packages.sh $(INDEX_BENCH_PACKAGES) $(if $(findstring --callgrind,$(BENCH)),valgrind)
	$(call index_bench,index_tune.py)

build/bench/patterns_peer.so: tests/bench/patterns_peer.c
	ext/tools/need-packages.sh $(PATTERNS_BENCH_PACKAGES)
	@mkdir -p $(@D)
	$(CC) -O3 -fPIC -shared -o $@ $< -lhs

bench-patterns: $(LIBRARY) build/bench/patterns_peer.so ## run only the benchmark of zpatterns (BENCH='--only exact --alone')
	$(SYSTEM_PYTHON) -B tests/bench/patterns_run.py ./$(LIBRARY) build/bench/patterns_peer.so \
	  build/bench $(BENCH)

bench-index-publish: ## copy the last figures of the benchmark of zindex into docs/
	$(PYTHON) -B tests/bench/index_publish.py docs/speed.md $(BENCH_FOLDER)

bench-publish: bench-index-publish ## copy the last benchmark's figures and chart into docs/
	$(PYTHON) -B tests/bench/publish.py docs/speed.md $(addprefix build/bench/,speed.md patterns.md)
	cp build/bench/speed.svg docs
