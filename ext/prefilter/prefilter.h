// A quick test that every match passes, so that the rest of the text can be skipped.
//
// A wider test, with more probes or a longer word, costs more for each byte and raises fewer false
// alarms. The right width depends on the text (DNA needs twice that of prose), and so does the
// part of the pattern that tells most. The prefilter finds both while it runs, and owns all that it
// learns. That changes the speed of a search, and never its result.
#ifndef ZFUNC_PREFILTER_H
#define ZFUNC_PREFILTER_H

#include "prefilter/blocks.h"
#include "prefilter/census.h"
#include "prefilter/fragments.h"

typedef enum {
  PREFILTER_NONE,      // k is too large for any start to fail
  PREFILTER_PROBES,    // substitutions, or none
  PREFILTER_AUTOMATON, // a few edits
  PREFILTER_TABLE,     // many edits
} PrefilterKind;

// The pattern in packed bytes, as far as it has been read. At first that is only its head.
typedef struct {
  const uint8_t *bytes;
  const uint8_t *masks;
  size_t length;
  bool whole;
  bool faithful; // bytes that agree are symbols that match
} PackedPattern;

// What a pattern gets once it has met enough text, or needs the table.
typedef struct {
  Census census;
  uint8_t bytes[]; // those of a pattern longer than the head, and then their masks
} Study;

typedef struct DistanceTable DistanceTable;

typedef struct {
  PrefilterKind kind;
  PrefilterKind in_place; // `kind`, if that can glance at a text where it lies
  bool settles;           // the starts that pass are exactly those within k
  Options options;
  size_t k;
  size_t lookahead; // the most symbols that it reads from a start on

  size_t scanned; // starts since the last review
  size_t review_at;
  size_t narrow_after; // so many quiet starts, unless it has just narrowed
  size_t alarms;
  size_t counted;  // the matches that have been counted without confirming
  size_t patience; // so many alarms are forgiven in any case
  unsigned margin; // the width beyond the least that makes sense for k
  unsigned lessons;
  size_t shift; // where the automaton's word begins in the pattern

  Fragments fragments;
  Probes probes;
  Automaton automaton;
  Text source;
  PackedPattern pattern;
  Study *study;
  DistanceTable *table;
} Prefilter;

// Both take a prefilter that is zeroed or freed, and allocate nothing. The first is for an exact
// search of the source's bytes. The second gets its first HEAD_MAX symbols, or all if `whole`.
PRIVATE void prefilter_for_bytes(Prefilter *prefilter, Text source);
PRIVATE void prefilter_for_symbols(Prefilter *prefilter, Text source, Options options, size_t k,
                                   const Symbol *head, size_t length, bool whole);

PRIVATE void prefilter_free(Prefilter *prefilter);

// Sets it up for another k, width or shift. In aiming.c.
PRIVATE void prefilter_aim(Prefilter *prefilter, size_t k);

// Reads the pattern beyond its head, unless that has been done.
PRIVATE bool prefilter_study(Host *host, Prefilter *prefilter);

// Adapts to what the scans have met. In tuning.c.
PRIVATE void prefilter_review(Host *host, Prefilter *prefilter, const Block *block, size_t from,
                              const Hits *hits);

// So many starts show whether a width is right.
enum { TRIAL_STARTS = 1 << 16 };

// What one more probe would have cost since the last review, in the unit of Hits.alarms.
static inline size_t prefilter_probe_cost(const Host *host, const Prefilter *prefilter) {
  enum { VECTORS_PER_ALARM = 4 };
  return prefilter->scanned / (VECTORS_PER_ALARM * host->kernel->lanes);
}

static inline bool prefilter_is_noisy(const Host *host, const Prefilter *prefilter) {
  return prefilter->alarms > prefilter->patience &&
         prefilter->alarms - prefilter->patience > prefilter_probe_cost(host, prefilter);
}

// Reports a scan of the starts [from, to).
static ALWAYS_INLINE void prefilter_learn(Host *host, Prefilter *prefilter, const Block *block,
                                          size_t from, size_t to, const Hits *hits) {
  prefilter->scanned += to - from;
  prefilter->alarms += hits->alarms;
  if (prefilter->scanned >= prefilter->review_at ||
      (hits->alarms && prefilter_is_noisy(host, prefilter)))
    prefilter_review(host, prefilter, block, from, hits);
}

