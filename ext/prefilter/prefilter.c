// Packs a pattern for the prefilter, and has the rarer ways of its scan.
#include "prefilter/prefilter.h"

enum {
  // A pattern that serves a few short rows never gets as far as a study.
  STUDY_AFTER = 16384,
  STUDIED_LENGTH_MAX = 1 << 18,
  ALARMS_FORGIVEN = 4 * DEAR_ALARM,
};

// Call with the head filled in.
static void start_prefilter(Prefilter *prefilter, Text source, Options options, size_t k) {
  Probes *probes = &prefilter->probes;
  prefilter->pattern.bytes = probes->head.byte;
  prefilter->pattern.masks = probes->head.mask;
  prefilter->pattern.length = probes->head_length;
  probes->tried = probes->head;
  probes->reads_utf8 = reads_utf8(options);
  for (uint32_t i = 0; i < probes->head_length; i++)
    probes->offset[i] = i;
  prefilter->source = source;
  prefilter->options = options;
  prefilter->margin = k ? 6 : 4;
  prefilter->scanned = prefilter->alarms = prefilter->counted = 0;
  prefilter->shift = prefilter->lessons = 0;
  prefilter->review_at = STUDY_AFTER;
  prefilter->narrow_after = TRIAL_STARTS;
  prefilter->patience = ALARMS_FORGIVEN;
  fragments_start(&prefilter->fragments, source, options, k);
  prefilter_aim(prefilter, k);
}

void prefilter_for_bytes(Prefilter *prefilter, Text source) {
  Probes *probes = &prefilter->probes;
  probes->head_length = (unsigned)smaller(source.size, HEAD_MAX);
  probes->masked = false;
  memcpy(probes->head.byte, source.bytes, probes->head_length);
  memset(probes->head.mask, 0, HEAD_MAX);
  prefilter->pattern.whole = source.size <= HEAD_MAX;
  prefilter->pattern.faithful = true;
  start_prefilter(prefilter, source, OPTION_BYTES, 0);
}

static void pack_symbol(Prefilter *prefilter, Symbol symbol, Options options, uint8_t *byte,
                        uint8_t *mask) {
  *byte = packed_byte(symbol, options);
  *mask = packed_mask(symbol, options);
  prefilter->probes.masked |= *mask != 0;
  prefilter->pattern.faithful &= packs_faithfully(symbol, options);
}

void prefilter_for_symbols(Prefilter *prefilter, Text source, Options options, size_t k,
                           const Symbol *head, size_t length, bool whole) {
  Probes *probes = &prefilter->probes;
  probes->head_length = (unsigned)length;
  probes->masked = false;
  prefilter->pattern.whole = whole;
  prefilter->pattern.faithful = true;
  for (size_t i = 0; i < length; i++)
    pack_symbol(prefilter, head[i], options, &probes->head.byte[i], &probes->head.mask[i]);
  start_prefilter(prefilter, source, options, k);
}

bool prefilter_study(Host *host, Prefilter *prefilter) {
  if (prefilter->study)
    return true;
  // Folding seldom lengthens a pattern, and the first part of one serves too.
  const size_t room =
      prefilter->pattern.whole ? 0 : smaller(prefilter->source.size + HEAD_MAX, STUDIED_LENGTH_MAX);
  Study *study = host_zeroed(host, 1, sizeof(Study) + 2 * room);
  if (!study || !room)
    return (prefilter->study = study) != NULL;
  Reader reader;
  reader_open(&reader, host, prefilter->source, prefilter->options);
  Symbol symbol = 0;
  size_t length = 0;
  for (; length < room && reader_next(&reader, &symbol); length++)
    pack_symbol(prefilter, symbol, reader.options, &study->bytes[length],
                &study->bytes[room + length]);
  const bool whole = !reader_next(&reader, &symbol);
  if (host->status != STATUS_OK) {
    host_free(study);
    return false;
  }
  prefilter->study = study;
  prefilter->pattern = (PackedPattern){study->bytes, study->bytes + room, length, whole,
                                       prefilter->pattern.faithful};
  prefilter->patience += 4 * length; // a review reads the whole pattern
  prefilter_aim(prefilter, prefilter->k);
  return true;
}

void prefilter_free(Prefilter *prefilter) {
  fragments_free(&prefilter->fragments);
  if (!prefilter->study)
    return;
  host_free(prefilter->table);
  host_free(prefilter->study);
  prefilter->table = NULL;
  prefilter->study = NULL;
}

size_t prefilter_pass_all(const Block *block, size_t from, Hits *hits) {
  enum { STEP = 32 };
  hits->count = smaller(block->starts - from, STEP);
  for (size_t i = 0; i < hits->count; i++)
    hits->start[i] = (uint32_t)(from + i);
  return from + hits->count;
}

// The automaton's word stands `shift` symbols after a match's start, give or take k. So a place of
// the word speaks for 2k + 1 starts, and a start is done with once all its places have been tried.
size_t prefilter_scan_shifted(const Kernel *kernel, const Prefilter *prefilter, const Block *block,
                              size_t from, size_t to, Hits *hits) {
  const size_t k = prefilter->k;
  const size_t nearest = prefilter->shift - smaller(k, prefilter->shift);
  const size_t farthest = prefilter->shift + k;
  const size_t end = smaller(to + farthest, block->length);
  Hits places;
  const size_t tried = kernel->find_word(&prefilter->automaton, block->bytes, block->length,
                                         smaller(from + nearest, end), end, 1, &places);
  const size_t next = tried == end ? to : tried - farthest;
  hits->alarms = places.alarms;
  hits->suspect = places.count ? places.start[0] - nearest : 0;
  size_t start = from;
  for (size_t i = 0; i < places.count; i++) {
    start = larger(start + farthest, places.start[i]) - farthest;
    for (; start + nearest <= places.start[i] && start < next; start++)
      hits->start[hits->count++] = (uint32_t)start;
  }
  return next;
}
