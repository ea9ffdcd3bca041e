// A kernel is one instruction set's build of the vector algorithms in scan_*.h. They work on
// plain bytes, read nothing outside the range they are given, and answer alike in every kernel.
#ifndef ZFUNC_KERNEL_H
#define ZFUNC_KERNEL_H

#include "base/compiler.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define ZFUNC_X86_64
#elif defined(__aarch64__) && defined(__GNUC__) && !defined(__AARCH64EB__)
#define ZFUNC_ARM64
#endif

enum {
  HEAD_MAX = 64,             // a kernel compares no more of a pattern than this in one piece
  AUTOMATON_LENGTH_MAX = 32, // leaves 24 useful starts in a 64-bit word
  AUTOMATON_EDITS_MAX = 8,   // above this the table is quicker
  FRAGMENT_PROBES = 3,
  APART_LENGTH_MAX = 4, // a longer pattern seldom matches often
  SHORT_TEXT_MAX = 400, // a longer text gains too little from scan_short to risk a second scan
  VEC_SIZE_MAX = 64,
  VEC_WORDS_MAX = VEC_SIZE_MAX / 8,
  HITS_MAX = 8 * VEC_SIZE_MAX,
  PACKED_PAIR = 0xC0, // and the bytes that follow, up to PACKED_DROPPED
  PACKED_DROPPED = 0xFE,
  PACKED_IRREGULAR = 0xFF,
  SYLLABLE_BIAS = 16,
};

// Some bytes of a pattern. A byte of text agrees with byte[i] if they are equal once the bits of
// mask[i] are set in it. That serves for letter case and for sets of bases alike.
typedef struct {
  uint8_t byte[HEAD_MAX];
  uint8_t mask[HEAD_MAX];
} MaskedBytes;

typedef enum { ERRORS_MISMATCHES, ERRORS_EDITS, ERRORS_TYPOS } Errors;

// A start passes when the text from there on begins within k errors of a word.
typedef struct {
  MaskedBytes letter;                      // the word's distinct bytes
  uint8_t letter_at[AUTOMATON_LENGTH_MAX]; // the word, as indexes into `letter`
  uint8_t offset[AUTOMATON_LENGTH_MAX];    // of each of those; a word for mismatches may have gaps
  uint8_t shared_mask;                     // what all their masks have
  bool masks_agree;
  Errors errors;
  unsigned letters;
  unsigned length;
  unsigned k;    // less than length
  size_t stride; // the starts that 64 bytes have room for, at most 61
} Automaton;

// The scan tries `count` bytes from anywhere in the pattern on every start, and the head only where
// those agree well enough. A start passes when neither has more than `misses` bytes that disagree.
typedef struct {
  size_t span;    // the bytes that a start needs, for the head and for all that are tried
  unsigned count; // more than `misses`
  unsigned misses;
  unsigned head_length;
  bool masked;                // some mask is not 0
  bool tries_all;             // of the pattern
  bool reads_utf8;            // so a text is its own packed bytes only if it is ASCII
  const Automaton *automaton; // the same test as the tried bytes, if that is the quicker way
  MaskedBytes tried;
  uint32_t offset[HEAD_MAX]; // of each tried byte
  MaskedBytes head;
} Probes;

// How many starts in a text of this size leave room for the probes.
static inline size_t probes_fitting(const Probes *probes, size_t size) {
  return size < probes->span ? 0 : size - probes->span + 1;
}

// What each adds to Hits.alarms. A dear one is followed up by scalar code.
enum { FALSE_ALARM = 24, DEAR_ALARM = 64 };

// Passing starts, in rising order.
typedef struct {
  size_t alarms;     // a measure of the work that trying more of the pattern would have saved
  size_t last_alarm; // with alarms: a start that raised one, late in the scan
  size_t count;
  uint32_t start[HITS_MAX];
} Hits;

// What a strip knows of the column at its edge. Near a match it is within k twice: at the top, and
// where the match crosses. Rows are counted from 1.
typedef struct {
  size_t rows;     // that have carries
  size_t live;     // no later row is within k
  size_t gap_from; // nor any after this one, up to gap_to
  size_t gap_to;
  uint64_t gap_distance; // in row gap_to
} StripEdge;

// The table of edit distances between a word and a text, both read from their ends, so that its
// last row tells how near a match at each start is. It is filled a strip of columns at a time.
typedef struct {
  uint8_t letter[256]; // the word's distinct bytes, with their masks
  uint8_t mask[256];
  unsigned letters;
  const uint8_t *rows; // the reversed word, as indexes into `letter`, and a margin of zeros
  size_t length;
  size_t k; // a distance above it may come out as any number above it
  bool swaps;

  // From one strip to the next.
  StripEdge edge;       // zeroed for the first
  uint64_t *carries[3]; // each row's differences along the edge, between two margins
} EditTable;

// The lanes of a strip run up to so many rows apart.
enum { STRIP_MARGIN = VEC_WORDS_MAX };

// 64 cells of the last row. Bit 0 is for the last of their bytes.
typedef struct {
  uint64_t before; // the distance at the byte that follows them
  uint64_t rises;
  uint64_t falls;
} StripWord;

// A run of packed bytes and the characters they came from. With no bit set, the bytes are the parts
// of the one character at `offset`.
typedef struct {
  // Bit i: text[offset + i] gave a packed byte. A character's n'th part belongs to its n'th byte.
  uint64_t characters;
  uint32_t offset;
  uint32_t index; // of the run's first packed byte
} Piece;

