# Formatting, linters and type checks.

C_FILES = $(shell find ext tests -name '*.[ch]')
NODE_TOOLS = build/node-tools/node_modules
WARNINGS = -Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
  -Wmissing-prototypes -Wcast-align -Wundef -Wvla -Wformat=2

.PHONY: lint lint-c lint-warnings lint-scripts lint-tables format

lint: lint-c lint-warnings lint-scripts lint-tables ## run the linters and the strict compilers

format: ## format the C and Python files
	clang-format -i $(C_FILES)
	black -q ext tests

lint-c: $(addprefix tidy/,$(filter %.c,$(C_FILES))) tidy-neon
	clang-format --dry-run --Werror $(C_FILES)

TIDY_FLAGS = -std=c11 -D_DEFAULT_SOURCE -Iext -Itests -isystem $(STRINGZILLA)/include

tidy/%: | $(STRINGZILLA)
	@clang-tidy --quiet $* -- $(TIDY_FLAGS) 2>/dev/null

tidy-neon:
	@clang-tidy --quiet ext/simd/neon.c -- $(TIDY_FLAGS) --target=aarch64-linux-gnu 2>/dev/null

lint-warnings: $(SINGLE)/zfunc.c
	+$(call variant,strict-gcc,$(WARNINGS)) CC=gcc
	+$(call variant,strict-clang,$(WARNINGS)) CC=clang
	for compiler in gcc clang aarch64-linux-gnu-gcc; do \
	  $$compiler -std=c11 $(WARNINGS) -DSQLITE_CORE -idirafter /usr/include -c -o /dev/null $< || exit 1; \
	done

$(NODE_TOOLS):
	npm install --silent --no-package-lock --prefix $(@D) eslint@9.39.1 @eslint/js@9.39.1 \
	  typescript@5.9.3 @types/node@20.19.25

lint-scripts: $(NODE_TOOLS)
	black -q --check --diff ext tests
	flake8 ext tests
	mypy ext/python/build_backend.py ext/python/sqlite_zfunc ext/tools
	shellcheck .ci/run sql/*.sh tests/*.sh ext/tools/*.sh
	gawk --posix --lint=fatal -v version=0 -f ext/tools/amalgamate.awk $(SOURCES) >/dev/null
	NODE_PATH=$(NODE_TOOLS) $(NODE_TOOLS)/.bin/eslint -c .ci/eslint.config.js ext/node .ci tests/relevance
	$(NODE_TOOLS)/.bin/tsc --noEmit --strict --allowJs --checkJs --module node16 \
	  --typeRoots $(NODE_TOOLS)/@types --types node ext/node/*.js ext/node/*.ts

lint-tables:
	$(PYTHON) -B ext/tools/unicode_tables.py build/tables
	diff -rq build/tables ext/text/tables
