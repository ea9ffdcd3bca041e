// The rows that have all the slots are found first, from the rarest slot on. Only for those are
// positions read, a slot at a time, until no run of them is left.
#include "query/expand/sequences.h"

#include "base/sort.h"
#include "query/expand/doc_sets.h"

enum {
  SEQUENCE_WINDOW = 512,
  SLOT_CURSORS = 4,
  FIRST_SLICE = 8192,
  MATCHES_PER_ROW = 1024, // more would hardly add to a score
};

typedef struct {
  const PostingList *list;
  Bookmark bookmark;
  bool is_joined;
} SlotList;

// A slot's posting in one row. Those of a row make a chain, in which a slot's stand together.
typedef struct {
  uint32_t list;
  PostingRef ref;
  uint32_t next;
} SlotHit;

typedef struct {
  Range lists;
  size_t same_as;     // the first slot with the same terms, which is mostly itself
  uint32_t first_hit; // in the row that is being matched
} Slot;

// The slots so far, as they stand somewhere in the row.
typedef struct {
  Location start;
  Location last; // where the last slot's term starts
  Location end;
  bool is_joined; // that term
} Run;

typedef LIST_OF(Run) Runs;

typedef struct {
  Host *host;
  SetReader reader;
  size_t count;
  Slot *slots;
  KeyedList by_cost;
  LIST_OF(SlotList) lists;
  NumberList list_slots; // of each
  LIST_OF(SlotHit) hits;
  Occurrences occurrences; // of one slot
  Occurrences matches;
  Runs runs[2];
  PostingsCursor cursors[SLOT_CURSORS]; // so that each mostly stays in its chunk
  size_t row_count;
  Docid docids[SEQUENCE_WINDOW];
  uint32_t chains[SEQUENCE_WINDOW];
  Joined joined[SEQUENCE_WINDOW];
} SequenceMatcher;

// Merges the occurrences [first, middle) and [middle, end), which are both in order.
static void merge_occurrences(Host *host, Occurrences *occurrences, size_t first, size_t middle,
                              size_t end) {
  Occurrence *later = LIST_EXTEND(host, occurrences, end - middle);
  if (!later)
    return;
  occurrences->count -= end - middle;
  Occurrence *at = occurrences->at;
  memcpy(later, at + middle, (end - middle) * sizeof *later);
  for (size_t left = end - middle, to = end; left > 0;)
    at[--to] = middle > first && at[middle - 1].start > later[left - 1].start ? at[--middle]
                                                                              : later[--left];
}

static size_t end_of_ordered(const Occurrences *occurrences, size_t from) {
  size_t end = from + 1;
  while (end < occurrences->count && occurrences->at[end - 1].start <= occurrences->at[end].start)
    end++;
  return end;
}

// In pairs, since one row may have very many of a prefix's terms.
void sort_occurrences(Host *host, Occurrences *occurrences, size_t first) {
  const size_t count = occurrences->count;
  for (size_t from = first; from < count;) {
    const size_t middle = end_of_ordered(occurrences, from);
    const size_t end = middle < count ? end_of_ordered(occurrences, middle) : count;
    if (middle < count)
      merge_occurrences(host, occurrences, from, middle, end);
    if (!host_spend(host, end - from) || end - from == count - first)
      return;
    from = end < count ? end : first;
  }
}

// False if a slot has no postings in the segment.
static bool list_slots(SequenceMatcher *matcher, const ExpansionSpan *spans) {
  Host *host = matcher->host;
  matcher->lists.count = matcher->list_slots.count = matcher->by_cost.count = 0;
  for (size_t slot = 0; slot < matcher->count; slot++) {
    if (matcher->slots[slot].same_as != slot)
      continue;
    uint64_t postings = 0;
    matcher->slots[slot].lists.from = matcher->lists.count;
    for (size_t i = 0; i < spans[slot].count; i++) {
      const PostingList *list = chosen_list(&matcher->reader, &spans[slot].at[i], TERMS_SATISFYING);
      SlotList *added = list ? LIST_EXTEND(host, &matcher->lists, 1) : NULL;
      if (!added)
        continue;
      *added = (SlotList){list, {0, 0}, spans[slot].at[i].is_joined};
      numbers_append(host, &matcher->list_slots, (uint32_t)slot);
      postings += list->count;
    }
    matcher->slots[slot].lists.to = matcher->lists.count;
    keyed_append(host, &matcher->by_cost, postings, slot);
    if (!postings)
      return false;
  }
  return sort_keyed(host, matcher->by_cost.at, matcher->by_cost.count);
}

