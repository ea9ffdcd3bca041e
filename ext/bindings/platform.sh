#!/bin/sh
# Prints what Node and what pip call the platform that a compiler builds for, or "native native" for
# another one that is this machine's. It goes by the predefined macros, which flags like -m32 change.
# Usage: platform.sh COMPILER [FLAG...]
set -eu

macros=$("$@" -dM -E -x c - </dev/null)
value() { printf '%s\n' "$macros" | sed -n "s/^#define $1 //p"; }
has() { [ -n "$(value "$1")" ]; }

processor=unknown
if has __x86_64__; then processor=x64
elif has __i386__; then processor=ia32
elif has __aarch64__ && ! has __AARCH64EB__; then processor=arm64
elif has __ARMEL__; then processor=arm
elif has __s390x__; then processor=s390x
elif has __powerpc64__ && has __LITTLE_ENDIAN__; then processor=ppc64
elif has __riscv && has __LP64__; then processor=riscv64
fi

system=unknown
if has _WIN32; then system=win32
elif has __APPLE__; then system=darwin
elif has __linux__ && ! has __ANDROID__; then system=linux
fi

# The oldest macOS that the library runs on, from 1090, 101500 or 130000.
macos() {
  oldest=$(value __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__)
  if [ "$oldest" -ge 110000 ]; then echo "macosx_$((oldest / 10000))_0"
  elif [ "$oldest" -ge 100000 ]; then echo "macosx_10_$((oldest / 100 % 100))"
  else echo macosx_10_9
  fi
}

case $system-$processor in
  linux-x64) tag=linux_x86_64 ;;
  linux-ia32) tag=linux_i686 ;;
  linux-arm64) tag=linux_aarch64 ;;
  linux-arm) if [ "$(value __ARM_ARCH)" -ge 7 ]; then tag=linux_armv7l; else tag=linux_armv6l; fi ;;
  linux-ppc64) tag=linux_ppc64le ;;
  linux-s390x | linux-riscv64) tag=linux_$processor ;;
  win32-x64) tag=win_amd64 ;;
  win32-ia32) tag=win32 ;;
  win32-arm64) tag=win_arm64 ;;
  darwin-x64) tag=$(macos)_x86_64 ;;
  darwin-arm64) tag=$(macos)_arm64 ;;
  *)
    target=$("$@" -dumpmachine)
    if [ "$target" != "$(cc -dumpmachine 2>/dev/null || echo "$target")" ]; then
      echo "zfunc does not know what pip and Node call $target; make the package there" >&2
      exit 1
    fi
    echo native native
    exit
    ;;
esac
echo "$system-$processor $tag"
