// Binary searches down to a group, and a walk within it.
#include "index/vocabulary.h"

// Where a group starts among the words, or among the entries. After the last, where they end.
static size_t group_offset(const WordCursor *cursor, size_t group, bool of_entries) {
  const uint8_t *bytes = cursor->group_offsets + 4 * group + (of_entries ? 2 : 0);
  return (size_t)(bytes[0] | bytes[1] << 8);
}

bool vocabulary_enter_block(Host *host, WordCursor *cursor, const Segment *segment, size_t index) {
  if (index >= segment->first_words.count ||
      !segment_hold(host, segment, BLOCK_WORDS, index, &cursor->block))
    return false;
  cursor->segment = segment;
  cursor->block_index = index;
  Parser parser = parser_of(cursor->block->content);
  cursor->groups = (size_t)take_fixed(&parser, 1);
  cursor->group_offsets = take_bytes(&parser, 4 * (cursor->groups + 1)).bytes;
  if (parser.damaged || !cursor->groups || cursor->groups > GROUPS_PER_BLOCK)
    return host_fail(host, STATUS_DAMAGED);
  cursor->signature =
      take_bytes(&parser, cursor->groups < SIGNED_FROM_GROUPS ? 0 : 8 * SIGNATURE_SLICES);
  cursor->words = take_bytes(&parser, group_offset(cursor, cursor->groups, false));
  cursor->entries = take_bytes(&parser, group_offset(cursor, cursor->groups, true));
  return parser.damaged ? host_fail(host, STATUS_DAMAGED) : vocabulary_enter_group(host, cursor, 0);
}

bool vocabulary_enter_group(Host *host, WordCursor *cursor, size_t group) {
  cursor->group = group;
  cursor->next = group_offset(cursor, group, false);
  cursor->group_end = group_offset(cursor, group + 1, false);
  cursor->unread = 0;
  cursor->address = 0;
  cursor->parser = parser_of(cursor->entries);
  take_bytes(&cursor->parser, group_offset(cursor, group, true));
  if (cursor->next >= cursor->group_end || cursor->group_end > cursor->words.size)
    return host_fail(host, STATUS_DAMAGED);
  return host_spend(host, 4 * (size_t)WORDS_PER_GROUP);
}

bool vocabulary_next(Host *host, WordCursor *cursor) {
  if (cursor->next == cursor->group_end &&
      !(cursor->group + 1 < cursor->groups
            ? vocabulary_enter_group(host, cursor, cursor->group + 1)
            : vocabulary_enter_block(host, cursor, cursor->segment, cursor->block_index + 1)))
    return false;
  const uint8_t *size = cursor->words.bytes + cursor->next;
  cursor->word = (Text){size + 1, *size};
  cursor->next += 1 + (size_t)*size;
  cursor->unread++;
  return (*size > 0 && *size <= WORD_SIZE_MAX && cursor->next <= cursor->group_end) ||
         host_fail(host, STATUS_DAMAGED);
}

bool vocabulary_read_entry(Host *host, WordCursor *cursor) {
  Parser parser = cursor->parser;
  for (; cursor->unread > 0; cursor->unread--) {
    const uint64_t head = take_varint(&parser);
    const uint64_t count = head >> 1;
    cursor->tag = head & 1 ? (WordTag)take_varint(&parser) & (TAG_SIGNS | 7) : 0;
    parser.damaged |= !count || count > cursor->segment->row_count;
    Uses uses = 0;
    if (count == 1)
      cursor->postings = (Postings){1, take_posting(&parser, &uses) << 32};
    else
      cursor->postings = (Postings){(uint32_t)count, cursor->address += take_varint(&parser)};
    cursor->postings.address |= uses;
  }
  cursor->parser = parser;
  return !parser.damaged || host_fail(host, STATUS_DAMAGED);
}

// Empty if the group is damaged, which entering it will tell.
static Text first_word_of_group(const WordCursor *cursor, size_t group) {
  Parser parser = parser_of(cursor->words);
  take_bytes(&parser, group_offset(cursor, group, false));
  return take_bytes(&parser, take_fixed(&parser, 1));
}

// Words with the same bytes may stand on both sides of an edge, so both searches are for the last
// that starts below the word.
bool vocabulary_seek(Host *host, WordCursor *cursor, const Segment *segment, Text word) {
  size_t index = 0;
  for (size_t count = segment->first_words.count; count > 1; count -= count / 2)
    index += texts_compare(segment->first_words.at[index + count / 2], word) < 0 ? count / 2 : 0;
  if (!vocabulary_enter_block(host, cursor, segment, index))
    return false;
  size_t group = 0;
  for (size_t count = cursor->groups; count > 1; count -= count / 2)
    group +=
        texts_compare(first_word_of_group(cursor, group + count / 2), word) < 0 ? count / 2 : 0;
  bool found = vocabulary_enter_group(host, cursor, group) && vocabulary_next(host, cursor);
  while (found && texts_compare(cursor->word, word) < 0)
    found = vocabulary_next(host, cursor);
  return found;
}

bool vocabulary_reach(Host *host, WordCursor *cursor, size_t offset) {
  size_t group = cursor->group;
  while (group + 1 < cursor->groups && group_offset(cursor, group + 1, false) <= offset)
    group++;
  bool found = group == cursor->group || vocabulary_enter_group(host, cursor, group);
  while (found && cursor->next <= offset)
    found = vocabulary_next(host, cursor);
  return found;
}

uint64_t vocabulary_groups_with(const WordCursor *cursor, Text part, bool at_end) {
  uint64_t groups = low_bits(cursor->groups);
  for (size_t end = GRAM_SIZE; cursor->signature.size && groups && end <= part.size + at_end; end++)
    groups &= load_word(cursor->signature.bytes + 8 * (size_t)slice_of_gram(part, end));
  return groups;
}

size_t vocabulary_end_of_start(const WordCursor *cursor, Text start) {
  size_t end = cursor->group + 1;
  while (end < cursor->groups && text_starts_with(first_word_of_group(cursor, end), start))
    end++;
  return smaller(group_offset(cursor, end, false), cursor->words.size);
}
