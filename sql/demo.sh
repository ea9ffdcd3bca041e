#!/bin/sh
# Installs what is missing, builds zfunc.so, and runs demo.sql.
set -eu
cd "$(dirname "$0")/.."
ext/tools/need-packages.sh gcc libc6-dev make libsqlite3-dev sqlite3
make -s -j2 demo
