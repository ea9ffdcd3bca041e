#include "support/list_trial.h"

#include "oracle/oracle.h"
#include "oracle/unicode.h"

static const char OURS[] = "SELECT pattern, pos, len, distance, matched FROM tags(?1, ?3, ?4)";
static const char JOIN[] =
    "SELECT word, pos, len, distance, matched"
    " FROM (SELECT word, min(typeof(word) = 'blob') FROM list GROUP BY CAST(word AS BLOB))"
    " CROSS JOIN zmatches(?1, word, ?3, ?4)"
    " ORDER BY pos, len DESC, CAST(word AS BLOB), distance";

void trial_add(Trial *trial, Bytes pattern, bool is_blob) {
  trial->is_blob[trial->count] = is_blob;
  trial->patterns[trial->count++] = pattern;
}

void trial_prepare(sqlite3 *db) {
  db_execute(db, "CREATE TABLE list(word); CREATE VIRTUAL TABLE tags USING zpatterns(list, word)");
}

static void store_list(sqlite3 *db, const Trial *trial) {
  db_execute(db, "DELETE FROM list");
  sqlite3_stmt *insert = db_prepare(db, "INSERT INTO list VALUES (?2)");
  for (size_t i = 0; i < trial->count; i++) {
    const Bytes pattern = trial->patterns[i];
    if (trial->is_blob[i])
      sqlite3_bind_blob(insert, 2, pattern.data, (int)pattern.size, SQLITE_STATIC);
    else
      sqlite3_bind_text(insert, 2, (char *)pattern.data, (int)pattern.size, SQLITE_STATIC);
    require(sqlite3_step(insert) == SQLITE_DONE && !sqlite3_reset(insert), "an insert");
  }
  sqlite3_finalize(insert);
}

static Bytes rows_of(sqlite3 *db, const char *sql, const Case *search) {
  sqlite3_stmt *statement = db_prepare(db, sql);
  Bytes rows = bytes_of("", 0);
  db_bind_case(statement, search);
  require(db_collect(statement, &rows) == SQLITE_DONE, sqlite3_errmsg(db));
  sqlite3_finalize(statement);
  return rows;
}

typedef struct {
  size_t start, length, distance; // in letters
} Substring;

typedef struct {
  Substring substring;
  Bytes pattern;
  bool is_blob;
  Row row;
} Rival;

static int order_of(size_t a, size_t b) {
  return (a > b) - (a < b);
}

// Of two with the same bytes, TEXT stands for both.
static int by_pattern(const Rival *a, const Rival *b) {
  const size_t size = a->pattern.size < b->pattern.size ? a->pattern.size : b->pattern.size;
  const int order = memcmp(a->pattern.data, b->pattern.data, size);
  return order ? order
               : order_of(2 * a->pattern.size + a->is_blob, 2 * b->pattern.size + b->is_blob);
}

static int best_first(const void *first, const void *second) {
  const Substring *a = first;
  const Substring *b = second;
  if (a->distance != b->distance)
    return order_of(a->distance, b->distance);
  if (a->start != b->start)
    return order_of(a->start, b->start);
  return a->length != b->length ? order_of(b->length, a->length) : by_pattern(first, second);
}

static int as_rows(const void *first, const void *second) {
  const Rival *a = first;
  const Rival *b = second;
  if (a->row.pos != b->row.pos)
    return order_of(a->row.pos, b->row.pos);
  if (a->row.len != b->row.len)
    return order_of(b->row.len, a->row.len);
  return by_pattern(a, b) ? by_pattern(a, b) : order_of(a->row.distance, b->row.distance);
}

// Whether a BLOB is read as bytes: only if no pattern stands in the list as TEXT.
static bool all_are_blobs(const Trial *trial) {
  bool all = trial->search.blobs;
  for (size_t i = 0; i < trial->count; i++)
    all &= trial->is_blob[i];
  return all;
}

static bool is_bounded(const Case *search, Letters text, const bool *inside, Letters pattern,
                       size_t start, size_t end) {
  if (search->novariant && end < text.count && oracle_is_half_a_letter(text.at[end]))
    return false;
  return !search->words ||
         (!inside[start] && !inside[end] &&
          oracle_is_separator(text.at[start]) <= oracle_is_separator(pattern.at[0]) &&
          oracle_is_separator(text.at[end - 1]) <=
              oracle_is_separator(pattern.at[pattern.count - 1]));
}

// Whether a separator at either end gains nothing. `next` has the distances from the next start.
static bool is_loose(const Letter *at, size_t length, const size_t *here, const size_t *next) {
  const size_t distance = here[length];
  return distance && length > 1 &&
         ((oracle_is_separator(at[0]) && next[length - 1] <= distance) ||
          (oracle_is_separator(at[length - 1]) && here[length - 1] <= distance));
}

