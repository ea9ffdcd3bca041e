# Formatting, linters and type checks.

C_FILES = $(shell find ext tests -name '*.[ch]')
JAVA_FILES = tests/relevance/Lucene.java tests/bench/LuceneRace.java
WARNINGS = -Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
  -Wmissing-prototypes -Wcast-align -Wundef -Wvla -Wformat=2

LINT_PACKAGES = clang clang-format clang-tidy shellcheck gawk black flake8 mypy libhyperscan-dev \
  gcc-aarch64-linux-gnu libc6-dev-arm64-cross

.PHONY: lint lint-c lint-warnings lint-scripts lint-go lint-java lint-layers lint-tables format

lint: lint-c lint-warnings lint-scripts lint-go lint-java lint-layers lint-tables ## run the linters and the strict compilers

PRETTIER = $(NODE_TOOLS)/.bin/prettier --log-level warn --print-width 100 '{ext,tests,.ci}/**/*.{js,mjs,ts,mts,css,html}'

format: $(NODE_TOOLS) ## format the C, Java, Python and JavaScript files
	clang-format -i $(C_FILES) $(JAVA_FILES)
	black -q ext tests
	$(PRETTIER) --write

lint-c: $(addprefix tidy/,$(filter %.c,$(C_FILES))) tidy-neon tidy-simd128
	clang-format --dry-run --Werror $(C_FILES)

# The short form follows the paths through each function for a tenth of the usual steps.
TIDY_DEPTH = $(call short_or_full,-Xclang -analyzer-config -Xclang max-nodes=22500,)
TIDY_FLAGS = -std=c11 -D_DEFAULT_SOURCE -Iext -Itests -isystem $(STRINGZILLA)/include $(TIDY_DEPTH)

# If it cannot read its settings, clang-tidy says so, runs without our checks and exits with 0. The
# extra argument keeps it from counting the warnings in system headers aloud.
TIDY = tests/silent.sh clang-tidy --quiet --extra-arg=-fno-caret-diagnostics

tidy/%: | $(STRINGZILLA)
	@$(TIDY) $* -- $(TIDY_FLAGS)

tidy-neon:
	@$(TIDY) ext/simd/neon.c -- $(TIDY_FLAGS) --target=aarch64-linux-gnu

tidy-simd128: wasm-packages
	@$(TIDY) ext/simd/simd128.c -- -std=c11 -Iext $(WASM_TARGET) $(TIDY_DEPTH)

# With 32-bit pointers, -Wcast-align objects to the way SQLite has us extend its cursors.
lint-warnings: $(SINGLE)/zfunc.c wasm-packages
	$(WASM_COMPILE) $(WARNINGS) -Wno-cast-align -fsyntax-only $< ext/bindings/wasm/*.c
	for compiler in gcc clang; do \
	  $$compiler -std=c11 -O2 -Iext $(WARNINGS) -fsyntax-only $(SOURCES) || exit 1; \
	done
	@# Some warnings come only from the optimiser. With the usual flags, ccache can just repeat them.
	+tests/silent.sh $(call variant,strict,) -s -B
	for compiler in gcc clang aarch64-linux-gnu-gcc; do \
	  $$compiler -std=c11 $(WARNINGS) -DSQLITE_CORE -idirafter /usr/include -c -o /dev/null $< || exit 1; \
	done

# tsc follows the WebAssembly loader to the file that the build writes.
ext/bindings/wasm/lib/packed.mjs:
	node ext/bindings/wasm/pack.js

lint-scripts: $(NODE_TOOLS) page-modules ext/bindings/wasm/lib/packed.mjs
	black -q --check --diff ext tests
	flake8 ext tests
	@# frameworks-test checks the rest of the Python package, as it has the libraries for that.
	mypy ext/bindings/python/build_backend.py ext/bindings/python/src/sqlite_zfunc/__init__.py ext/tools
	mypy ext/loaders/python/src
	shellcheck .ci/run .ci/step sql/*.sh tests/*.sh tests/relevance/*.sh ext/*/*.sh
	gawk --posix --lint=fatal -v version=0 -f ext/tools/amalgamate.awk $(SOURCES) >/dev/null
	gawk --posix --lint=fatal -v first=all -f ext/tools/help.awk Makefile >/dev/null
	$(PRETTIER) --check
	NODE_PATH=$(NODE_TOOLS) $(NODE_TOOLS)/.bin/eslint --max-warnings 0 -c .ci/eslint.config.js ext tests .ci
	$(NODE_TOOLS)/.bin/tsc --noEmit --strict --allowJs --checkJs --module node16 \
	  --typeRoots $(NODE_TOOLS)/@types --types node ext/bindings/*/*js ext/bindings/*/*ts \
	  ext/loaders/*/*js $(PAGE_SOURCE)/serve.js
	$(NODE_TOOLS)/.bin/tsc --noEmit --strict --allowJs --checkJs --module preserve --target es2022 \
	  --skipLibCheck --baseUrl $(PAGE_MODULES) $(PAGE_SOURCE)/*.mjs $(PAGE_SOURCE)/*ts

lint-go: cluster-install
	tests/silent.sh gofmt -d tests/cluster
	$(GO) vet $(GO_FLAGS) tests/cluster/node.go

# Compiled only where `make relevance` or `make bench` has installed Lucene.
JAVAC_FLAGS = -Xlint:all -Xlint:-path -Werror -proc:none -d build/java
lint-java: DEBIAN_LUCENE = $(lastword $(wildcard /usr/share/java/lucene-core-8.*.jar))
lint-java:
	clang-format --dry-run --Werror $(JAVA_FILES)
	$(if $(DEBIAN_LUCENE),javac $(JAVAC_FLAGS) -cp $(DEBIAN_LUCENE) tests/relevance/Lucene.java, \
	  @echo "skipped: javac, as Debian's Lucene is not installed")
	$(if $(wildcard $(LUCENE)/lucene.jar), \
	  $(LUCENE)/java/bin/javac $(JAVAC_FLAGS) -cp $(LUCENE)/lucene.jar tests/bench/LuceneRace.java, \
	  @echo "skipped: javac, as the benchmark's Lucene is not installed")

lint-layers:
	$(PYTHON) -B tests/layers.py

lint-tables:
	rm -rf build/tables
	$(PYTHON) -B ext/tools/unicode_tables.py build/tables
	diff -rq build/tables ext/text/tables
	$(PYTHON) -B ext/tools/named_references.py >build/named_references.h
	diff -q build/named_references.h ext/analysis/markup
