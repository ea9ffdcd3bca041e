#!/bin/sh
# Unpacks an npm package into a folder, without running anything in it.
# Usage: fetch.sh NAME@VERSION FOLDER
set -eu

command -v npm >/dev/null || "$(dirname "$0")/../ext/tools/need-packages.sh" npm
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
(cd "$scratch" && npm pack --silent "$1" >/dev/null && tar -xzf ./*.tgz)
mkdir -p "$(dirname "$2")"
mv "$scratch/package" "$2"
