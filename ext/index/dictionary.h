// Reads a segment's term dictionary, which is sorted by text and then by tag.
//
// The texts of a block stand together, each after a byte with its size, so the kernels can scan
// them. Entries are decoded only for the terms that are wanted.
#ifndef ZFUNC_DICTIONARY_H
#define ZFUNC_DICTIONARY_H

#include "index/posting_list.h"
#include "index/segment.h"

// Starts zeroed, serves many segments in turn, and ends with block_release.
typedef struct {
  CachedBlock *block;
  const Segment *segment;
  size_t block_index;
  size_t groups;
  const uint8_t *group_offsets;
  Text texts;
  Text entries;
  size_t group;
  size_t next;      // the offset in `texts` of the next term's size
  size_t group_end; // and of the next group's
  size_t unread;    // the entries up to this term's that `parser` has not passed
  Parser parser;
  uint64_t addresses[2]; // the last that it has passed, of a chunk and of a skip

  Text text;
  Tag tag;          // these two after dictionary_read_entry
  PostingList list; // an inline one lasts as long as the block is held
} TermCursor;

// All return false if there is no such term, or on failure. The cursor's text and list may then lie
// outside its block.

// Moves to the first term whose text is not below this one.
PRIVATE bool dictionary_seek(Host *host, TermCursor *cursor, const Segment *segment, Text text);
PRIVATE bool dictionary_read_entry(Host *host, TermCursor *cursor);

// Moves to before the first term of a block, or of one of its groups.
PRIVATE bool dictionary_enter_block(Host *host, TermCursor *cursor, const Segment *segment,
                                    size_t index);
PRIVATE bool dictionary_enter_group(Host *host, TermCursor *cursor, size_t group);
PRIVATE bool dictionary_enter_next_group(Host *host, TermCursor *cursor);

static ALWAYS_INLINE bool dictionary_next(Host *host, TermCursor *cursor) {
  if (cursor->next == cursor->group_end && !dictionary_enter_next_group(host, cursor))
    return false;
  const uint8_t *size = cursor->texts.bytes + cursor->next;
  cursor->text = (Text){size + 1, *size};
  cursor->next += 1 + (size_t)*size;
  cursor->unread++;
  return (*size - 1U < TOKEN_SIZE_MAX && cursor->next <= cursor->group_end) ||
         host_fail(host, STATUS_DAMAGED);
}

// Moves on to the term that holds an offset in `texts`.
PRIVATE bool dictionary_reach(Host *host, TermCursor *cursor, size_t offset);

#endif
