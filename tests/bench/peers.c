// The floor and the peers as SQL functions, for the benchmark only. Each peer takes
// (text, pattern, k, mode), compiles its pattern once a statement, and stops as early as it may.
#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT1

#include <edlib.h>
#include <hs/hs.h>
#include <stringzilla/stringzilla.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *pattern;
  size_t size;
  int k;
  bool counting, measuring, nocase, edits, refused;
  hs_database_t *database;
  hs_scratch_t *scratch;
  sz_utf8_uncased_needle_metadata_t needle;
} Query;

static void query_free(void *freed) {
  Query *query = freed;
  hs_free_scratch(query->scratch);
  hs_free_database(query->database);
  free(query);
}

static Query *query_new(sqlite3_value **argv) {
  const size_t size = (size_t)sqlite3_value_bytes(argv[1]);
  const char *mode = (const char *)sqlite3_value_text(argv[3]);
  Query *query = calloc(1, sizeof *query + size);
  if (!query)
    abort();
  query->pattern = memcpy(query + 1, sqlite3_value_text(argv[1]), size);
  query->size = size;
  query->k = sqlite3_value_int(argv[2]);
  query->counting = strstr(mode, "count") != NULL;
  query->measuring = strstr(mode, "distance") != NULL;
  query->nocase = strstr(mode, "nocase") != NULL;
  query->edits = strstr(mode, "edits") != NULL;
  return query;
}

static Query *query_of(sqlite3_context *context, sqlite3_value **argv) {
  Query *query = sqlite3_get_auxdata(context, 1);
  if (query)
    return query;
  sqlite3_set_auxdata(context, 1, query_new(argv), query_free);
  return sqlite3_get_auxdata(context, 1);
}

// Fetches the value and touches each cache line.
static void floor_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const unsigned char *text = sqlite3_value_text(argv[0]);
  const int size = sqlite3_value_bytes(argv[0]);
  int sum = 0;
  for (int at = 0; at < size; at += 64)
    sum += text[at];
  sqlite3_result_int(context, sum);
}

static bool hyperscan_compile(Query *query) {
  char expression[1024] = "";
  unsigned flags = query->counting ? 0 : HS_FLAG_SINGLEMATCH;
  for (size_t i = 0; i < query->size; i++) {
    const unsigned char byte = (unsigned char)query->pattern[i];
    const bool as_utf8 = query->nocase && byte >= 0x80;
    flags |= as_utf8 ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0;
    const size_t used = strlen(expression);
    snprintf(expression + used, sizeof expression - used, as_utf8 ? "%c" : "\\x%02x", byte);
  }
  flags |= query->nocase ? HS_FLAG_CASELESS : 0;
  hs_expr_ext_t distance = {.edit_distance = (unsigned)query->k,
                            .hamming_distance = (unsigned)query->k};
  if (query->k)
    distance.flags = query->edits ? HS_EXT_FLAG_EDIT_DISTANCE : HS_EXT_FLAG_HAMMING_DISTANCE;
  hs_compile_error_t *error = NULL;
  const hs_error_t compiled = hs_compile_ext_multi((const char *[]){expression}, &flags, NULL,
                                                   (const hs_expr_ext_t *[]){&distance}, 1,
                                                   HS_MODE_BLOCK, NULL, &query->database, &error);
  hs_free_compile_error(error);
  return compiled == HS_SUCCESS && hs_alloc_scratch(query->database, &query->scratch) == HS_SUCCESS;
}

typedef struct {
  int count;
  bool stop;
} Tally;

static int hyperscan_match(unsigned id, unsigned long long from, unsigned long long to,
                           unsigned flags, void *tally) {
  (void)id, (void)from, (void)to, (void)flags;
  ((Tally *)tally)->count++;
  return ((Tally *)tally)->stop;
}

// Compiling can take Hyperscan longer than the search, so the last database outlives its statement
// and a trial on one row compiles it before the timing.
static void hyperscan(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  static Query *kept;
  static char kept_key[512];
  Query *query = sqlite3_get_auxdata(context, 1);
  if (!query) {
    char key[sizeof kept_key];
    snprintf(key, sizeof key, "%s/%d/%s", sqlite3_value_text(argv[3]), sqlite3_value_int(argv[2]),
             sqlite3_value_text(argv[1]));
    if (!kept || strcmp(key, kept_key) != 0) {
      if (kept)
        query_free(kept);
      kept = query_new(argv);
      memcpy(kept_key, key, sizeof key);
      kept->refused = !hyperscan_compile(kept);
    }
    query = kept;
    sqlite3_set_auxdata(context, 1, query, NULL);
  }
  if (query->refused) {
    sqlite3_result_error(context, "refused", -1);
    return;
  }
  const char *text = (const char *)sqlite3_value_text(argv[0]);
  Tally tally = {0, !query->counting};
  hs_scan(query->database, text, (unsigned)sqlite3_value_bytes(argv[0]), 0, query->scratch,
          hyperscan_match, &tally);
  sqlite3_result_int(context, tally.count);
}

static void stringzilla(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  Query *query = query_of(context, argv);
  const char *text = (const char *)sqlite3_value_text(argv[0]);
  const char *end = text + sqlite3_value_bytes(argv[0]);
  int count = 0;
  for (sz_size_t matched = 0;;) {
    const sz_size_t size = (sz_size_t)(end - text);
    text = query->nocase ? sz_utf8_uncased_search(text, size, query->pattern, query->size,
                                                  &query->needle, &matched)
                         : sz_find(text, size, query->pattern, query->size);
    if (!text)
      break;
    count++;
    do
      text++;
    while (query->nocase && (*text & 0xC0) == 0x80);
  }
  sqlite3_result_int(context, count);
}

static void edlib(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const Query *query = query_of(context, argv);
  const char *text = (const char *)sqlite3_value_text(argv[0]);
  const EdlibAlignResult result =
      edlibAlign(query->pattern, (int)query->size, text, sqlite3_value_bytes(argv[0]),
                 edlibNewAlignConfig(query->k, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0));
  sqlite3_result_int(context,
                     query->measuring ? result.editDistance + 1 : result.editDistance >= 0);
  edlibFreeAlignResult(result);
}

static void edlib_whole(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const char *a = (const char *)sqlite3_value_text(argv[0]);
  const char *b = (const char *)sqlite3_value_text(argv[1]);
  const EdlibAlignResult result = edlibAlign(
      a, sqlite3_value_bytes(argv[0]), b, sqlite3_value_bytes(argv[1]), edlibDefaultAlignConfig());
  sqlite3_result_int(context, result.editDistance);
  edlibFreeAlignResult(result);
}

int sqlite3_peers_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api)
  const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
  return sqlite3_create_function(db, "read_floor", 1, flags, NULL, floor_function, NULL, NULL) |
         sqlite3_create_function(db, "hyperscan", 4, flags, NULL, hyperscan, NULL, NULL) |
         sqlite3_create_function(db, "stringzilla", 4, flags, NULL, stringzilla, NULL, NULL) |
         sqlite3_create_function(db, "edlib", 4, flags, NULL, edlib, NULL, NULL) |
         sqlite3_create_function(db, "edlib_whole", 2, flags, NULL, edlib_whole, NULL, NULL);
}
