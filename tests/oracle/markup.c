// Highlights and snippets, a byte at a time.
#include "oracle/oracle.h"

static void add_escaped(Bytes *result, uint8_t byte, bool html) {
  static const char SPECIAL[] = "&<>\"'";
  static const char *const ESCAPES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#x27;"};
  const char *special = html && byte ? strchr(SPECIAL, byte) : NULL;
  if (special)
    bytes_add_string(result, ESCAPES[special - SPECIAL]);
  else
    bytes_add(result, &byte, 1);
}

static Row widened(Row row, const bool *edges) {
  while (!edges[row.start])
    row.start--;
  while (!edges[row.end])
    row.end++;
  return row;
}

static Bytes mark(const Case *search, Rows rows, size_t from, size_t to) {
  // Two neighbouring bytes share a pair of markers when one row holds them both.
  bool *marked = allocate(search->text.size, sizeof *marked);
  bool *joined_to_previous = allocate(search->text.size + 1, sizeof *joined_to_previous);
  bool *edges = oracle_cluster_edges(search->text, search->blobs);
  for (size_t index = 0; index < rows.count; index++) {
    const Row row = widened(rows.at[index], edges);
    for (size_t i = row.start; i < row.end; i++) {
      marked[i] = true;
      joined_to_previous[i] |= i > row.start;
    }
  }
  Bytes result = bytes_of("", 0);
  bytes_add_string(&result, from > 0 ? "…" : "");
  for (size_t i = from; i < to; i++) {
    bytes_add_string(&result, marked[i] && (i == from || !joined_to_previous[i]) ? "[" : "");
    add_escaped(&result, search->text.data[i], search->html);
    bytes_add_string(&result, marked[i] && (i + 1 == to || !joined_to_previous[i + 1]) ? "]" : "");
  }
  bytes_add_string(&result, to < search->text.size ? "…" : "");
  free(edges);
  free(marked);
  free(joined_to_previous);
  return result;
}

Bytes oracle_highlight(const Case *search, Rows rows) {
  return mark(search, rows, 0, search->text.size);
}

Bytes oracle_snippet(const Case *search, Rows rows) {
  Row best = rows.at[0];
  for (size_t i = 1; i < rows.count; i++) {
    if (rows.at[i].distance < best.distance)
      best = rows.at[i];
  }
  bool *edges = oracle_cluster_edges(search->text, search->blobs);
  best = widened(best, edges);
  const Letters text = oracle_written(search->text, search->blobs);
  size_t first = 0;
  size_t past = 0;
  for (size_t i = 0; i < text.count; i++) {
    first += text.at[i].offset < best.start;
    past += text.at[i].offset < best.end;
  }
  size_t from = first > search->context ? text.at[first - search->context].offset : 0;
  size_t to = text.count - past > search->context ? text.at[past + search->context].offset
                                                  : search->text.size;
  while (!edges[from])
    from++;
  while (!edges[to])
    to--;
  free(edges);
  free(text.at);
  return mark(search, rows, from, to);
}
