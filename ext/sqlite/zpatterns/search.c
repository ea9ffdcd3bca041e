// In a BLOB, patterns that are BLOBs count bytes and the others characters. So a list with both
// kinds has two list matchers, whose rows are merged.
#include "sqlite/zpatterns/search.h"

#include "sqlite/results.h"
#include "sqlite/table.h"

typedef struct {
  ListMatcher *matcher;
  Options options;
  ListRows rows; // the first is the one at hand, and is NULL after the last
  Odometer starts;
  Odometer ends; // for matches that go round a ring
} SearchPart;

struct ListSearch {
  ListRequest request;
  Host *host;
  Text text;
  SearchPart parts[2];
  SearchPart *current;
};

static void list_search_free(ListSearch *search) {
  for (size_t i = 0; search && i < COUNT_OF(search->parts); i++)
    list_matcher_free(search->parts[i].matcher);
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
  SearchPart *part = search->parts;
  part->options = all_blobs ? request->options : request->options & ~(Options)OPTION_BYTES;
  part->matcher =
      list_matcher_new(host, list, mixed ? PART_OTHERS : PART_ALL, request->k, part->options);
  if (mixed) {
    part[1].options = request->options;
    part[1].matcher = list_matcher_new(host, list, PART_BLOBS, request->k, request->options);
  }
  if (host_ok(host))
    return search;
  list_search_free(search);
  return NULL;
}

void search_cache_put(SearchCache *cache, ListSearch *search) {
  for (size_t i = 0; search && i < CACHED_SEARCHES; i++) {
    ListSearch *older = cache->at[i];
    cache->at[i] = search;
    search = older;
  }
  list_search_free(search);
}

void search_cache_trim(SearchCache *cache, const PatternList *list) {
  enum { ALWAYS_ROOM = 16 << 20, ROOM_FOR_EACH = 120 };
  uint64_t size = 0;
  for (size_t i = 0; i < CACHED_SEARCHES; i++) {
    ListSearch *search = cache->at[i];
    if (!search)
      continue;
    const bool is_latest = size == 0;
    size += search->request.list == list ? list_matcher_size(search->parts[0].matcher) : 0;
    if (!list || search->request.list != list ||
        (!is_latest && size > ALWAYS_ROOM + (uint64_t)ROOM_FOR_EACH * list->distinct.count)) {
      list_search_free(search);
      cache->at[i] = NULL;
    }
  }
}

static bool is_compiled_for(const ListSearch *search, const ListRequest *request) {
  return search && search->request.list == request->list && search->request.k == request->k &&
         search->request.options == request->options;
}

ListSearch *search_cache_exchange(Host *host, SearchCache *cache, ListSearch *held,
                                  const ListRequest *request) {
  if (is_compiled_for(held, request))
    return held;
  search_cache_put(cache, held);
  for (size_t i = 0; i < CACHED_SEARCHES; i++) {
    ListSearch *search = cache->at[i];
    if (is_compiled_for(search, request)) {
      cache->at[i] = NULL;
      return search;
    }
  }
  search_cache_trim(cache, request->list);
  return list_search_new(host, request);
}

void list_search_start(ListSearch *search, Host *host, Text text) {
  search->host = host;
  search->text = text;
  search->current = search->parts;
  for (SearchPart *part = search->parts; part < search->parts + 2 && part->matcher; part++) {
    part->starts = part->ends = (Odometer){0};
    list_matcher_start(part->matcher, host, text);
    part->rows = part == search->current ? (ListRows){0} : list_matcher_next(part->matcher);
  }
}

static uint64_t row_position(const ListSearch *search, SearchPart *part) {
  return odometer_read(search->host, &part->starts, search->text, part->options,
                       (size_t)part->rows.at->from);
}

static uint64_t row_length(const ListSearch *search, SearchPart *part) {
  const ListMatch match = *part->rows.at;
  if (match.end <= search->text.size)
    return count_positions(search->host, text_between(search->text, match.start, (size_t)match.end),
                           part->options);
  return odometer_read(search->host, &part->ends, search->text, part->options, match.end - 1) -
         row_position(search, part) + 1;
}

static bool goes_first(const ListSearch *search, SearchPart *a, SearchPart *b) {
  if (!a->rows.at || !b->rows.at)
    return a->rows.at != NULL;
  if (row_position(search, a) != row_position(search, b))
    return row_position(search, a) < row_position(search, b);
  if (row_length(search, a) != row_length(search, b))
    return row_length(search, a) > row_length(search, b);
  const PatternList *list = search->request.list;
  return texts_compare(listed_text(list, a->rows.at->pattern),
                       listed_text(list, b->rows.at->pattern)) < 0;
}

static NEVER_INLINE int next_rows(ListSearch *search) {
  SearchPart *parts = search->parts;
  ListRows *rows = &search->current->rows;
  if (!rows->at || ++rows->at == rows->end)
    *rows = list_matcher_next(search->current->matcher);
  if (parts[1].matcher)
    search->current = goes_first(search, parts, parts + 1) ? parts : parts + 1;
  return row_or_status(search->host, search->current->rows.at != NULL);
}

int list_search_next(ListSearch *search) {
  ListRows *rows = &search->parts[0].rows;
  if (search->parts[1].matcher || !rows->at || rows->at + 1 == rows->end || !host_ok(search->host))
    return next_rows(search);
  rows->at++;
  return SQLITE_ROW;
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
  SearchPart *part = search->current;
  switch (column) {
  case ZPATTERNS_PATTERN:
    result_listed(context, search->request.list, part->rows.at->pattern);
    break;
  case ZPATTERNS_POS:
    sqlite3_result_int64(context, (sqlite3_int64)row_position(search, part));
    break;
  case ZPATTERNS_LEN:
    sqlite3_result_int64(context, (sqlite3_int64)row_length(search, part));
    break;
  case ZPATTERNS_DISTANCE:
    sqlite3_result_int64(context, (sqlite3_int64)part->rows.at->distance);
    break;
  default:
    result_matched(context, search->host, search->text, part->options,
                   (Match){part->rows.at->start, part->rows.at->end, 0});
  }
}
