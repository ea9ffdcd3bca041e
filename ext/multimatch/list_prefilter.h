// The prefilter for many patterns: it proposes pairs of a start and a pattern.
//
// Cut a pattern into k + 1 fragments, and k errors leave one of them whole. Up to eight bytes of
// each are its key. A position in the text then meets three tests, each dearer than the last:
//
// 1. A small shift-or table tells, from the few bytes at each of four positions, what lengths of
//    key may begin there. That is the shift-or with buckets of Hyperscan's FDR.
// 2. A hash table gives the keys that do.
// 3. Each of those has up to eight neighbouring bytes of its pattern, which must be within k.
//
// Short keys pass the first test nearly everywhere. But under words, one at either end of its
// pattern can be anchored: it is then looked up only where a word begins or ends.
#ifndef ZFUNC_LIST_PREFILTER_H
#define ZFUNC_LIST_PREFILTER_H

#include "base/sort.h"
#include "multimatch/folded_block.h"
#include "multimatch/pattern_list.h"

enum { KEY_LENGTH_MAX = 8, ANCHORED_LENGTH_MAX = 4, SHIFT_OR_BITS = 12, SHIFT_OR_DEPTH = 4 };

typedef struct {
  union {
    uint64_t bytes; // while the prefilter is built
    struct {
      uint32_t hash;
      uint32_t next; // in the bucket, or 0
    };
  };
  uint64_t neighbours; // the nearest one lowest
  uint32_t pattern;
  uint8_t offset; // in the pattern
  uint8_t length;
  uint8_t neighbour_bits;
  uint8_t flags;
} HashKey;

enum {
  KEY_LOOKS_BACK = 1, // its neighbours stand before it
  KEY_MAY_SHIFT = 2,  // edits before it may have moved it from its offset
  KEY_BEGINS_WORD = 4,
  KEY_ENDS_WORD = 8,
  KEY_ANCHORS = KEY_BEGINS_WORD | KEY_ENDS_WORD, // it has one at most
};

// A key that may stand at a position.
typedef struct {
  uint32_t at;
  uint32_t hash;
  uint32_t key;
} KeyLookup;

// Starts zeroed, but for `k` and `options`.
typedef struct {
  size_t k;
  Options options;
  size_t longest;        // pattern, in symbols
  size_t reach;          // no key or anchor stands farther from the start of its match
  NumberList keyless;    // patterns that pass everywhere
  LIST_OF(HashKey) keys; // the first is not used
  uint32_t *buckets;
  unsigned bucket_shift;
  uint8_t beginning_lengths; // a bit for each length that a key with this anchor has
  uint8_t ending_lengths;
  uint64_t shift_or_mask; // the bytes that the shift-or table looks at
  bool strides;           // and at every other position only
  // Byte 3 - i of an entry has a bit for each length of key that never has these bytes at i.
  uint32_t *shift_or; // NULL if all keys are anchored
  KeyLookup *lookups;
} ListPrefilter;

// Takes the patterns that it is good at, and leaves up to `most_left` of the others in the list.
// Takes none unless their own matchers would cost more. `pass_cost` is its least cost, in matchers.
PRIVATE void list_prefilter_build(Host *host, ListPrefilter *prefilter, const PatternList *list,
                                  NumberList *patterns, size_t most_left, size_t pass_cost);

PRIVATE void list_prefilter_free(ListPrefilter *prefilter);

// Lists what passes among the starts [from, to), with the start in the upper half of each key and
// the pattern in the lower, in no order and perhaps more than once. Gives up once it has over
// `most`.
PRIVATE void list_prefilter_scan(Host *host, const ListPrefilter *prefilter,
                                 const FoldedBlock *block, size_t from, size_t to, size_t most,
                                 KeyedList *passing);

enum { LOOKUP_BATCH = 1024 }; // the positions whose lookups are made together

static ALWAYS_INLINE uint32_t key_hash(uint64_t bytes, size_t length, unsigned anchor) {
  const uint64_t key = bytes & UINT64_MAX >> (64 - 8 * length);
  return (uint32_t)((key + ((length + (uint64_t)8 * anchor) << 32)) * 0x9E3779B97F4A7C15U >> 32);
}

static ALWAYS_INLINE size_t shift_or_index(uint64_t masked_bytes) {
  return (size_t)(masked_bytes * 0xD6E8FEB86659FD93U >> (64 - SHIFT_OR_BITS));
}

// The eight bytes before a position, the nearest one lowest.
static ALWAYS_INLINE uint64_t load_backward(const uint8_t *position) {
  uint8_t reversed[8];
  copy_reversed(reversed, position - 8);
  return load_word(reversed);
}

#endif