// Keeps the rows of the window that have the slot.
static void join_slot(SequenceMatcher *matcher, const Slot *slot) {
  const size_t first_hit = matcher->hits.count;
  for (size_t i = slot->lists.from; i < slot->lists.to && host_spend(matcher->host, 16); i++) {
    SlotList *list = &matcher->lists.at[i];
    const size_t count = postings_join(&matcher->reader.cursor, list->list, &list->bookmark,
                                       matcher->docids, matcher->row_count, NULL, matcher->joined);
    SlotHit *hit = count ? LIST_EXTEND(matcher->host, &matcher->hits, count) : NULL;
    for (const Joined *each = matcher->joined; hit && each < matcher->joined + count;
         each++, hit++) {
      *hit = (SlotHit){(uint32_t)i, each->ref, matcher->chains[each->index]};
      matcher->chains[each->index] = (uint32_t)(hit - matcher->hits.at);
    }
  }
  size_t kept = 0;
  for (size_t row = 0; row < matcher->row_count; row++) {
    const uint32_t chain = matcher->chains[row];
    matcher->docids[kept] = matcher->docids[row];
    matcher->chains[kept] = chain;
    kept += chain != NO_MORE && chain >= first_hit;
  }
  matcher->row_count = kept;
}

// Takes the occurrences that may go on with a run. For the first slot it takes a slice of them, so
// that a row of any size needs little memory.
typedef struct {
  const Runs *runs;
  size_t next; // run, or occurrence of the first slot
  Range slice;
} SlotFilter;

static bool may_fill_slot(void *asked, Location start) {
  SlotFilter *filter = asked;
  const Runs *runs = filter->runs;
  if (!runs)
    return ++filter->next > filter->slice.from && filter->next <= filter->slice.to;
  while (filter->next < runs->count && runs->at[filter->next].end < start)
    filter->next++;
  return filter->next < runs->count && runs->at[filter->next].last <= start;
}

// Returns whether the first slot has more after the slice.
static bool locate_slot(SequenceMatcher *matcher, size_t slot, const Runs *runs, Range slice) {
  Occurrences *occurrences = &matcher->occurrences;
  bool has_more = false;
  size_t middle = occurrences->count = 0;
  for (uint32_t at = matcher->slots[slot].first_hit;
       at != NO_MORE && matcher->list_slots.at[matcher->hits.at[at].list] == slot;
       at = matcher->hits.at[at].next) {
    const SlotList *list = &matcher->lists.at[matcher->hits.at[at].list];
    middle = occurrences->count;
    SlotFilter filter = {runs, 0, slice};
    postings_locate_if(&matcher->cursors[slot % SLOT_CURSORS], list->list, matcher->hits.at[at].ref,
                       list->is_joined, may_fill_slot, &filter, occurrences);
    has_more |= !runs && filter.next > slice.to;
  }
  if (middle > 0)
    sort_occurrences(matcher->host, occurrences, 0);
  return has_more;
}

// The runs come in the order of `last`, and go on in it.
static void extend_runs(SequenceMatcher *matcher, const Runs *runs, Runs *longer) {
  enum { OVERLAPPING_MAX = 512 }; // only a forged index has more tokens around one position
  size_t first = 0;
  for (size_t i = 0; i < matcher->occurrences.count; i++) {
    const Occurrence next = matcher->occurrences.at[i];
    while (runs && first < runs->count && runs->at[first].end < next.start)
      first++;
    size_t at = first;
    const size_t end = runs ? smaller(runs->count, first + OVERLAPPING_MAX) : 0;
    while (runs && at < end && runs->at[at].last <= next.start && runs->at[at].end != next.start &&
           !(runs->at[at].last == next.start && runs->at[at].is_joined && next.source))
      at++;
    if (at == first + OVERLAPPING_MAX)
      return;
    if (runs && (at == end || runs->at[at].last > next.start))
      continue;
    Run *added = LIST_EXTEND(matcher->host, longer, 1);
    if (added)
      *added = (Run){runs ? runs->at[at].start : next.start, next.start, next.start + next.span,
                     next.source};
  }
}

// Adds the whole runs that start in a slice to the matches. Returns whether another slice follows.
static bool match_slice(SequenceMatcher *matcher, Range slice) {
  const Runs *runs = NULL;
  bool has_more = false;
  for (size_t slot = 0; slot < matcher->count && (!runs || runs->count); slot++) {
    Runs *longer = &matcher->runs[slot % 2];
    longer->count = 0;
    has_more |= locate_slot(matcher, matcher->slots[slot].same_as, runs, slice);
    if (host_spend(matcher->host, matcher->occurrences.count))
      extend_runs(matcher, runs, longer);
    runs = longer;
  }
  Occurrences *matches = &matcher->matches;
  const size_t earlier = matches->count;
  for (size_t i = 0; runs && i < runs->count && matches->count < MATCHES_PER_ROW; i++) {
    const Run run = runs->at[i];
    const bool is_new =
        matches->count == earlier || run.start > matches->at[matches->count - 1].start;
    Occurrence *added = is_new ? LIST_EXTEND(matcher->host, matches, 1) : NULL;
    if (added)
      *added = (Occurrence){run.start, (uint32_t)(run.end - run.start), 0};
  }
  if (earlier > 0)
    sort_occurrences(matcher->host, matches, 0);
  return has_more && matches->count < MATCHES_PER_ROW && host_ok(matcher->host);
}