// A stretch of text at one byte for each folded character: the last byte of its UTF-8. Packing
// stops on reaching either limit, and may overshoot the first by the last vector or character.
typedef struct {
  uint8_t *bytes;
  size_t length;
  size_t length_limit;
  Piece *pieces;
  size_t piece_count;
  size_t piece_limit;
  uint8_t alphabet; // a guess from the last text: the first byte of most characters, or 0
} Packed;

static inline bool packed_is_full(const Packed *packed) {
  return packed->length >= packed->length_limit || packed->piece_count >= packed->piece_limit;
}

typedef struct {
  bool lowers_ascii;
  bool drops_ascii; // all but letters and digits
  bool plain_bytes; // the text is not UTF-8
  // When folding: rows[blocks[b]][last byte % 64] is a character's packed byte, or one of the
  // PACKED_ codes. For two bytes b is lead % 32, and for three it is 32 + lead % 16 * 64 + second
  // % 64. Those may change only if busy[lead % 64] and busy[64 + second % 64] share a bit.
  const uint16_t *blocks;
  const uint8_t (*rows)[64];
  const uint8_t *busy;
  const uint8_t (*pairs)[64]; // the first and the second byte that PACKED_PAIR + i stands for
  // When Hangul is split: what a syllable's bytes add to the three digits of its number, as in
  // split_hangul in text/fold.c. Rows 0 to 2 are for its first byte, and 3 to 5 for its second. The
  // first digit comes out too high by SYLLABLE_BIAS.
  const uint8_t (*syllables)[64];
  // For iupac: the set of each byte from 40 to 7F. A set then stands for its code, and other bytes
  // below 16 get that bit added.
  const uint8_t *bases;
} PackRules;

#define COUNT_UNKNOWN SIZE_MAX

typedef struct Kernel {
  const char *name;
  size_t lanes; // the bytes in a vector

  // Tries the starts [from, to). Stops after the step that brings `enough` hits, which is at most
  // HITS_MAX / 2, or sooner if it has many. Returns the first start not yet tried. The text has
  // `to + span - 1` bytes.
  size_t (*find_probes)(const Probes *probes, const uint8_t *text, size_t from, size_t to,
                        size_t enough, Hits *hits);

  // How many of the first starts get through the probes, whatever the head would say of them.
  size_t (*count_probes)(const Probes *probes, const uint8_t *text, size_t starts);

  // How many matches of a head of 2 to APART_LENGTH_MAX bytes are left at the first starts when
  // each keeps out those that overlap it. `covered` has a bit for each start that is kept out
  // already, and gets those for a call that goes on at the very next start.
  size_t (*count_apart)(const Probes *probes, const uint8_t *text, size_t starts,
                        uint64_t *covered);

  // For a text of at most SHORT_TEXT_MAX bytes: how many starts pass, or COUNT_UNKNOWN if it would
  // need packing or raises a false alarm. With `first` it stops at the first that passes and sets
  // that, so the number only tells whether there is one.
  size_t (*scan_short)(const Probes *probes, const uint8_t *text, size_t size, size_t *first);

  // The most bytes of a head that agree with the text at one of its first starts, and where.
  size_t (*most_agreeing)(const MaskedBytes *head, size_t length, const uint8_t *text,
                          size_t starts, size_t *where);

  // The first of the starts [from, to) where one of `count` words stands, or `to`. They agree in
  // span and in `masked`. Adds the starts that only seemed to pass to `false_alarms`.
  size_t (*find_fragment)(const Probes *fragments, size_t count, const uint8_t *text, size_t from,
                          size_t to, size_t *false_alarms);

  // As find_probes, in a text of `size` bytes that reads as if NULs followed it.
  size_t (*find_word)(const Automaton *automaton, const uint8_t *text, size_t size, size_t from,
                      size_t to, size_t enough, Hits *hits);

  // Fills the strip for the last `lanes` * 8 bytes of a text, or all if it has fewer, and
  // writes its last row from the text's end backward. False if no cell there is within k.
  bool (*fill_strip)(EditTable *table, const uint8_t *text, size_t size,
                     StripWord last_row[VEC_WORDS_MAX]);

  // Adds the characters from text[from] on until `packed` is full, or up to a character that needs
  // scalar code. Returns the offset it reached. There is a character to add, and room for it.
  size_t (*pack)(const PackRules *rules, const uint8_t *text, size_t size, size_t from,
                 Packed *packed);

  // Copies a text, perhaps onto itself, with the capitals of ASCII made small.
  void (*lower_ascii)(const uint8_t *text, size_t size, uint8_t *lowered);

  bool (*is_ascii)(const uint8_t *text, size_t size);

  // Whether any byte lies between two first bytes of UTF-8, or is one of them.
  bool (*has_leads)(const uint8_t *text, size_t size, uint8_t lowest, uint8_t highest);

  // The number of bytes outside 80-BF.
  size_t (*count_leads)(const uint8_t *text, size_t size);
} Kernel;

// Each gives its kernel, or NULL if this build or this processor lacks it.
PRIVATE const Kernel *portable_kernel(void);
PRIVATE const Kernel *avx2_kernel(void);
PRIVATE const Kernel *avx512_kernel(void);
PRIVATE const Kernel *neon_kernel(void);
PRIVATE const Kernel *simd128_kernel(void);

#ifdef ZFUNC_X86_64
// The avx2 kernel's `pack`, which avx512 borrows on some processors.
PRIVATE size_t avx2_pack(const PackRules *rules, const uint8_t *text, size_t size, size_t from,
                         Packed *packed);

// The avx512 kernel as those processors get it.
PRIVATE const Kernel *avx512_kernel_without_vbmi2(void);
#endif

// The kernel of that name, or the fastest one for NULL. NULL if it cannot run here.
PRIVATE const Kernel *kernel_choose(const char *name);

#endif
