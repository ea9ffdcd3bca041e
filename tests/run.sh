#!/bin/sh
# Installs what is missing, and runs the tests, or makes the targets that are named.
set -eu
cd "$(dirname "$0")/.."
ext/tools/need-packages.sh gcc libc6-dev make libsqlite3-dev sqlite3 python3 unicode-data libedlib-dev \
  bzip2
make -s -j2 "${@:-test}"
