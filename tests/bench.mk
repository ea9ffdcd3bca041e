# The benchmark. Its texts and its peers come from packages, and are never committed.

BENCH_PACKAGES = dict-gcide bowtie-examples fortunes-ru fortunes-zh libhyperscan-dev libedlib-dev \
  debian-faq-ja debian-faq-ko python3 python3-jieba
STRINGZILLA = build/fetched/stringzilla-5.1.2

.PHONY: bench bench-publish

$(STRINGZILLA):
	tests/fetch.sh stringzilla@5.1.2 $@

build/bench/peers.so: tests/bench/peers.c | $(STRINGZILLA)
	ext/tools/need-packages.sh $(BENCH_PACKAGES)
	@mkdir -p $(@D)
	$(CC) -O3 -march=native -fPIC -shared -isystem $(STRINGZILLA)/include -o $@ $< -lhs -ledlib

bench: $(LIBRARY) build/bench/peers.so ## run the benchmark (BENCH='--only exact --no-peers')
	$(SYSTEM_PYTHON) -B tests/bench/run.py ./$(LIBRARY) build/bench/peers.so build/bench $(BENCH)

bench-publish: ## copy the last benchmark's figures and chart into docs/
	{ sed '/^## Figures/q' docs/speed.md; echo; cat build/bench/speed.md; } >build/bench/page.md
	cp build/bench/page.md docs/speed.md
	cp build/bench/speed.svg docs
