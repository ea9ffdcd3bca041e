// Reads a segment's words, which are sorted by their bytes and then by their tags.
//
// The words of a block stand together as one text, each after a byte with its size, so the kernels
// can scan them. A block's signature tells which of its groups may have four given bytes.
#ifndef ZFUNC_VOCABULARY_H
#define ZFUNC_VOCABULARY_H

#include "index/segment.h"

// Starts zeroed, serves many segments in turn, and ends with block_release.
typedef struct {
  CachedBlock *block;
  const Segment *segment;
  size_t block_index;
  size_t groups;
  const uint8_t *group_offsets;
  Text signature; // empty if the block has none
  Text words;
  Text entries;
  size_t group;
  size_t next;      // the offset in `words` of the next word's size
  size_t group_end; // and of the next group's
  size_t unread;    // the entries up to this word's that `parser` has not passed
  Parser parser;
  uint64_t address; // the last that it has passed

  Text word;
  WordTag tag; // these two after vocabulary_read_entry
  Postings postings;
} WordCursor;

// All return false if there is no such word, or on failure.

// Moves to the first word that is not below this one.
PRIVATE bool vocabulary_seek(Host *host, WordCursor *cursor, const Segment *segment, Text word);
PRIVATE bool vocabulary_next(Host *host, WordCursor *cursor);
PRIVATE bool vocabulary_read_entry(Host *host, WordCursor *cursor);

// Moves to before the first word of a block, or of one of its groups.
PRIVATE bool vocabulary_enter_block(Host *host, WordCursor *cursor, const Segment *segment,
                                    size_t index);
PRIVATE bool vocabulary_enter_group(Host *host, WordCursor *cursor, size_t group);

// Moves on to the word that holds an offset in `words`.
PRIVATE bool vocabulary_reach(Host *host, WordCursor *cursor, size_t offset);

// A bit for each group of the block where a word may have this part after its start, or at its end.
PRIVATE uint64_t vocabulary_groups_with(const WordCursor *cursor, Text part, bool at_end);

// The offset in `words` after the last group that may have a word with this start.
PRIVATE size_t vocabulary_end_of_start(const WordCursor *cursor, Text start);

#endif
