# The tests. Each check builds what it needs under build/, and closes with "N passed, N failed".

# Debian's own Python can load extensions, and has the packages that apt installs.
SYSTEM_PYTHON ?= /usr/bin/python3
TALLY = ZFUNC_LIBRARY=./$(LIBRARY) $(PYTHON) -B tests/tally.py
RUN_SQL = $(PYTHON) -B tests/run_sql.py
# With -O2, the sanitizers take minutes over the inlined kernels.
SANITIZE = -Os -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

TEST_HEADERS = $(wildcard tests/*/*.h)
SUPPORT_SOURCES = $(addprefix tests/support/,case.c check.c guarded.c) $(wildcard tests/oracle/*.c)
SUPPORT = $(SUPPORT_SOURCES:%.c=$(BUILD)/%.o)
HOST_SUPPORT = $(SUPPORT) $(BUILD)/tests/support/db.o
HOST_TESTS = $(addprefix $(BUILD)/host-,oom answers guest stored conformance search patterns plain)
INDEX_TESTS = $(addprefix $(BUILD)/index-,model upkeep automatic work faults crowd changesets \
  memory damage forged segments stripes crowded pinned laws)
INDEX_SUPPORT = $(HOST_SUPPORT) $(BUILD)/tests/index/sql.o
# For the tests that run without SQLite.
CORE_INDEX_SUPPORT = $(addprefix $(BUILD)/tests/index/,core_host.o block_table.o) $(SUPPORT) \
  $(CORE_SOURCES:%.c=$(BUILD)/%.o)

# Builds in a folder of its own: $(call variant,name,CFLAGS) targets
variant = $(MAKE) --no-print-directory BUILD=build/$(1) LIBRARY=build/$(1)/zfunc.so CFLAGS='$(2)'

# SHORT=1 gives a check the form that it has in .ci/run: $(call short_or_full,short,full)
short_or_full = $(if $(filter-out 0,$(SHORT)),$(1),$(2))
# How much of the seeded sweeps to run, unless PERCENT is given: $(call percent,short,full)
percent = PERCENT=$${PERCENT:-$(call short_or_full,$(1),$(2))}

.PHONY: test sanitize oom size interrupt guest threads stored index-test pin-index released-test versions coverage dna-test install-test
.SECONDARY:

$(BUILD)/tests/%.o: tests/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -D_DEFAULT_SOURCE -Itests -MMD -MP -c -o $@ $<

# The oracle takes most of a sweep's time, and is not what is tested.
$(BUILD)/tests/oracle/%.o: private COMPILE += -O3 -fno-sanitize=all

$(BUILD)/oracle-test: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/core/*.c)) $(SUPPORT) \
    $(CORE_SOURCES:%.c=$(BUILD)/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/host-%: $(BUILD)/tests/host/%.o $(HOST_SUPPORT)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lsqlite3 -ledlib -pthread -ldl

$(BUILD)/host-patterns: $(BUILD)/tests/support/list_trial.o

$(BUILD)/host-interrupt: $(BUILD)/tests/host/interrupt.o $(HOST_SUPPORT) $(BUILD)/libzfunc.a \
    build/sqlite/native/new.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -pthread -ldl -lm

$(BUILD)/index-%: $(BUILD)/tests/index/%.o $(INDEX_SUPPORT)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lsqlite3 -pthread

$(BUILD)/index-memory: $(OBJECTS)

$(BUILD)/index-laws: $(BUILD)/tests/index/wording.o
$(BUILD)/index-forged: $(BUILD)/tests/index/forgery.o
$(addprefix $(BUILD)/index-,segments stripes): $(addprefix $(BUILD)/tests/index/,plain_segment.o plain_list.o)

$(addprefix $(BUILD)/index-,forged segments stripes crowded): $(BUILD)/index-%: $(BUILD)/tests/index/%.o \
    $(CORE_INDEX_SUPPORT)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/old-index-%: $(BUILD)/tests/index/%.o $(INDEX_SUPPORT) build/sqlite/native/old.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -pthread -ldl -lm

$(BUILD)/new-index-%: $(BUILD)/tests/index/%.o $(INDEX_SUPPORT) build/sqlite/native/new.o
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -pthread -ldl -lm

test: $(LIBRARY) $(BUILD)/oracle-test $(HOST_TESTS) $(INDEX_TESTS) ## run the SQL, oracle and host tests on every kernel
	@$(call percent,30,100) $(TALLY) $(BUILD)/oracle-test \
	  "$(RUN_SQL) --shell '$(SQLITE3)' --load $(LIBRARY)" \
	  $(filter-out $(LEFT_OUT:%=$(BUILD)/host-%),$(HOST_TESTS)) $(INDEX_TESTS) \
	  "$(PYTHON) -B tests/index/scores.py '$(SQLITE3)' ./$(LIBRARY)" \
	  "$(PYTHON) -B tests/index/relevance_floor.py '$(SQLITE3)' ./$(LIBRARY)" \
	  "$(PYTHON) -B tests/harness.py"

# A pinned checksum cannot be shortened, and takes a minute or more in the instrumented builds.
INSTRUMENTED_TEST = test LEFT_OUT=$(call short_or_full,stored,)

sanitize: ## run them under ASan and UBSan
	+$(call percent,8,25) $(call variant,asan,$(SANITIZE)) $(INSTRUMENTED_TEST) \
	  SQLITE3="env LD_PRELOAD=$$($(CC) -print-file-name=libasan.so) $(SQLITE3)"

oom: ## fail each allocation in turn
guest: ## load and search on many small threads, load twice, close early
stored: ## check the pinned checksums, and indexes across kernels
oom guest stored: %: $(LIBRARY) $(BUILD)/host-%
	@$(TALLY) $(BUILD)/host-$@

interrupt: $(LIBRARY) $(BUILD)/host-interrupt ## stop long searches, on the newest SQLite
	@$(TALLY) "$(BUILD)/host-interrupt && $(BUILD)/host-interrupt static"

threads: ## run the guest test under ThreadSanitizer
	+$(call variant,tsan,-Os -g1 -fsanitize=thread) build/tsan/zfunc.so build/tsan/host-guest
	@ZFUNC_LIBRARY=build/tsan/zfunc.so $(PYTHON) -B tests/tally.py "setarch -R build/tsan/host-guest"

size: export MEGABYTES ?= $(call short_or_full,20,100)
size: export LARGEST ?= $(call short_or_full,0,1)
size: $(LIBRARY) $(BUILD)/host-size $(BUILD)/new-index-large $(BUILD)/index-many_rows ## search values of 100 MB and of 1 GB, and index a row of 100 MB (quick: MEGABYTES=20 LARGEST=0)
	@$(TALLY) $(BUILD)/new-index-large $(BUILD)/index-many_rows \
	  "LARGEST=0 prlimit --as=1000000000 $(BUILD)/host-size" \
	  $(if $(filter 0,$(LARGEST)),,"MEGABYTES=20 prlimit --as=6000000000 $(BUILD)/host-size")

index-test: $(LIBRARY) $(INDEX_TESTS) ## test zindex: against a model, with faults, and damaged
	@$(call percent,30,100) $(TALLY) $(INDEX_TESTS)

# A release adds its database to tests/released.sha256. See docs/format.md.
INDEX_FORMAT = $(shell sed -n 's/^ *INDEX_FORMAT = \([0-9]*\).*/\1/p' ext/index/format.h)
PINNED = tests/index/format-$(or $(INDEX_FORMAT),$(error ext/index/format.h has no INDEX_FORMAT)).db
PIN = $(SQLITE3) -bail -cmd '.load ./$(LIBRARY)'

pin-index: $(LIBRARY) ## write the pinned database and digest of an unreleased format of zindex
	@released=$$(cat tests/released.sha256) && case "$$released" in *" $(PINNED)"*) \
	  echo "$(PINNED) was released, and must never change. Raise INDEX_FORMAT." >&2; exit 1;; esac
	rm -f $(BUILD)/pinned.db
	$(PIN) $(BUILD)/pinned.db <tests/index/pinned.sql
	sed '/^-->/d' tests/sql/index_format.sql >$(BUILD)/pinned.sql
	digest=$$($(PIN) :memory: <$(BUILD)/pinned.sql) && echo "--> $$digest" >>$(BUILD)/pinned.sql
	mv $(BUILD)/pinned.db $(PINNED)
	mv $(BUILD)/pinned.sql tests/sql/index_format.sql

