// The contract of docs/matching.md and docs/reference.md by brute force. It shares no code with
// the product, and is written to be plainly right rather than quick.
#ifndef ZFUNC_TESTS_ORACLE_H
#define ZFUNC_TESTS_ORACLE_H

#include "support/case.h"

// A character, as written or after folding.
typedef struct {
  uint64_t code; // the code point; for invalid bytes, a number beyond Unicode that is theirs alone
  size_t offset; // of the written character
  size_t size;
  bool after_break; // a space, punctuation, U+200B or U+200C was dropped before it
  bool after_space; // and that was white space
} Letter;

typedef struct {
  Letter *at;
  size_t count;
} Letters;

Letters oracle_written(Bytes text, bool blobs);
Letters oracle_folded(Bytes text, const Case *search);

bool oracle_is_separator(Letter letter);
bool oracle_is_half_a_letter(Letter letter);
bool oracle_bases_match(uint64_t of_text, uint64_t of_pattern);

static inline bool oracle_letters_match(const Case *search, Letter of_text, Letter of_pattern) {
  return of_text.code == of_pattern.code ||
         (search->iupac && oracle_bases_match(of_text.code, of_pattern.code));
}

// For the cut before each letter and after the last: whether it is inside a word. Free it.
bool *oracle_inside_words(Letters letters);

// For each offset up to the text's size: whether a cluster starts or ends there. Free it.
bool *oracle_cluster_edges(Bytes text, bool blobs);

typedef struct {
  size_t pos, len, distance;
  size_t start, end; // bytes; a ring's `end` goes on counting past the text's size
} Row;

typedef struct {
  Row *at;
  size_t count;
} Rows;

// The caller frees the arrays and strings of all these.
Rows oracle_matches(const Case *search);
Bytes oracle_matched(const Case *search, Row row);
Bytes oracle_fold(const Case *search);
Bytes oracle_reverse_complement(const Case *search);
// Between the whole text and the whole pattern.
size_t oracle_edits(const Case *search);
// distances[n] is between the pattern and the first n letters of the text.
void oracle_edit_distances(const Letter *text, size_t length, Letters pattern, const Case *search,
                           size_t *distances);
// With [ and ] as the markers. There must be a row for a snippet.
Bytes oracle_highlight(const Case *search, Rows rows);
Bytes oracle_snippet(const Case *search, Rows rows);

bool oracle_has(Letter letter, const char *category);
bool oracle_is_word_letter(Letter letter);

// The folded letters of the search box.
typedef struct {
  Letter *at;
  size_t count;
  bool *edge;     // for the cut before each and after the last: it is in no word, or between parts
  uint64_t *tail; // for each, what spelling it out adds, or 0
} Words;

Words oracle_words(Bytes text, const Case *folding);
void oracle_words_free(Words words);

// The keys of a part of a Korean syllable on the two-set keyboard, or "".
const char *oracle_korean_keys(Letter letter);
// Whether it is a vowel or a final that one more key can change.
bool oracle_korean_may_change(Letter letter);

// Whether zsearch must find the pattern, as its one term, in the text. For a term without digits,
// quotes, white space, + or #.
bool oracle_finds_term(const Case *search);

// Writes z for each position, and returns their number. Without a pattern if `alone`.
size_t oracle_zarray(const Case *search, bool alone, size_t *z);
size_t oracle_period(const Case *search);

// The position of a byte. Past the text's end it counts round the ring.
size_t oracle_position(Bytes text, bool blobs, size_t offset);

#endif
