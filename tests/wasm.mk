# The WebAssembly part, inside SQLite's own build from npm.

SQLITE_WASM_VERSION ?= 3.55.0-build1
SQLITE_WASM = build/fetched/sqlite-wasm-$(SQLITE_WASM_VERSION)
WITH_SQLITE_WASM = SQLITE_WASM=$(CURDIR)/$(SQLITE_WASM)

# The C tests run under WASI as they are, but for the support that needs a real system.
WASI_BUILD = $(WASM_BUILD)/wasi
WASI_CC = $(WASM_CC) --target=wasm32-wasi -msimd128 -mbulk-memory
WASI_COMPILE = $(WASI_CC) $(WASM_CPPFLAGS) -std=c11 -O2 -D_DEFAULT_SOURCE -Iext -Itests
WASI_SUPPORT = $(filter-out %/guarded.c,$(SUPPORT_SOURCES)) tests/wasm/wasi_guarded.c
WASM_TEST_PACKAGES = $(WASM_PACKAGES) libclang-rt-dev-wasm32 libsqlite3-dev unicode-data
RUN_WASI = node --no-warnings tests/wasm/wasi.mjs

.PHONY: wasm-packages wasm-test wasm-oracle wasm-bench exchange-test

wasm-packages:
	ext/tools/need-packages.sh $(WASM_TEST_PACKAGES)
	command -v npm >/dev/null || ext/tools/need-packages.sh npm

$(SQLITE_WASM):
	tests/fetch.sh @sqlite.org/sqlite-wasm@$(SQLITE_WASM_VERSION) $@

$(WASI_BUILD)/%.o: %.c $(HEADERS) $(TEST_HEADERS)
	@mkdir -p $(@D)
	$(WASI_COMPILE) -c -o $@ $<

# wasi_db.c has these two in their place.
$(WASI_BUILD)/tests/support/db.o: WASI_COMPILE += -Ddb_open=unused_open -DKERNEL_NAMES=UNUSED_NAMES
$(WASI_BUILD)/tests/host/%.o: WASI_COMPILE += -include tests/wasm/wasi_db.h

WASI_PINNED = $(WASI_BUILD)/stored.wasm $(WASI_BUILD)/plain.wasm

$(WASI_PINNED): $(WASI_BUILD)/%.wasm: $(WASI_BUILD)/tests/host/%.o \
  $(patsubst %.c,$(WASI_BUILD)/%.o,tests/support/db.c tests/wasm/wasi_db.c $(WASI_SUPPORT))
