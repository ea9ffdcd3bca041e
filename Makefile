# Builds and installs zfunc. The checks and the benchmark are in tests/*.mk. See `make help`.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PYTHON ?= python3
SQLITE3 ?= sqlite3
BUILD ?= build/default

VERSION := $(shell sed -n 's/^.define ZFUNC_VERSION "\(.*\)"/\1/p' ext/zfunc.h)
# The flags may name a target. If they are merely wrong, the first compilation will say so.
MACHINE := $(shell { $(CC) $(CFLAGS) -dumpmachine || $(CC) -dumpmachine; } 2>/dev/null)

ifneq ($(findstring mingw,$(MACHINE))$(findstring windows,$(MACHINE)),)
  SUFFIX = dll
  ifeq ($(findstring clang,$(shell $(CC) --version)),)
    # GCC spills vectors with aligned moves, but the Windows stack is aligned to 16 bytes only.
    PLATFORM_CFLAGS = -Wa,-muse-unaligned-vector-move
  endif
  SHARED = -shared -static ext/bindings/windows.def
else ifneq ($(findstring -apple-,$(MACHINE)),)
  # Untested.
  SUFFIX = dylib
  PLATFORM_CFLAGS = -fPIC -fvisibility=hidden
  SHARED = -dynamiclib
else
  SUFFIX = so
  PLATFORM_CFLAGS = -fPIC -fvisibility=hidden
  SHARED = -shared
endif

LIBRARY ?= zfunc.$(SUFFIX)
COMPILE = $(CC) -std=c11 -O2 -Wall -Wextra -Iext $(PLATFORM_CFLAGS) $(CPPFLAGS) $(CFLAGS)

SIMD_SOURCES = $(addprefix ext/simd/,kernel.c portable.c avx2.c avx512.c neon.c simd128.c)
CORE_FOLDERS = base text z prefilter match multimatch highlight analysis scan index query
sources_in = $(sort $(wildcard $(1:%=ext/%/*.c) $(1:%=ext/%/*/*.c)))
CORE_SOURCES = $(SIMD_SOURCES) $(call sources_in,$(CORE_FOLDERS))
SOURCES = $(CORE_SOURCES) $(call sources_in,sqlite) ext/zfunc.c
HEADERS = $(wildcard ext/*.h ext/*/*.h ext/*/*/*.h)
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
SINGLE = build/zfunc-$(VERSION)-amalgamation

.DELETE_ON_ERROR:
.PHONY: all demo static install uninstall dist amalgamation wheel npm tables clean help FORCE
.PHONY: describe-library npm-files

all: $(LIBRARY) ## build the loadable extension

$(LIBRARY): $(OBJECTS)
	$(CC) $(SHARED) $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS)

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)

# Names what is missing, and changes only when the flags do, so that new flags mean a new build.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LDFLAGS)
$(BUILD)/flags: FORCE
	@test -n "$(MACHINE)" || \
	  { echo "zfunc needs a C compiler, and '$(CC)' does not run (Debian: gcc)" >&2; exit 1; }
	@$(COMPILE) -E -include stdlib.h -include sqlite3ext.h -x c - </dev/null >/dev/null || \
	  { echo "zfunc needs the headers of SQLite and libc (Debian: libsqlite3-dev)" >&2; exit 1; }
	@mkdir -p $(@D)
	@test "$$FLAGS" = "$$(cat $@ 2>/dev/null)" || printf '%s\n' "$$FLAGS" >$@

demo: $(LIBRARY) ## run sql/demo.sql
	@$(SQLITE3) -bail -cmd '.load ./$(LIBRARY)' :memory: <sql/demo.sql

amalgamation: $(SINGLE)/zfunc.c ## write zfunc.c and zfunc.h into build/

$(SINGLE)/zfunc.c: ext/tools/amalgamate.awk $(SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	cp ext/zfunc.h $(@D)
	awk -v version=$(VERSION) -f $< $(SOURCES) >$@

static: $(BUILD)/libzfunc.a ## build the static library

# Built from the single file, in which all but the entry point is static.
$(BUILD)/libzfunc.a: $(SINGLE)/zfunc.c $(BUILD)/flags
	$(COMPILE) -DSQLITE_CORE -c -o $(BUILD)/zfunc.o $<
	$(AR) rcs $@ $(BUILD)/zfunc.o

install: $(LIBRARY) $(BUILD)/libzfunc.a ## install under DESTDIR and PREFIX
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $(LIBRARY) "$(DESTDIR)$(LIBDIR)"
	install -m 644 $(BUILD)/libzfunc.a "$(DESTDIR)$(LIBDIR)"
	install -m 644 ext/zfunc.h "$(DESTDIR)$(INCLUDEDIR)"
	printf '%s\n' "prefix=$(PREFIX)" "libdir=$(LIBDIR)" "includedir=$(INCLUDEDIR)" "" \
	  "Name: zfunc" "Description: Exact and approximate substring search for SQLite" \
	  "Version: $(VERSION)" "Requires: sqlite3" 'Cflags: -I$${includedir}' \
	  'Libs: -L$${libdir} -lzfunc' >$(BUILD)/zfunc.pc
	install -m 644 $(BUILD)/zfunc.pc "$(DESTDIR)$(LIBDIR)/pkgconfig"

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(LIBDIR)/zfunc.$(SUFFIX)" "$(DESTDIR)$(LIBDIR)/libzfunc.a" \
	  "$(DESTDIR)$(LIBDIR)/pkgconfig/zfunc.pc" "$(DESTDIR)$(INCLUDEDIR)/zfunc.h"

dist: dist/$(notdir $(SINGLE)).tar.gz wheel npm ## write the amalgamation, wheel and npm package to dist/

dist/$(notdir $(SINGLE)).tar.gz: $(SINGLE)/zfunc.c
	@mkdir -p dist
	tar -czf $@ -C build $(notdir $(SINGLE))/zfunc.c $(notdir $(SINGLE))/zfunc.h

# For the packages' builders: Node's and pip's names for the library's platform, and its file.
describe-library: $(LIBRARY)
	@platform=$$(sh ext/bindings/platform.sh $(COMPILE)) && echo "library: $$platform $(LIBRARY)"

wheel: $(LIBRARY) ## write only the Python wheel
	$(PYTHON) ext/bindings/python/build_backend.py dist

# What an earlier build left for another platform may be out of date, and must not be packed.
npm-files: $(LIBRARY) wasm-if-possible
	rm -rf ext/bindings/node/lib ext/loaders/*/lib
	node ext/bindings/node/build.js

npm: npm-files ## write only the npm package
	@mkdir -p dist
	npm pack --silent --ignore-scripts --pack-destination dist

tables: ## write the tables of Unicode and of HTML's references again (needs Unicode 15.0 in /usr/share/unicode)
	$(PYTHON) -B ext/tools/unicode_tables.py ext/text/tables
	$(PYTHON) -B ext/tools/named_references.py >ext/analysis/markup/named_references.h

clean: ## remove all that was built or fetched
	rm -rf build dist ext/bindings/*/lib ext/loaders/*/lib zfunc.so zfunc.dll zfunc.dylib

FIRST_TARGETS = all demo test install dist page lint format bench clean

help: ## list these targets
	@awk -v first='$(FIRST_TARGETS)' -f ext/tools/help.awk $(MAKEFILE_LIST)

include ext/bindings/wasm/wasm.mk

# The Python and npm packages carry the sources without the tests.
include $(wildcard $(patsubst %,tests/%.mk,sqlite node checks markup frameworks bench relevance cross fuzz wasm cluster lint ci))