// Adds every substring that is a match of the search's pattern.
static void add_rivals(const Case *search, Letters text, bool is_blob, Bytes *rivals) {
  const Letters pattern = oracle_folded(search->pattern, search);
  const size_t m = pattern.count;
  const size_t k = search->k < m ? (size_t)search->k : m;
  const bool editing = search->edits || search->typos;
  bool *inside = oracle_inside_words(text);
  size_t *here = allocate(m + k + 1, sizeof *here);
  size_t *next = allocate(m + k + 1, sizeof *next);
  for (size_t start = text.count; m && start-- > 0;) {
    const Letter *at = text.at + start;
    const size_t most = m + k < text.count - start ? m + k : text.count - start;
    memcpy(next, here, (m + k + 1) * sizeof *next);
    here[m] = 0;
    for (size_t i = 0; i < m && m <= most; i++)
      here[m] += !oracle_letters_match(search, at[i], pattern.at[i]);
    if (editing)
      oracle_edit_distances(at, most, pattern, search, here);
    for (size_t length = editing ? 1 : m; length <= most && (editing || length == m); length++) {
      const size_t distance = here[length];
      if (distance <= k && !(editing && is_loose(at, length, here, next)) &&
          is_bounded(search, text, inside, pattern, start, start + length))
        bytes_add(rivals, &(Rival){{start, length, distance}, search->pattern, is_blob, {0}},
                  sizeof(Rival));
    }
  }
  free(here);
  free(next);
  free(inside);
  free(pattern.at);
}

// A row takes in the dropped marks that follow it.
static Row row_of(const Case *search, Letters text, Substring substring) {
  const Letter *last = &text.at[substring.start + substring.length - 1];
  Row row = {.distance = substring.distance,
             .start = text.at[substring.start].offset,
             .end = last->offset + last->size};
  while (last < text.at + text.count && last->offset < row.end)
    last++;
  const size_t next = last < text.at + text.count ? last->offset : search->text.size;
  const Letters dropped =
      oracle_written((Bytes){search->text.data + row.end, next - row.end, 0}, search->blobs);
  for (const Letter *mark = dropped.at;
       mark < dropped.at + dropped.count && mark->code < CODE_POINTS &&
       unicode_is((uint32_t)mark->code, "M");
       mark++)
    row.end += mark->size;
  free(dropped.at);
  row.pos = oracle_position(search->text, search->blobs, row.start);
  row.len = oracle_position(search->text, search->blobs, row.end - 1) - row.pos + 1;
  return row;
}

static Bytes competing_rows(const Trial *trial) {
  Case search = trial->search;
  search.blobs = all_are_blobs(trial);
  const Letters text = oracle_folded(search.text, &search);
  Bytes all = bytes_of("", 0);
  for (size_t i = 0; i < trial->count; i++) {
    search.pattern = trial->patterns[i];
    add_rivals(&search, text, trial->is_blob[i], &all);
  }
  Rival *rivals = (void *)all.data;
  qsort(rivals, all.size / sizeof *rivals, sizeof *rivals, best_first);
  uint8_t *taken = allocate(text.count, 1);
  size_t count = 0;
  for (size_t i = 0; i < all.size / sizeof *rivals; i++) {
    const Substring substring = rivals[i].substring;
    if (memchr(taken + substring.start, 1, substring.length))
      continue;
    memset(taken + substring.start, 1, substring.length);
    rivals[count] = rivals[i];
    rivals[count++].row = row_of(&search, text, substring);
  }
  qsort(rivals, count, sizeof *rivals, as_rows);
  Bytes rows = bytes_of("", 0);
  for (const Rival *rival = rivals; rival < rivals + count; rival++) {
    const Row row = rival->row;
    add_string(&rows, rival->is_blob, rival->pattern);
    add_integer(&rows, row.pos);
    add_integer(&rows, row.len);
    add_integer(&rows, row.distance);
    add_string(&rows, search.blobs, (Bytes){search.text.data + row.start, row.end - row.start, 0});
  }
  free(taken);
  free(all.data);
  free(text.at);
  return rows;
}

bool trial_run(Trial *trial, sqlite3 *const connections[KERNEL_COUNT]) {
  bool passed = true;
  Bytes right = {0};
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    sqlite3 *db = connections[kernel];
    if (!db)
      continue;
    store_list(db, trial);
    if (!right.data)
      right = trial->search.nooverlap ? competing_rows(trial) : rows_of(db, JOIN, &trial->search);
    Bytes ours = rows_of(db, OURS, &trial->search);
    size_t same = 0;
    while (same < ours.size && same < right.size && ours.data[same] == right.data[same])
      same++;
    same -= same < 60 ? same : 60;
    if (!check(bytes_equal(ours, right), "%zu patterns, on %s:\n%.150s\nshould be\n%.150s",
               trial->count, KERNEL_NAMES[kernel], ours.data + same, right.data + same)) {
      case_print(&trial->search);
      passed = false;
    }
    free(ours.data);
  }
  free(right.data);
  for (size_t i = 0; i < trial->count; i++)
    free(trial->patterns[i].data);
  case_free(&trial->search);
  return passed;
}
