#!/bin/sh
# Passes only if a command succeeds and prints nothing. It is for tools that report a fault and still
# exit with 0. `! tool | grep .` would pass when the tool is missing or crashes.
# Usage: silent.sh COMMAND...
set -u
output=$("$@" 2>&1)
status=$?
[ -z "$output" ] || printf '%s\n' "$output" >&2
[ $status = 0 ] && [ -z "$output" ]
