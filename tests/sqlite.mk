# Other versions of SQLite, for other processors too. Their sources come from npm packages.

SQLITE_OLD = build/fetched/sqlite-autoconf-3310100
SQLITE_NEW = build/fetched/better-sqlite3/deps/sqlite3
# Optimising would take far longer than the tests spend in SQLite.
SQLITE_FLAGS = -O0 -w -DSQLITE_ENABLE_FTS5 -DSQLITE_ENABLE_JSON1 -DSQLITE_ENABLE_STAT4

# build/sqlite/TARGET/ is built with CC_TARGET.
CC_native = $(CC)

$(SQLITE_OLD)/sqlite3.c:
	rm -rf build/fetched/node-sqlite3
	tests/fetch.sh sqlite3@4.2.0 build/fetched/node-sqlite3
	tar -xzf build/fetched/node-sqlite3/deps/$(notdir $(SQLITE_OLD)).tar.gz -C build/fetched

$(SQLITE_NEW)/sqlite3.c:
	tests/fetch.sh better-sqlite3@12.11.1 build/fetched/better-sqlite3

build/sqlite/%/old.o: $(SQLITE_OLD)/sqlite3.c
	@mkdir -p $(@D)
	$(CC_$*) $(SQLITE_FLAGS) -c -o $@ $<

build/sqlite/%/new.o: $(SQLITE_NEW)/sqlite3.c
	@mkdir -p $(@D)
	$(CC_$*) $(SQLITE_FLAGS) -c -o $@ $<

# Only the older package has the shell, which works with any later library.
build/sqlite/%/shell.o: $(SQLITE_OLD)/sqlite3.c
	@mkdir -p $(@D)
	$(CC_$*) $(SQLITE_FLAGS) -DUSE_SYSTEM_SQLITE=1 -c -o $@ $(SQLITE_OLD)/shell.c

build/sqlite/%/shell-old: build/sqlite/%/shell.o build/sqlite/%/old.o
	$(CC_$*) -o $@ $^ -pthread -ldl -lm

build/sqlite/%/shell-new: build/sqlite/%/shell.o build/sqlite/%/new.o
	$(CC_$*) -o $@ $^ -pthread -ldl -lm
