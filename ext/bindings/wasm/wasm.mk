# Builds zfunc as a WebAssembly module that link.mjs can add to SQLite's own build.
# CC and CFLAGS are for the native library, so this has settings of its own.

WASM_CC ?= clang
WASM_LD ?= wasm-ld
WASI_INCLUDEDIR ?= /usr/include/wasm32-wasi
WASI_LIBDIR ?= /usr/lib/wasm32-wasi
WASM_CPPFLAGS ?= -idirafter /usr/include

WASM_PACKAGES = clang lld wasi-libc
WASM_BUILD ?= build/wasm
WASM = $(WASM_BUILD)/zfunc.wasm
WASM_OBJECTS = $(patsubst %.c,$(WASM_BUILD)/%.o,$(SOURCES) $(sort $(wildcard ext/bindings/wasm/*.c)))

# Only for the emscripten target does clang 14 write position-independent code.
WASM_TARGET = --target=wasm32-unknown-emscripten -msimd128 -mbulk-memory -nostdlibinc \
  -isystem $(WASI_INCLUDEDIR) $(WASM_CPPFLAGS) -DSQLITE_CORE
WASM_COMPILE = $(WASM_CC) $(WASM_TARGET) -std=c11 -Os -Wall -Wextra -Iext -fPIC -fvisibility=hidden \
  $(WASM_CFLAGS)
HAVE_WASM_TOOLS = { test -f $(WASI_LIBDIR)/libc.a && $(WASM_LD) --version && \
  $(WASM_COMPILE) -E -include string.h -include sqlite3.h -x c - </dev/null; } >/dev/null 2>&1

.PHONY: wasm wasm-if-possible

wasm: $(WASM) ## build the WebAssembly part of the npm package (needs clang, lld and wasi-libc)
	node ext/bindings/wasm/pack.js $<

wasm-if-possible:
	@if $(HAVE_WASM_TOOLS); then $(MAKE) --no-print-directory wasm; else \
	  echo "The WebAssembly part is left out: it needs $(WASM_PACKAGES)." >&2; \
	  node ext/bindings/wasm/pack.js; fi

# From libc come only string functions, which have no data and so need not be position-independent.
$(WASM): $(WASM_OBJECTS)
	$(WASM_LD) --experimental-pic -shared -Bsymbolic --import-memory --strip-all \
	  --compress-relocations -o $@ $^ $(WASI_LIBDIR)/libc.a

# To keep the download small, only the kernel that users get is built for speed, and only what runs
# for each byte or posting has its small functions inlined.
WASM_FAST ?= simd128
WASM_BUSY = base/sort text/reader text/fold multimatch/list_prefilter analysis/tokenizer index/builder \
  index/term_table index/postings index/chunk index/positions query/score/maxscore query/score/scorer
$(WASM_OBJECTS): private WASM_COMPILE += -flto $(WASM_LEVEL)
WASM_LEVEL = -Oz
$(WASM_BUSY:%=$(WASM_BUILD)/ext/%.o): private WASM_LEVEL = -Os
$(WASM_FAST:%=$(WASM_BUILD)/ext/simd/%.o): private WASM_LEVEL = -O2

$(WASM_BUILD)/%.o: %.c $(HEADERS) $(WASM_BUILD)/flags
	@mkdir -p $(@D)
	$(WASM_COMPILE) -c -o $@ $<

$(WASM_BUILD)/flags: export FLAGS = $(WASM_COMPILE)
$(WASM_BUILD)/flags: FORCE
	@$(HAVE_WASM_TOOLS) || \
	  { echo "zfunc's WebAssembly part needs $(WASM_PACKAGES), and SQLite's headers" >&2; exit 1; }
	@mkdir -p $(@D)
	@test "$$FLAGS" = "$$(cat $@ 2>/dev/null)" || printf '%s\n' "$$FLAGS" >$@
