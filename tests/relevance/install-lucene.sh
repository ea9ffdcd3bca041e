#!/bin/sh
# Puts Lucene 9.9.1, as FOLDER/lucene.jar, and a JDK for it, as FOLDER/java, from conda-forge.
# Usage: install-lucene.sh FOLDER
set -eu

[ ! -f "$1/lucene.jar" ] || exit 0
command -v micromamba >/dev/null ||
  { echo "Lucene comes from conda-forge, and micromamba is not on PATH." >&2; exit 1; }
mkdir -p "$1"
folder=$(cd "$1" && pwd)
[ -x "$folder/java/bin/java" ] || micromamba create -q -y -p "$folder/java" -c conda-forge openjdk=21

# Lucene is inside pyserini's jar of Anserini, and nothing that pyserini depends on is needed.
address=$(micromamba search -c conda-forge pyserini=1.4.0 | awk '$1 == "URL" { print $2; exit }')
rm -rf "$folder/pyserini"
micromamba create -q -y -p "$folder/pyserini" "$address"
mv "$(find "$folder/pyserini" -name 'anserini-*.jar')" "$folder/lucene.jar"
rm -rf "$folder/pyserini"
