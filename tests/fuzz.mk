# The libFuzzer targets. What they find collects in build/fuzz/corpus.

FUZZ_TARGETS = core sql options blocks queries patterns html markdown json
FUZZ_FLAGS ?= $(call short_or_full,-seed=1 -runs=$(SHORT_RUNS),-max_total_time=900)
SHORT_RUNS = 10000
run-fuzz-blocks run-fuzz-queries: SHORT_RUNS = 1500
run-fuzz-patterns: SHORT_RUNS = 400
DICTIONARY = words
run-fuzz-html run-fuzz-markdown run-fuzz-json: DICTIONARY = markup

.PHONY: fuzz fuzz-build

$(BUILD)/fuzz-core: $(BUILD)/tests/fuzz/core.o $(BUILD)/tests/core/compare.o $(SUPPORT) \
    $(CORE_SOURCES:%.c=$(BUILD)/%.o)
$(BUILD)/fuzz-sql: $(BUILD)/tests/fuzz/sql.o $(HOST_SUPPORT) $(OBJECTS)
$(BUILD)/fuzz-options: $(BUILD)/tests/fuzz/options.o $(SUPPORT) $(BUILD)/ext/base/options.o
$(BUILD)/fuzz-blocks: $(BUILD)/tests/fuzz/blocks.o $(BUILD)/tests/index/forgery.o $(CORE_INDEX_SUPPORT)
$(BUILD)/fuzz-queries: $(BUILD)/tests/fuzz/queries.o $(INDEX_SUPPORT) $(OBJECTS)
$(BUILD)/fuzz-patterns: $(BUILD)/tests/fuzz/patterns.o $(BUILD)/tests/support/list_trial.o \
    $(HOST_SUPPORT) $(OBJECTS)
$(addprefix $(BUILD)/fuzz-,html markdown json): $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o \
    $(BUILD)/tests/fuzz/plain.o $(HOST_SUPPORT) $(OBJECTS)
$(FUZZ_TARGETS:%=$(BUILD)/fuzz-%):
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ -lsqlite3

# Only the product's coverage should steer the search, and the oracle is slow enough as it is.
build/fuzz/ext/%.o: private COMPILE += -fsanitize=fuzzer-no-link

fuzz-build:
	+$(call variant,fuzz,$(SANITIZE)) CC=clang CPPFLAGS=-DSQLITE_CORE $(FUZZ_TARGETS:%=build/fuzz/fuzz-%)

$(FUZZ_TARGETS:%=run-fuzz-%): run-fuzz-%: fuzz-build
	@mkdir -p build/fuzz/corpus/$*
	build/fuzz/fuzz-$* -max_len=600 -timeout=60 -dict=tests/fuzz/$(DICTIONARY).dict -artifact_prefix=build/fuzz/ \
	  $(FUZZ_FLAGS) build/fuzz/corpus/$* tests/fuzz/seeds/$* >build/fuzz/$*.log 2>&1 || \
	  { tail -n 40 build/fuzz/$*.log; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 build/fuzz/$*.log)"

fuzz: $(FUZZ_TARGETS:%=run-fuzz-%) ## fuzz each target for 15 minutes (quick: FUZZ_FLAGS='-seed=1 -runs=20000')
