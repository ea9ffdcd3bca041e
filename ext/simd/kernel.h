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
  HEAD_MAX = 32,           // kernels look at no more of a pattern than this
  AUTOMATON_EDITS_MAX = 8, // with HEAD_MAX, leaves 24 useful starts in a 64-bit word
  FRAGMENT_PROBES = 3,     // the number that find_fragment is quickest at
  VEC_SIZE_MAX = 64,
  PACKED_MAX = 4096, // with its source, stays in the first-level cache
  PACKED_PIECES_MAX = 512,
  PACKED_IRREGULAR = 0xFF,
};

// Some bytes of a pattern. If Probes.caseless, case_bit[i] is set in the text's byte before it is
// compared with byte[i].
typedef struct {
  uint8_t byte[HEAD_MAX];
  uint8_t case_bit[HEAD_MAX]; // 0x20 for an ASCII letter, else 0
} ProbeBytes;

// A start passes when the text there differs from `word` in at most `misses` bytes. The scan tries
// `count` of the bytes on every start, and the whole word only where those agree well enough.
typedef struct {
  ProbeBytes word;
  unsigned span; // the word's length
  unsigned misses;
  bool caseless;
  ProbeBytes tried;
  uint8_t offset[HEAD_MAX]; // of each tried byte in the word
  unsigned count;           // more than `misses`
} Probes;

// How many starts in a text of this size leave room for the probes.
static inline size_t probes_fitting(const Probes *probes, size_t size) {
  return size < probes->span ? 0 : size - probes->span + 1;
}

// A start passes when the text from there on begins within `edits` of a word. Bit 0x20 of each byte
// is ignored, so that one scan serves with and without nocase.
typedef struct {
  uint8_t letter[HEAD_MAX];    // the word's distinct bytes, with bit 0x20 set
  uint8_t letter_at[HEAD_MAX]; // the word, as indexes into `letter`
  unsigned letters;
  unsigned length;
  unsigned edits; // less than length
  bool swaps;
} Automaton;

// What each adds to Hits.alarms. A true one is avoided only by trying the whole word, and an
// automaton's is followed up by scalar code.
enum { TRUE_ALARM = 1, FALSE_ALARM = 8, AUTOMATON_ALARM = 48 };

// The passing starts of one step of a scan, in rising order.
typedef struct {
  size_t alarms; // a measure of the work that trying more bytes of the word would have saved
  size_t count;
  uint32_t start[8 * VEC_SIZE_MAX];
} Hits;

// A run of sketch bytes and the characters they came from.
typedef struct {
  uint64_t characters; // bit i: a character starts at text[offset + i]
  uint32_t offset;
  uint32_t index; // of the run's first byte in the sketch
} Piece;

// A stretch of text at one byte for each folded character: the last byte of its UTF-8.
typedef struct {
  size_t length;
  size_t piece_count;
  Piece pieces[PACKED_PIECES_MAX + 4]; // the last character may overshoot either limit
  uint8_t bytes[PACKED_MAX + 2 * VEC_SIZE_MAX];
} Packed;

typedef struct {
  bool lower_ascii;
  // When folding: the sketch byte of each two-byte character, by the low bits of its two bytes,
  // or PACKED_IRREGULAR if it does not fold to exactly one character.
  const uint8_t (*two_byte)[64];
} PackRules;

typedef struct {
  const char *name;

  // Tries the starts [from, to), and stops after the first step that has hits. Returns the first
  // start not yet tried. The text has `to + span - 1` bytes.
  size_t (*find_probes)(const Probes *probes, const uint8_t *text, size_t from, size_t to,
                        Hits *hits);

  // How many of the starts [from, to) pass. Of `hits`, only `alarms` means anything after.
  size_t (*count_probes)(const Probes *probes, const uint8_t *text, size_t from, size_t to,
                         Hits *hits);

  // The first of the starts [from, to) where one of `count` exact words stands, or `to`. They agree
  // in span and in their number of probes. Adds the starts that only seemed to pass to `misled`.
  size_t (*find_fragment)(const Probes *fragments, size_t count, const uint8_t *text, size_t from,
                          size_t to, size_t *misled);

  // As find_probes, in a text of `size` bytes that reads as if NULs followed it.
  size_t (*find_edits)(const Automaton *automaton, const uint8_t *text, size_t size, size_t from,
                       size_t to, Hits *hits);

  // Adds the characters from text[from] on to a sketch until it is full, or up to a character that
  // needs scalar code. Returns the offset it reached.
  size_t (*pack)(const PackRules *rules, const uint8_t *text, size_t size, size_t from,
                 Packed *sketch);

  bool (*is_ascii)(const uint8_t *text, size_t size);

  // The number of bytes outside 80-BF.
  size_t (*count_leads)(const uint8_t *text, size_t size);
} Kernel;

// Each gives its kernel, or NULL if this build or this processor lacks it.
PRIVATE const Kernel *portable_kernel(void);
PRIVATE const Kernel *avx2_kernel(void);
PRIVATE const Kernel *avx512_kernel(void);
PRIVATE const Kernel *neon_kernel(void);

#ifdef ZFUNC_X86_64
// The avx2 kernel's `sketch`, which avx512 borrows on some processors.
PRIVATE size_t avx2_pack(const PackRules *rules, const uint8_t *text, size_t size, size_t from,
                         Packed *sketch);
#endif

// The kernel of that name, or the fastest one for NULL. NULL if it cannot run here.
PRIVATE const Kernel *kernel_choose(const char *name);

#endif