// Each slice reads all positions again, so the slices grow.
static void match_row(SequenceMatcher *matcher, uint32_t chain) {
  for (uint32_t at = chain, before = NO_MORE; at != NO_MORE; at = matcher->hits.at[at].next) {
    const uint32_t slot = matcher->list_slots.at[matcher->hits.at[at].list];
    matcher->slots[slot].first_hit = slot == before ? matcher->slots[slot].first_hit : at;
    before = slot;
  }
  matcher->matches.count = 0;
  for (Range slice = {0, FIRST_SLICE}; match_slice(matcher, slice);)
    slice = (Range){slice.to, slice.to + larger(FIRST_SLICE, slice.to / 8)};
}

static void match_segment(SequenceMatcher *matcher, const ExpansionSpan *spans, uint32_t term) {
  Lexicon *lexicon = &matcher->reader.query->lexicon;
  DocidList rarest = {0};
  ListMaker maker = {0};
  for (size_t i = 0; i < SLOT_CURSORS; i++)
    postings_enter(&matcher->cursors[i], matcher->reader.view->segment);
  add_to_union(&matcher->reader, spans[matcher->by_cost.at[0].value], TERMS_SATISFYING);
  take_union(&matcher->reader, &rarest);
  for (size_t first = 0; first < rarest.count && host_ok(matcher->host); first += SEQUENCE_WINDOW) {
    matcher->row_count = smaller(rarest.count - first, SEQUENCE_WINDOW);
    memcpy(matcher->docids, rarest.at + first, matcher->row_count * sizeof(Docid));
    memset(matcher->chains, 0xFF, matcher->row_count * sizeof *matcher->chains);
    matcher->hits.count = 0;
    // The rarest slot comes last: the rows are known to have it, and few are left by then.
    for (size_t i = 1; i <= matcher->by_cost.count && matcher->row_count; i++)
      join_slot(matcher, &matcher->slots[matcher->by_cost.at[i % matcher->by_cost.count].value]);
    for (size_t row = 0; row < matcher->row_count && host_ok(matcher->host); row++) {
      match_row(matcher, matcher->chains[row]);
      list_maker_add(lexicon, &maker, matcher->docids[row], matcher->matches.at,
                     matcher->matches.count);
    }
  }
  list_maker_finish(lexicon, &maker, term, matcher->reader.segment);
  host_free(rarest.at);
}

static void matcher_close(SequenceMatcher *matcher) {
  set_reader_close(&matcher->reader);
  for (size_t i = 0; i < SLOT_CURSORS; i++)
    postings_close(&matcher->cursors[i]);
  void *const lists[] = {matcher->slots,         matcher->by_cost.at, matcher->lists.at,
                         matcher->list_slots.at, matcher->hits.at,    matcher->occurrences.at,
                         matcher->runs[0].at,    matcher->runs[1].at, matcher->matches.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  host_free(matcher);
}

uint32_t add_sequence_term(ExpandedQuery *query, const ExpansionSpan *slots, size_t count) {
  Host *host = query->lexicon.host;
  for (size_t slot = 0; slot < count; slot++) {
    if (!slots[slot].count)
      return NO_TERM;
  }
  const uint32_t term = lexicon_add_unnamed(&query->lexicon);
  SequenceMatcher *matcher = term == NO_TERM ? NULL : host_resize(host, NULL, 1, sizeof *matcher);
  if (!matcher)
    return NO_TERM;
  memset(matcher, 0, offsetof(SequenceMatcher, docids));
  matcher->host = host;
  matcher->reader.query = query;
  matcher->count = count;
  matcher->slots = host_zeroed(host, count, sizeof(Slot));
  for (size_t i = 0; i < SLOT_CURSORS; i++)
    matcher->cursors[i].host = host;
  for (size_t slot = 0; matcher->slots && slot < count && host_spend(host, slot); slot++) {
    while (slots[matcher->slots[slot].same_as].at != slots[slot].at)
      matcher->slots[slot].same_as++;
  }
  for (size_t segment = 0; set_reader_enter(&matcher->reader, segment); segment++) {
    if (list_slots(matcher, slots))
      match_segment(matcher, slots, term);
  }
  matcher_close(matcher);
  return host_ok(host) && query->lexicon.terms.at[term].rows ? term : NO_TERM;
}
