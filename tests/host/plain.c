// Indexes hold what zplain gives, so no release may change it by chance.
//
// If a checksum here fails, a result has changed. Only a corrected wrong result may do that, and
// docs/limits.md must then tell users to rebuild.
#include "analysis/markup/named_references.h"
#include "support/db.h"

#include <stdio.h>

static const uint64_t HTML_CHECKSUM = 0x3319FC2FCADFEDE3U;
static const uint64_t MARKDOWN_CHECKSUM = 0xD679BE5BD5B7CC56U;
static const uint64_t JSON_CHECKSUM = 0xEBF2DF6D9ACB761EU;
static const uint64_t NAMES_CHECKSUM = 0x6A5544024C0CCC3EU;

// Sources are drawn from these pieces, each of which ends at a `$`.
static const char HTML_PIECES[] =
    "tea$Zoë$ "
    "$\n$\xC2\xA0$\xE3\x80\x80$\xE2\x80\x94$\xFF$<$>$</$/>$=$\"$'$-$!$;$&$&amp$&notin;$&not$"
    "&#$&#x$150$d800$0$<p>$</P>$<b>$</b>$<br>$<td>$<a href=$<img alt=$<input ALT='a&lt=' alt=b>$"
    "<!--$-->$--!>$<!doctype$<?$<script>$</script>$<style>$</style $<title>$</title>$<xmp>$</xmp>$"
    "<template>$</template>$<svg>$</svg>$<style/>$<![CDATA[$]]>$<plaintext$<my-element>$";
static const char MARKDOWN_PIECES[] =
    "tea$Zoë$a$A$ $ $  $    $\t$\n$\n$\n$\n\n$\r\n$\r$\xC2\xA0$«$.$*$*$**$_$__$~$~~$`$``$```$~~~$"
    "\\$\\|$[$[$]$]$![$](b)$](<b> 'c')$](b (c))$($)$\"$[a]$[]$[ZOË a]$\n\n[a]: b\n$"
    "\n\n[zoë  a]: <b>\n'c'$]: $# $ #$> $\n> $- $\n- $\n1. $02) $[x] $[ ] $===$---$|$ | $\n-|:-:\n$"
    "\n|-|\n$&amp;$&amp$&#35;$&#x110000;$&#12345678;$<$>$<b>$</b>$<a b='c' d=e f/>$<a b=$<div$"
    "<pre>$</pre>$<script>$</script>$<template>$<!--$-->$<?$?>$<!A$<![CDATA[$]]>$<ab:c>$<a@b.c>$";
static const char JSON_PIECES[] =
    "\"tea\",$\"tea\",$\" Zoë "
    "\\t\xC2\xA0\\\"a\",$\"\\u00e9\\ud83d\\ude00\\udc00\\u0000\\/\",$\"\",$"
    "12,$-0.5e+3,$1E9,$true,$null,$[],${},$[[1], {\"a\": {\"b\": \"c\"}, \"d\": [false]}],$ $\r\n$"
    "[$],${\"a\":$},$01,$1.,$1e,$\"\\x\",$\"\\u12\",$\"\n\",$";

// FNV-1a, with the size of each result.
static void add_result(sqlite3_stmt *statement, Bytes source, uint64_t *checksum) {
  sqlite3_bind_text(statement, 1, (const char *)source.data, (int)source.size, SQLITE_TRANSIENT);
  Bytes rows = bytes_of("", 0);
  require(db_collect(statement, &rows) == SQLITE_DONE, "a result");
  for (size_t i = 0; i < rows.size; i++)
    *checksum = (*checksum ^ rows.data[i]) * 0x100000001B3U;
  free(rows.data);
}

static Bytes random_source(Random *random, const char *pieces, size_t count) {
  const char *starts[128] = {pieces};
  size_t piece_count = 0;
  while (*starts[piece_count]) {
    starts[piece_count + 1] = strchr(starts[piece_count], '$') + 1;
    piece_count++;
  }
  Bytes source = bytes_of("", 0);
  for (size_t i = 0; i < count; i++) {
    const char *const *piece = &starts[random_below(random, piece_count)];
    bytes_add(&source, piece[0], (size_t)(piece[1] - piece[0]) - 1);
  }
  return source;
}

static void expect_pinned(sqlite3 *db, const char *query, const char *pieces, uint64_t pinned) {
  sqlite3_stmt *statement = db_prepare(db, query);
  Random random = {2026};
  uint64_t checksum = 0xCBF29CE484222325U;
  for (size_t i = 0; i < 30000; i++) {
    Bytes source = random_source(&random, pieces, random_below(&random, i % 4 ? 12 : 80));
    add_result(statement, source, &checksum);
    free(source.data);
  }
  sqlite3_finalize(statement);
  check(checksum == pinned, "%s: the checksum is 0x%016llX", query, (unsigned long long)checksum);
}

// An ampersand after each space turns a row of the table into references to all of its names.
static void expect_pinned_names(sqlite3 *db) {
  sqlite3_stmt *statement = db_prepare(db, "SELECT zplain(replace(' ' || ?1, ' ', ' &'), 'html')");
  uint64_t checksum = 0xCBF29CE484222325U;
  for (size_t i = 0; i < sizeof NAMED_REFERENCES / sizeof *NAMED_REFERENCES; i++) {
    Bytes row = bytes_of(NAMED_REFERENCES[i], strlen(NAMED_REFERENCES[i]));
    add_result(statement, row, &checksum);
    free(row.data);
  }
  sqlite3_finalize(statement);
  check(checksum == NAMES_CHECKSUM, "names: the checksum is 0x%016llX",
        (unsigned long long)checksum);
}

int main(void) {
  sqlite3 *db = db_open(":memory:", "");
  expect_pinned(db, "SELECT zplain(?1, 'html')", HTML_PIECES, HTML_CHECKSUM);
  expect_pinned(db, "SELECT zplain(?1, 'markdown')", MARKDOWN_PIECES, MARKDOWN_CHECKSUM);
  expect_pinned(db, "SELECT zplain('[' || ?1 || '0]', 'json')", JSON_PIECES, JSON_CHECKSUM);
  expect_pinned_names(db);
  sqlite3_close(db);
  return check_summary("plain");
}