// Reports a match, whose alarm no width would have avoided.
static inline void prefilter_forgive(Prefilter *prefilter) {
  const size_t by_probes = prefilter->settles ? 0 : FALSE_ALARM;
  const size_t alarm = prefilter->kind == PREFILTER_PROBES ? by_probes : DEAR_ALARM;
  prefilter->alarms -= smaller(prefilter->alarms, alarm);
}

// Whether the packed bytes at a start all agree with those of the pattern's head.
static inline bool prefilter_head_is_at(const Prefilter *prefilter, const Block *block,
                                        size_t start) {
  const MaskedBytes *head = &prefilter->probes.head;
  const size_t length = prefilter->probes.head_length;
  if (length > block->length - start)
    return false;
  size_t at = 0;
  while (at < length && (block->bytes[start + at] | head->mask[at]) == head->byte[at])
    at++;
  return at == length;
}

// The end of the starts that the block has enough symbols to try.
static ALWAYS_INLINE size_t prefilter_reach(const Prefilter *prefilter, const Block *block) {
  if (prefilter->kind == PREFILTER_PROBES)
    return smaller(block->starts, probes_fitting(&prefilter->probes, block->length));
  if (block->is_last)
    return block->starts;
  return smaller(block->starts, block->length - smaller(prefilter->lookahead, block->length));
}

// How many of the starts [from, to) pass probes. `scratch` is left undefined.
static ALWAYS_INLINE size_t prefilter_count(Host *host, Prefilter *prefilter, const Block *block,
                                            size_t from, size_t to, Hits *scratch) {
  const Probes *probes = &prefilter->probes;
  size_t count = 0;
  size_t alarms = 0;
  if (probes->tries_all) {
    count = host->kernel->count_probes(probes, block->bytes + from, to - from);
  } else {
    for (size_t at = from; at < to; count += scratch->count, alarms += scratch->alarms)
      at = host->kernel->find_probes(probes, block->bytes, at, to, HITS_MAX / 2, scratch);
  }
  scratch->alarms = alarms;
  prefilter->counted += count;
  prefilter_learn(host, prefilter, block, from, to, scratch);
  return count;
}

// prefilter_scan's ways for starts that cannot be tried, and for an automaton that is shifted.
PRIVATE size_t prefilter_pass_all(const Block *block, size_t from, Hits *hits);
PRIVATE size_t prefilter_scan_shifted(const Kernel *kernel, const Prefilter *prefilter,
                                      const Block *block, size_t from, size_t to, Hits *hits);

// Lists the starts that pass, from `from` on, and may stop when it has `enough`. Returns the first
// start not yet tried. Not for PREFILTER_TABLE.
static ALWAYS_INLINE size_t prefilter_scan(Host *host, Prefilter *prefilter, const Block *block,
                                           size_t from, size_t enough, Hits *hits) {
  const Kernel *kernel = host->kernel;
  const size_t to = prefilter_reach(prefilter, block);
  size_t next = block->starts;
  hits->count = 0;
  if (from >= to || prefilter->kind == PREFILTER_NONE) {
    // Past the end of the text only a ring goes on. An earlier block was cut for less lookahead.
    if (from < to || !block->is_last || (prefilter->options & OPTION_CYCLIC))
      return prefilter_pass_all(block, from, hits);
    return next;
  }
  if (prefilter->kind == PREFILTER_PROBES) {
    next = kernel->find_probes(&prefilter->probes, block->bytes, from, to, enough, hits);
    if (hits->count && !prefilter->settles) {
      hits->alarms += hits->count * FALSE_ALARM;
      hits->suspect = hits->start[0];
    }
  } else if (LIKELY(!prefilter->shift)) {
    next = kernel->find_word(&prefilter->automaton, block->bytes, block->length, from, to, enough,
                             hits);
  } else {
    next = prefilter_scan_shifted(kernel, prefilter, block, from, to, hits);
  }
  prefilter_learn(host, prefilter, block, from, next, hits);
  return next == to && block->is_last && !(prefilter->options & OPTION_CYCLIC) ? block->starts
                                                                               : next;
}

#endif
