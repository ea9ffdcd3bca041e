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
    if (!blocks_load(blocks, blocks->text.size, prefilter->strategy.lookahead))
      break;
    const size_t starts = larger(prefilter_reach(prefilter, block), from) - from;
    count += blocks->host->kernel->count_apart(&prefilter->strategy.probes, block->bytes + from,
                                               starts, &covered);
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
  if (!candidates->tabled && prefilter_build_table(host, prefilter))
    distance_table_fill(host, prefilter->table, block, prefilter->strategy.k, &candidates->near);
  candidates->tabled = true;
  if (host->status != STATUS_OK)
    return block->starts;
  return near_starts_list(&candidates->near, block, candidates->next, prefilter->strategy.k,
                          &candidates->hits);
}
