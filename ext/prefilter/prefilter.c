// A prefilter's life, and the rarer ways of its scan.
#include "prefilter/prefilter.h"

void prefilter_start(const Host *host, Prefilter *prefilter) {
  fragments_start(&prefilter->fragments, &prefilter->needle);
  tuner_start(&prefilter->tuner, prefilter->needle.k);
  prefilter_set_k(host, prefilter, prefilter->needle.k);
}

void prefilter_free(Prefilter *prefilter) {
  fragments_free(&prefilter->fragments);
  tuner_free(&prefilter->tuner);
  needle_free(&prefilter->needle);
  if (prefilter->table)
    host_free(prefilter->table);
  prefilter->table = NULL;
}

bool prefilter_build_table(Host *host, Prefilter *prefilter) {
  if (!prefilter->table && needle_read_on(host, &prefilter->needle)) {
    prefilter_set_k(host, prefilter, prefilter->strategy.k);
    prefilter->table = distance_table_new(host, &prefilter->needle);
  }
  return prefilter->table != NULL;
}

void prefilter_review(Host *host, Prefilter *prefilter, const Block *block, const Hits *hits) {
  if (!needle_read_on(host, &prefilter->needle))
    return;
  tuner_review(host, &prefilter->tuner, &prefilter->needle, &prefilter->strategy,
               block_from(block, 0), hits);
  prefilter_set_k(host, prefilter, prefilter->strategy.k);
}

size_t prefilter_pass_all(const Block *block, size_t from, Hits *hits) {
  enum { STEP = 32 };
  hits->count = smaller(block->starts - from, STEP);
  for (size_t i = 0; i < hits->count; i++)
    hits->start[i] = (uint32_t)(from + i);
  return from + hits->count;
}

// The automaton's word stands `shift` symbols after a match's start, give or take k. So a hit of
// the word speaks for 2k + 1 starts, and a start is done with once all its shifts have been tried.
size_t prefilter_scan_shifted(const Kernel *kernel, const Strategy *strategy, const Block *block,
                              size_t from, size_t to, Hits *hits) {
  const size_t k = strategy->k;
  const size_t nearest = strategy->shift - smaller(k, strategy->shift);
  const size_t farthest = strategy->shift + k;
  const size_t end = smaller(to + farthest, block->length);
  Hits words;
  const size_t tried = kernel->find_word(&strategy->automaton, block->bytes, block->length,
                                         smaller(from + nearest, end), end, 1, &words);
  const size_t next = tried == end ? to : tried - farthest;
  hits->alarms = words.alarms;
  hits->last_alarm = words.count ? words.start[0] - nearest : 0;
  size_t start = from;
  for (size_t i = 0; i < words.count; i++) {
    start = larger(start + farthest, words.start[i]) - farthest;
    for (; start + nearest <= words.start[i] && start < next; start++)
      hits->start[hits->count++] = (uint32_t)start;
  }
  return next;
}
