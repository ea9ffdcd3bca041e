#!/bin/sh
# Installs what is missing, and runs the short form of the tests, or makes the targets that are named.
set -eu
cd "$(dirname "$0")/.."
ext/tools/need-packages.sh gcc libc6-dev make libsqlite3-dev sqlite3 python3 unicode-data libedlib-dev \
  bzip2
if [ $# = 0 ]; then
  export SHORT="${SHORT:-1}"
  set -- test
  echo "Building the library and its tests"
fi
make -s -j2 "$@"
