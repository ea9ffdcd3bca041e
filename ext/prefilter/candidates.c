// The rarer ways through a text: counting without overlaps, seeking, and the distance table.
#include "prefilter/candidates.h"

void candidates_free(Candidates *candidates) {
  blocks_free(&candidates->blocks);
  host_free(candidates->near.list.data);
}

bool candidates_refill(Candidates *candidates) {
  return candidates_any(candidates);
}

size_t candidates_count_apart(Candidates *candidates) {
  const Prefilter *prefilter = candidates->prefilter;
  Blocks *blocks = &candidates->blocks;
  const Block *block = &blocks->block;
  size_t count = 0;
  // `covered` needs each block to follow the last, so the fragments must not skip.
  for (uint64_t covered = 0; !block->is_last;) {
    const size_t from = blocks->origin.part;
    if (!blocks_load(blocks, blocks->text.size, prefilter->lookahead))
      break;
    const size_t starts = larger(prefilter_reach(prefilter, block), from) - from;
    count += blocks->host->kernel->count_apart(&prefilter->probes, block->bytes + from, starts,
                                               &covered);
  }
  return count;
}

void candidates_seek(Candidates *candidates, size_t offset) {
  Blocks *blocks = &candidates->blocks;
  if (offset < blocks->offset || (!blocks->block.is_last && offset >= blocks->origin.offset)) {
    blocks->origin = (Place){offset, 0};
    blocks->block.is_last = false;
    candidates->next = blocks->block.starts;
    candidates->hit = candidates->hits.count;
    return;
  }
  const size_t index = blocks_index(blocks, offset);
  const Hits *hits = &candidates->hits;
  if (!candidates->hit || index <= candidates_index(candidates) || index >= candidates->next) {
    candidates->next = index;
    candidates->hit = hits->count;
  }
  while (candidates->hit < hits->count && hits->start[candidates->hit] < index)
    candidates->hit++;
}

size_t candidates_scan_table(Candidates *candidates) {
  Prefilter *prefilter = candidates->prefilter;
  Host *host = candidates->blocks.host;
  const Block *block = &candidates->blocks.block;
  // A k that was too large for any prefilter may have been narrowed since the block was loaded.
  if (!candidates->tabled && distance_table_build(host, prefilter))
    distance_table_fill(host, prefilter->table, block, prefilter->k, &candidates->near);
  candidates->tabled = true;
  if (host->status != STATUS_OK)
    return block->starts;
  return near_starts_list(&candidates->near, block, candidates->next, prefilter->k,
                          &candidates->hits);
}

// Whether so many starts would pass that measuring them all is quicker.
static bool is_lax(const Prefilter *prefilter, size_t k) {
  const size_t length = prefilter->pattern.length;
  if (prefilter->options & OPTIONS_EDITING)
    return k > AUTOMATON_EDITS_MAX || (k > 1 && 2 * k >= length);
  return k > 1 && 3 * k >= length && prefilter->pattern.whole && length <= HEAD_MAX &&
         !(prefilter->options & OPTION_CYCLIC);
}

static NearStart least_in_block(Host *host, const Prefilter *prefilter, const Block *block,
                                size_t k) {
  const size_t length = prefilter->pattern.length;
  if (prefilter->options & OPTIONS_EDITING)
    return distance_table_least(host, prefilter->table, block, k);
  if (block->length < length)
    return (NearStart){0, UINT32_MAX};
  size_t start = 0;
  const size_t agreeing = host->kernel->most_agreeing(&prefilter->probes, block->bytes,
                                                      block->length - length + 1, &start);
  return (NearStart){(uint32_t)start, (uint32_t)(length - agreeing)};
}

bool candidates_least_distance(Candidates *candidates, LeastDistance *least) {
  Prefilter *prefilter = candidates->prefilter;
  Blocks *blocks = &candidates->blocks;
  size_t k = prefilter->k;
  if (!is_lax(prefilter, k) ||
      ((prefilter->options & OPTIONS_EDITING) && !distance_table_build(blocks->host, prefilter)))
    return false;
  least->distance = SIZE_MAX;
  while (is_lax(prefilter, k) && candidates_next_block(candidates)) {
    const NearStart nearest = least_in_block(blocks->host, prefilter, &blocks->block, k);
    if (nearest.distance <= k && nearest.distance < UINT32_MAX) {
      least->distance = k = nearest.distance;
      least->place = blocks_place(blocks, nearest.start);
    }
  }
  least->complete = blocks->block.is_last;
  least->attained = prefilter->pattern.whole && prefilter->pattern.faithful;
  return true;
}
