# Other processors under qemu-user, and Windows under Wine.

CROSS_PACKAGES = qemu-user clang wine wine64 gcc-mingw-w64-x86-64 \
  gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
  gcc-s390x-linux-gnu libc6-dev-s390x-cross

# 64-bit ARM for neon, 32-bit ARM for a small size_t, and s390x for big-endian.
CC_aarch64 = aarch64-linux-gnu-gcc
CC_arm = arm-linux-gnueabihf-gcc
CC_s390x = s390x-linux-gnu-gcc
CC_windows = x86_64-w64-mingw32-gcc
CLANG_WINDOWS = clang --target=x86_64-w64-windows-gnu
qemu = qemu-$(1) -L /usr/$(CC_$(1):-gcc=)
# Without setarch -R, one Wine in 8,000 dies: its heap lands on the pages that it needs at 0x7ffe0000.
IN_WINE = setarch -R env WINEDEBUG=-all,err+all WINEPREFIX=$(CURDIR)/build/wine
WINDOWS_SHELL = build/sqlite/windows/sqlite3.exe

# Wine's services must be up first, or each shell starts them and they hold its output open. The
# server refuses to start if it runs already, and any other failure shows in the next line.
define START_WINE
mkdir -p build/wine
$(IN_WINE) wineserver -p30 >/dev/null 2>&1 || true
$(IN_WINE) wine $(WINDOWS_SHELL) -version >/dev/null 2>&1
endef

# The oracle and SQL tests of one target: $(call emulated,target,its default kernel)
emulated = "$(call qemu,$(1)) build/$(1)/oracle-test" \
  "$(RUN_SQL) --shell '$(call qemu,$(1)) $(CURDIR)/build/sqlite/$(1)/shell-old' \
  --load build/$(1)/zfunc.so --expect $(2)"

# The short form spends the time of -O2 only on neon, and on the vectors that GCC spills on Windows.
CROSS_CFLAGS = $(call short_or_full,-Os,)
build/aarch64/ext/simd/neon.o build/windows/ext/simd/avx2.o: private COMPILE += -O2

.PHONY: cross cross-packages cross-dll

cross-packages:
	ext/tools/need-packages.sh $(CROSS_PACKAGES)

cross-build-%: $(SQLITE_OLD)/sqlite3.c
	+$(call variant,$*,$(CROSS_CFLAGS)) CC=$(CC_$*) CPPFLAGS=-I$(SQLITE_OLD) build/$*/zfunc.so build/$*/oracle-test

cross-dll: $(SQLITE_OLD)/sqlite3.c
	$(MAKE) --no-print-directory BUILD=build/windows CC=$(CC_windows) CPPFLAGS=-I$(SQLITE_OLD) \
	  CFLAGS=$(CROSS_CFLAGS) LIBRARY=build/windows/zfunc.dll
	$(MAKE) --no-print-directory BUILD=build/windows-clang CC='$(CLANG_WINDOWS)' \
	  CFLAGS=$(call short_or_full,-O0,) CPPFLAGS=-I$(SQLITE_OLD) LIBRARY=build/windows-clang/zfunc.dll \
	  LDFLAGS=-L$$(dirname $$($(CC_windows) -print-libgcc-file-name))

$(WINDOWS_SHELL): build/sqlite/windows/shell.o build/sqlite/windows/old.o
	$(CC_windows) -o $@ $^

cross: cross-packages ## test on 64-bit and 32-bit ARM, big-endian, x86-64 without AVX2, and Windows
	$(MAKE) --no-print-directory $(LIBRARY) $(BUILD)/oracle-test cross-dll $(WINDOWS_SHELL) \
	  $(foreach target,aarch64 arm s390x,cross-build-$(target) build/sqlite/$(target)/shell-old)
	x86_64-w64-mingw32-objdump -p build/windows/zfunc.dll >build/windows/headers.txt
	awk '/DLL Name/ { found = 1; if (tolower($$3) !~ /^(kernel32|msvcrt)\.dll$$/) { print; other = 1 } } \
	  END { exit !found || other }' build/windows/headers.txt
	$(START_WINE)
	@# SQLite 3.31 cannot guess the entry point from a path with backslashes. Its lines end in CR LF.
	for folder in windows windows-clang; do \
	  answer=$$($(IN_WINE) wine $(WINDOWS_SHELL) :memory: ".load 'build\\$$folder\\zfunc.dll'" \
	    "SELECT 'found ' || zfind_near('a banana', 'nenas', 2, 'typos')") && \
	  test "$${answer%?}" = 'found 5' || { echo "$$folder printed: $$answer"; exit 1; }; \
	done
	@$(call percent,2,4) $(TALLY) \
	  "$(RUN_SQL) --shell '$(IN_WINE) wine $(CURDIR)/$(WINDOWS_SHELL)' --load build/windows/zfunc.dll" \
	  $(call emulated,aarch64,neon) $(call emulated,arm,portable) $(call emulated,s390x,portable) \
	  "qemu-x86_64 -cpu qemu64 $(BUILD)/oracle-test" \
	  "$(RUN_SQL) --shell 'qemu-x86_64 -cpu qemu64 $(shell command -v $(SQLITE3))' --load $(LIBRARY) --expect portable"
