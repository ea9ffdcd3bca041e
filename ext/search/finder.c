// Merges the terms' candidates, and has each examined.
#include "search/finder.h"

// TermScan.candidate in a block that an earlier start has left, until the first find is asked for.
#define UNSCANNED (SIZE_MAX - 1)

Finder *finder_new(Host *host, Query *query) {
  Finder *finder =
      query ? host_zeroed(host, 1, sizeof(Finder) + query->count * sizeof(TermScan)) : NULL;
  if (finder)
    finder->scene = (Scene){.host = host, .query = query};
  else
    query_free(query);
  return finder;
}

void finder_free(Finder *finder) {
  if (!finder)
    return;
  blocks_free(&finder->each_blocks[0]);
  blocks_free(&finder->each_blocks[1]);
  host_free(finder->scene.scratch.data);
  query_free(finder->scene.query);
  host_free(finder);
}

static ALWAYS_INLINE Prefilter *prefilter_of(const Finder *finder, const TermScan *scan) {
  Term *term = &finder->scene.query->terms[scan->term];
  return scan->with_typos ? &term->misspelt.prefilter : &term->exact.prefilter;
}

static void next_candidate(Finder *finder, TermScan *scan) {
  const Block *block = &finder->blocks->block;
  while (scan->hit == scan->hits.count && scan->next < block->starts) {
    scan->next = prefilter_scan(finder->scene.host, prefilter_of(finder, scan), block, scan->next,
                                finder->enough, &scan->hits);
    scan->hit = 0;
  }
  scan->candidate = scan->hit < scan->hits.count ? scan->hits.start[scan->hit++] : SIZE_MAX;
}

static ALWAYS_INLINE void scan_from(Finder *finder, TermScan *scan, size_t start) {
  scan->next = start;
  scan->hit = scan->hits.count = 0;
  next_candidate(finder, scan);
}

static ALWAYS_INLINE bool load_next_block(Finder *finder) {
  Blocks *blocks = finder->blocks;
  // The slack is for an automaton that has been shifted.
  const size_t lookahead =
      finder->scene.query->longest + AUTOMATON_LENGTH_MAX + AUTOMATON_EDITS_MAX;
  const size_t first = blocks->origin.part;
  finder->passed += blocks->block.starts - first;
  if (!blocks_load(blocks, blocks->text.size, lookahead))
    return false;
  for (size_t i = 0; i < finder->scan_count; i++)
    scan_from(finder, &finder->scans[i], first);
  return true;
}

void finder_start(Finder *finder, Text text, size_t column, size_t first, size_t end) {
  Blocks *blocks = finder->blocks = &finder->each_blocks[column > 0];
  const uint8_t **packed_from = &finder->packed_from[column > 0];
  const bool packed = *packed_from == text.bytes && blocks->text.size == text.size &&
                      blocks->block.is_last && blocks->offset == 0;
  *packed_from = text.bytes;
  finder->scene.text = text;
  finder->scene.memo.offset = 0;
  finder->passed = 0;
  finder->scan_count = end - first;
  finder->enough = finder->scan_count > 1 ? HITS_MAX / 2 : 1;
  if (!packed)
    blocks_start(blocks, finder->scene.host, text, TERM_FOLDING);
  for (size_t i = 0; i < finder->scan_count; i++) {
    TermScan *scan = &finder->scans[i];
    scan->term = first + i;
    scan->with_typos = finder->scene.query->terms[scan->term].typos > 0;
    scan->candidate = packed ? UNSCANNED : SIZE_MAX;
  }
}

void finder_forget_typos(Finder *finder, size_t term) {
  TermScan *scan = &finder->scans[term - finder->scans[0].term];
  const bool was_with_typos = scan->with_typos;
  scan->with_typos = false;
  if (was_with_typos && scan->candidate < UNSCANNED)
    scan_from(finder, scan, scan->candidate);
}

static bool may_follow_neighbour(const Finder *finder, size_t start, size_t term) {
  const Symbol *symbols = finder->scene.query->terms[term].symbols;
  return term > 0 &&
         (start == 0 || finder->blocks->block.bytes[start - 1] == packed_byte(symbols[-1], 0));
}

static bool examine(Finder *finder, const TermScan *scan, size_t start, Find *find) {
  Scene *scene = &finder->scene;
  const Block *block = &finder->blocks->block;
  const Term *term = &scene->query->terms[scan->term];
  const Place place = blocks_place(finder->blocks, start);
  const WordState before =
      word_state_at(scene->host, &scene->memo, scene->text, TERM_FOLDING, place);
  const bool piece_matters = may_follow_neighbour(finder, start, scan->term);
  // Most candidates lie inside a word, where little is found but the parts of a number.
  const uint8_t first = scene->text.bytes[place.offset];
  const bool inside = before == IN_SPACED_WORD && is_ascii_word(first) && !is_digit(first);
  find->kind = FIND_NOTHING;
  if ((!inside || term->found_inside || piece_matters) &&
      prefilter_head_is_at(&term->exact.prefilter, block, start))
    find_exact(scene, scan->term, place, before, find);
  if (!inside && scan->with_typos && find->kind > FIND_INSIDE)
    find_misspelt(scene, scan->term, place, before, find);
  find->index = finder->passed + start;
  return find->kind < FIND_PIECE || (find->kind == FIND_PIECE && piece_matters);
}

bool finder_next(Finder *finder, Find *find) {
  for (size_t i = 0; i < finder->scan_count && finder->scans[i].candidate == UNSCANNED; i++)
    scan_from(finder, &finder->scans[i], 0);
  while (host_spend(finder->scene.host, 16 + finder->scan_count)) {
    // Of the terms at one place the last comes first, so it can pair with an earlier find of the
    // term before it.
    TermScan *scan = finder->scans;
    for (TermScan *other = scan + 1; other < finder->scans + finder->scan_count; other++)
      scan = other->candidate <= scan->candidate ? other : scan;
    const size_t start = scan->candidate;
    if (start == SIZE_MAX) {
      if (finder->blocks->block.is_last || !load_next_block(finder))
        return false;
      continue;
    }
    const bool found = examine(finder, scan, start, find);
    next_candidate(finder, scan);
    if (found)
      return finder->scene.host->status == STATUS_OK;
  }
  return false;
}
