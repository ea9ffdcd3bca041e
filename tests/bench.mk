# The benchmark. Its texts and its peers come from packages, and are never committed.

BENCH_PACKAGES = dict-gcide bowtie-examples fortunes-ru fortunes-zh libhyperscan-dev libedlib-dev \
  debian-faq-ja debian-faq-ko python3 python3-jieba
INDEX_BENCH_PACKAGES = dict-gcide dict-freedict-deu-eng dict-freedict-eng-deu linux-doc-6.1 \
  manpages-zh codespell liblucene8-java python3 python3-jieba
PATTERNS_BENCH_PACKAGES = dict-gcide bowtie-examples fortunes-ru libhyperscan-dev python3
STRINGZILLA = build/fetched/stringzilla-5.1.2

.PHONY: bench bench-index bench-patterns bench-publish

$(STRINGZILLA):
	tests/fetch.sh stringzilla@5.1.2 $@

build/bench/peers.so: tests/bench/peers.c | $(STRINGZILLA)
	ext/tools/need-packages.sh $(BENCH_PACKAGES)
	@mkdir -p $(@D)
	$(CC) -O3 -march=native -fPIC -shared -isystem $(STRINGZILLA)/include -o $@ $< -lhs -ledlib

bench: $(LIBRARY) build/bench/peers.so ## run the benchmark (BENCH='--only exact --no-peers')
	$(SYSTEM_PYTHON) -B tests/bench/run.py ./$(LIBRARY) build/bench/peers.so build/bench $(BENCH)
	$(if $(BENCH),,$(MAKE) bench-index bench-patterns)

# It shares the reader of dictionaries, the misspellings and Lucene with tests/relevance.
bench-index: $(LIBRARY) ## run only the benchmark of zindex (BENCH='--only queries --slowest 10')
	ext/tools/need-packages.sh $(INDEX_BENCH_PACKAGES)
	command -v javac >/dev/null || ext/tools/need-packages.sh default-jdk-headless
	PYTHONPATH=tests/relevance $(SYSTEM_PYTHON) -B tests/bench/index_run.py ./$(LIBRARY) build/bench \
	  $(BENCH)

build/bench/patterns_peer.so: tests/bench/patterns_peer.c
	ext/tools/need-packages.sh $(PATTERNS_BENCH_PACKAGES)
	@mkdir -p $(@D)
	$(CC) -O3 -fPIC -shared -o $@ $< -lhs

bench-patterns: $(LIBRARY) build/bench/patterns_peer.so ## run only the benchmark of zpatterns (BENCH='--only exact --alone')
	$(SYSTEM_PYTHON) -B tests/bench/patterns_run.py ./$(LIBRARY) build/bench/patterns_peer.so \
	  build/bench $(BENCH)

bench-publish: ## copy the last benchmark's figures and chart into docs/
	$(PYTHON) -B tests/bench/publish.py docs/speed.md $(addprefix build/bench/,index.md speed.md patterns.md)
	cp build/bench/speed.svg docs
