// Hyperscan on a list of patterns, for the benchmark only.
//
// hyperscan_list(text, patterns, k) counts all matches of the patterns, which are the lines of its
// second argument, with up to k mismatches. It compiles them once a statement.
#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT1

#include <hs/hs.h>

#include <stdlib.h>
#include <string.h>

typedef struct {
  hs_database_t *database;
  hs_scratch_t *scratch;
} Compiled;

static void compiled_free(void *freed) {
  Compiled *compiled = freed;
  hs_free_scratch(compiled->scratch);
  hs_free_database(compiled->database);
  free(compiled);
}

static void *zeroed(size_t count, size_t size) {
  void *block = calloc(count, size);
  if (!block)
    abort();
  return block;
}

// The patterns are letters, so as expressions they mean themselves.
static Compiled *compile_lines(const char *list, unsigned k) {
  const size_t room = strlen(list) + 1;
  char *lines = memcpy(zeroed(room, 1), list, room);
  const char **patterns = zeroed(room, sizeof *patterns);
  size_t *sizes = zeroed(room, sizeof *sizes);
  unsigned *ids = zeroed(room, sizeof *ids);
  unsigned *flags = zeroed(room, sizeof *flags);
  const hs_expr_ext_t **distances = zeroed(room, sizeof(void *));
  const hs_expr_ext_t distance = {.flags = HS_EXT_FLAG_HAMMING_DISTANCE, .hamming_distance = k};
  unsigned count = 0;
  for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"), count++) {
    patterns[count] = line;
    sizes[count] = strlen(line);
    ids[count] = count;
    distances[count] = &distance;
  }
  Compiled *compiled = zeroed(1, sizeof *compiled);
  hs_compile_error_t *error = NULL;
  const hs_error_t rc = k ? hs_compile_ext_multi(patterns, flags, ids, distances, count,
                                                 HS_MODE_BLOCK, NULL, &compiled->database, &error)
                          : hs_compile_lit_multi(patterns, flags, ids, sizes, count, HS_MODE_BLOCK,
                                                 NULL, &compiled->database, &error);
  if (rc != HS_SUCCESS || hs_alloc_scratch(compiled->database, &compiled->scratch) != HS_SUCCESS)
    abort();
  free(lines);
  free(patterns);
  free(sizes);
  free(ids);
  free(flags);
  free(distances);
  return compiled;
}

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
  (void)id, (void)from, (void)to, (void)flags;
  ++*(int *)count;
  return 0;
}

static void hyperscan_list(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  Compiled *compiled = sqlite3_get_auxdata(context, 1);
  if (!compiled) {
    compiled = compile_lines((const char *)sqlite3_value_text(argv[1]),
                             (unsigned)sqlite3_value_int(argv[2]));
    sqlite3_set_auxdata(context, 1, compiled, compiled_free);
  }
  const char *text = (const char *)sqlite3_value_text(argv[0]);
  int count = 0;
  hs_scan(compiled->database, text, (unsigned)sqlite3_value_bytes(argv[0]), 0, compiled->scratch,
          count_match, &count);
  sqlite3_result_int(context, count);
}

int sqlite3_patternspeer_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api)
  return sqlite3_create_function(db, "hyperscan_list", 3, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL,
                                 hyperscan_list, NULL, NULL);
}
