// In a BLOB, patterns that are BLOBs count bytes and the others characters. So a list with both
// kinds has two sweeps, whose rows are merged.
#include "sqlite/zpatterns/search.h"

#include "sqlite/results.h"

typedef struct {
  Sweep *sweep;
  Options options;
  bool has_row;
  SweptRow row;
  Odometer starts;
  Odometer ends; // for matches that go round a ring
} SweptPart;

struct ListSearch {
  ListRequest request;
  Host *host;
  Text text;
  SweptPart parts[2];
  SweptPart *current; // NULL before the first row
};

static void list_search_free(ListSearch *search) {
  for (size_t i = 0; search && i < COUNT_OF(search->parts); i++)
    sweep_free(search->parts[i].sweep);
  host_free(search);
}

static ListSearch *list_search_new(Host *host, const ListRequest *request) {
  ListSearch *search = host_zeroed(host, 1, sizeof *search);
  if (!search)
    return NULL;
  search->request = *request;
  PatternList *list = request->list;
  const bool all_blobs = list->blobs == list->distinct.count;
  // Under nooverlap the two kinds compete, so they must be read alike.
  const bool mixed = !reads_utf8(request->options) && list->blobs && !all_blobs &&
                     !(request->options & OPTION_NOOVERLAP);
  SweptPart *part = search->parts;
  part->options = all_blobs ? request->options : request->options & ~(Options)OPTION_BYTES;
  part->sweep = sweep_new(host, list, mixed ? SWEEP_OTHERS : SWEEP_ALL, request->k, part->options);
  if (mixed) {
    part[1].options = request->options;
    part[1].sweep = sweep_new(host, list, SWEEP_BLOBS, request->k, request->options);
  }
  if (host_ok(host))
    return search;
  list_search_free(search);
  return NULL;
}

void shelf_put(SearchShelf *shelf, ListSearch *search) {
  for (size_t i = 0; search && i < SHELF_PLACES; i++) {
    ListSearch *older = shelf->at[i];
    shelf->at[i] = search;
    search = older;
  }
  list_search_free(search);
}

void shelf_trim(SearchShelf *shelf, const PatternList *list) {
  enum { ALWAYS_ROOM = 16 << 20, ROOM_FOR_EACH = 120 };
  uint64_t size = 0;
  for (size_t i = 0; i < SHELF_PLACES; i++) {
    ListSearch *search = shelf->at[i];
    if (!search)
      continue;
    const bool is_latest = size == 0;
    size += search->request.list == list ? sweep_size(search->parts[0].sweep) : 0;
    if (!list || search->request.list != list ||
        (!is_latest && size > ALWAYS_ROOM + (uint64_t)ROOM_FOR_EACH * list->distinct.count)) {
      list_search_free(search);
      shelf->at[i] = NULL;
    }
  }
}

static bool is_compiled_for(const ListSearch *search, const ListRequest *request) {
  return search && search->request.list == request->list && search->request.k == request->k &&
         search->request.options == request->options;
}

ListSearch *shelf_exchange(Host *host, SearchShelf *shelf, ListSearch *held,
                           const ListRequest *request) {
  if (is_compiled_for(held, request))
    return held;
  shelf_put(shelf, held);
  for (size_t i = 0; i < SHELF_PLACES; i++) {
    ListSearch *search = shelf->at[i];
    if (is_compiled_for(search, request)) {
      shelf->at[i] = NULL;
      return search;
    }
  }
  shelf_trim(shelf, request->list);
  return list_search_new(host, request);
}

void list_search_start(ListSearch *search, Host *host, Text text) {
  search->host = host;
  search->text = text;
  search->current = search->parts;
  for (SweptPart *part = search->parts; part < search->parts + 2 && part->sweep; part++) {
    part->starts = part->ends = (Odometer){0};
    sweep_start(part->sweep, host, text);
    if (part != search->current)
      part->has_row = sweep_next(part->sweep, &part->row);
  }
}

static uint64_t swept_position(const ListSearch *search, SweptPart *part) {
  return odometer_read(search->host, &part->starts, search->text, part->options,
                       part->row.position_start);
}

static uint64_t swept_length(const ListSearch *search, SweptPart *part) {
  const Match match = part->row.match;
  if (match.end <= search->text.size)
    return count_positions(search->host, text_between(search->text, match.start, (size_t)match.end),
                           part->options);
  return odometer_read(search->host, &part->ends, search->text, part->options, match.end - 1) -
         swept_position(search, part) + 1;
}

static bool goes_first(const ListSearch *search, SweptPart *a, SweptPart *b) {
  if (!a->has_row || !b->has_row)
    return a->has_row;
  if (swept_position(search, a) != swept_position(search, b))
    return swept_position(search, a) < swept_position(search, b);
  if (swept_length(search, a) != swept_length(search, b))
    return swept_length(search, a) > swept_length(search, b);
  const PatternList *list = search->request.list;
  return texts_compare(listed_text(list, a->row.pattern), listed_text(list, b->row.pattern)) < 0;
}

bool list_search_next(ListSearch *search) {
  SweptPart *parts = search->parts;
  search->current->has_row = sweep_next(search->current->sweep, &search->current->row);
  if (parts[1].sweep)
    search->current = goes_first(search, parts, parts + 1) ? parts : parts + 1;
  return search->current->has_row;
}

static void result_listed(sqlite3_context *context, const PatternList *list, uint32_t pattern) {
  const ListedType type = listed_type(list, pattern);
  if (type == LISTED_INTEGER)
    sqlite3_result_int64(context, listed_number(list, pattern).integer);
  else if (type == LISTED_REAL)
    sqlite3_result_double(context, listed_number(list, pattern).real);
  else
    result_string(context, listed_text(list, pattern), type == LISTED_BLOB, SQLITE_TRANSIENT);
}

void list_search_column(ListSearch *search, sqlite3_context *context, int column) {
  SweptPart *part = search->current;
  switch (column) {
  case SWEPT_PATTERN:
    result_listed(context, search->request.list, part->row.pattern);
    break;
  case SWEPT_POS:
    sqlite3_result_int64(context, (sqlite3_int64)swept_position(search, part));
    break;
  case SWEPT_LEN:
    sqlite3_result_int64(context, (sqlite3_int64)swept_length(search, part));
    break;
  case SWEPT_DISTANCE:
    sqlite3_result_int64(context, (sqlite3_int64)part->row.match.distance);
    break;
  default:
    result_matched(context, search->host, search->text, part->options, part->row.match);
  }
}