VERSION_TESTS = $(foreach age,old new,$(addprefix $(BUILD)/$(age)-index-,model upkeep automatic faults crowd pinned))

# The last release, which writes format 1. A clone without the history cannot build it.
RELEASE_COMMIT = ac597a3
RELEASED = build/released/zfunc.so

released-test: $(LIBRARY) $(BUILD)/index-released ## use and upgrade indexes that the last release writes
	@if git cat-file -e '$(RELEASE_COMMIT)^{commit}' 2>/dev/null; then \
	  $(MAKE) --no-print-directory $(RELEASED) && ZFUNC_RELEASED=$(RELEASED) $(TALLY) $(BUILD)/index-released; \
	else echo "SKIPPED: released-test, as this clone lacks commit $(RELEASE_COMMIT)" >&2; fi

$(RELEASED):
	mkdir -p $(@D)
	git archive -o $(@D)/sources.tar $(RELEASE_COMMIT)
	tar -xf $(@D)/sources.tar -C $(@D)
	MAKEFLAGS= $(MAKE) -s -C $(@D) CFLAGS=-O0

versions: $(LIBRARY) build/sqlite/native/shell-old build/sqlite/native/shell-new $(VERSION_TESTS) ## run the SQL tests and zindex's on SQLite 3.31.1 and 3.53.2
	@$(call percent,8,100) $(TALLY) $(VERSION_TESTS) $(foreach age,old new, \
	  "$(RUN_SQL) --shell $(CURDIR)/build/sqlite/native/shell-$(age) --load $(LIBRARY)")

# Counting the oracle's branches too would take minutes.
build/coverage/ext/%.o: private COMPILE += -O0 --coverage -fprofile-update=atomic

coverage: ## measure branch coverage of ext/, and require 95%
	mkdir -p build/coverage
	find build/coverage -name '*.gcda' -delete
	+PERCENT=$${PERCENT:-5} $(call variant,coverage,) LDFLAGS=--coverage $(INSTRUMENTED_TEST)
	$(PYTHON) -B tests/coverage.py build/coverage/ext

DNA_PACKAGES = seqkit bowtie-examples
INSTALL_PACKAGES = sqlite-utils clang gcc-mingw-w64-x86-64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
  git g++ pkg-config python3-pip python3-venv python3-setuptools python3-wheel

dna-test: $(LIBRARY) ## compare primer hits with seqkit's on a genome, and time both
	ext/tools/need-packages.sh $(DNA_PACKAGES)
	@$(TALLY) "$(PYTHON) -B tests/seqkit.py $(SQLITE3) ./$(LIBRARY)"

install-test: build/sqlite/native/new.o $(SQLITE_OLD)/sqlite3.c ## install for the shell, C, Python and Node, and use each
	ext/tools/need-packages.sh $(INSTALL_PACKAGES)
	@$(TALLY) "$(SYSTEM_PYTHON) -B tests/install/run.py"