$(WASI_BUILD)/oracle.wasm: $(patsubst %.c,$(WASI_BUILD)/%.o,$(wildcard tests/core/*.c) \
  $(CORE_SOURCES) $(WASI_SUPPORT))
# They start with all the memory they need, as Node is slow to grow it page by page.
$(WASI_PINNED) $(WASI_BUILD)/oracle.wasm:
	$(WASI_CC) -Wl,--allow-undefined,-z,stack-size=1048576,--initial-memory=536870912 -o $@ $^

$(BUILD)/mprintf-test: ext/bindings/wasm/mprintf.c $(BUILD)/tests/wasm/mprintf.o \
    $(BUILD)/tests/support/check.o
	$(COMPILE) -Dsqlite3_mprintf=our_mprintf $(LDFLAGS) -o $@ $^ -lsqlite3

wasm_sql = "$(RUN_SQL) --utf8-only --expect simd128 --shell 'node $(CURDIR)/tests/wasm/shell.mjs $(1)'"

wasm-test: wasm-packages ## run the SQL tests and checksums in WebAssembly, and its loader in Node and Chromium
	ext/tools/need-packages.sh chromium
	$(MAKE) --no-print-directory npm $(SQLITE_WASM) $(NODE_TOOLS) $(WASI_PINNED) \
	  $(BUILD)/mprintf-test
	@$(WITH_SQLITE_WASM) $(TALLY) "$(RUN_WASI) $(WASI_BUILD)/stored.wasm --grow" \
	  "$(RUN_WASI) $(WASI_BUILD)/plain.wasm" \
	  $(call wasm_sql,) $(call wasm_sql,--grow) $(BUILD)/mprintf-test \
	  $(call short_or_full,,"$(RUN_WASI) $(WASI_BUILD)/stored.wasm")
	$(WITH_SQLITE_WASM) PACKAGE=$(CURDIR)/dist/sqlite-zfunc-$(VERSION).tgz \
	  NODE_TOOLS=$(CURDIR)/$(NODE_TOOLS) node --test --test-reporter=spec tests/wasm/*.test.mjs

wasm-oracle: wasm-packages ## run the oracle tests on the simd128 kernel
	$(MAKE) --no-print-directory wasm $(SQLITE_WASM) $(WASI_BUILD)/oracle.wasm
	@$(WITH_SQLITE_WASM) $(TALLY) "$(RUN_WASI) $(WASI_BUILD)/oracle.wasm"

EMULATED = aarch64 arm s390x

exchange-test: wasm-packages cross-packages ## index a database on each platform, and use it on the others
	$(MAKE) --no-print-directory $(LIBRARY) wasm $(SQLITE_WASM) cross-dll $(WINDOWS_SHELL) \
	  $(foreach target,$(EMULATED),cross-build-$(target) build/sqlite/$(target)/shell-old)
	$(START_WINE)
	@$(WITH_SQLITE_WASM) $(TALLY) "$(PYTHON) -B tests/exchange.py native '$(SQLITE3)' $(LIBRARY) \
	  wasm 'node $(CURDIR)/tests/wasm/shell.mjs' '' \
	  windows '$(IN_WINE) wine $(CURDIR)/$(WINDOWS_SHELL)' build/windows/zfunc.dll \
	  $(foreach target,$(EMULATED),$(target) \
	    '$(call qemu,$(target)) $(CURDIR)/build/sqlite/$(target)/shell-old' build/$(target)/zfunc.so)"

wasm-bench: wasm-packages ## time the WebAssembly part under Node
	ext/tools/need-packages.sh dict-gcide python3
	@mkdir -p build/wasm-bench
	$(PYTHON) -B tests/wasm/bench_input.py >build/wasm-bench/input.json
	@# For a fair race, portable is built for speed too. The usual module then takes its place again.
	$(MAKE) --no-print-directory wasm $(SQLITE_WASM) WASM_BUILD=build/wasm-bench WASM_FAST='simd128 portable'
	@$(WITH_SQLITE_WASM) node tests/wasm/bench.mjs <build/wasm-bench/input.json; \
	  outcome=$$?; $(MAKE) --no-print-directory wasm && exit $$outcome

# The page to try zfunc.

PAGE_SOURCE = ext/page
PAGE_MODULES = build/page-modules
PAGE_PORT ?= 8080
PLAYWRIGHT_VERSION = 1.64.1
PLAYWRIGHT = build/fetched/playwright-core-$(PLAYWRIGHT_VERSION)
# A blob's URL is no base for others, and SQLite wants one, though it fetches nothing here.
BUNDLE = NODE_PATH=$(PAGE_MODULES) $(NODE_TOOLS)/.bin/esbuild --bundle --minify --log-level=warning \
  --loader:.wasm=binary --loader:.csv=text --define:import.meta.url='"file:///"'

.PHONY: page page-modules page-files page-test

page: page-files ## build the page to try zfunc, and serve it on loopback
	@node $(PAGE_SOURCE)/serve.js build/page $(PAGE_PORT)

# Lets esbuild and tsc find SQLite by its package's name.
page-modules: $(SQLITE_WASM)
	@mkdir -p $(PAGE_MODULES)/@sqlite.org
	ln -sfn $(CURDIR)/$< $(PAGE_MODULES)/@sqlite.org/sqlite-wasm

page-files: wasm-packages ## only build that page, as static files in build/page
	$(MAKE) --no-print-directory wasm page-modules $(NODE_TOOLS)
	$(BUNDLE) $(PAGE_SOURCE)/worker.mjs --outfile=$(PAGE_MODULES)/worker-bundle.txt
	$(BUNDLE) $(PAGE_SOURCE)/main.mjs --outfile=build/page/main.js
	cp $(PAGE_SOURCE)/index.html $(PAGE_SOURCE)/style.css build/page
	cp $(SQLITE_WASM)/LICENSE.md build/page/sqlite-wasm-license.txt

$(PLAYWRIGHT):
	tests/fetch.sh playwright-core@$(PLAYWRIGHT_VERSION) $@

page-test: page-files $(PLAYWRIGHT) $(LIBRARY) ## read files as that page does, and use it in Chromium
	ext/tools/need-packages.sh chromium sqlite3
	$(WITH_SQLITE_WASM) PLAYWRIGHT=$(CURDIR)/$(PLAYWRIGHT) ZFUNC_LIBRARY=$(LIBRARY) \
	  node --test --test-reporter=spec tests/page/*.test.mjs
