// Binary searches down to a group, and a walk within it.
#include "index/dictionary.h"

// Where a group starts among the texts, or among the entries. After the last, where they end.
static size_t group_offset(const TermCursor *cursor, size_t group, bool of_entries) {
  const uint8_t *bytes = cursor->group_offsets + 4 * group + (of_entries ? 2 : 0);
  return (size_t)(bytes[0] | bytes[1] << 8);
}

static bool load_terms(Host *host, TermCursor *cursor, const Segment *segment, size_t index) {
  if (index >= segment->block_counts[BLOCK_TERMS] ||
      !segment_hold(host, segment, BLOCK_TERMS, index, &cursor->block))
    return false;
  cursor->segment = segment;
  cursor->block_index = index;
  Parser parser = parser_of(cursor->block->content);
  cursor->groups = (size_t)take_varint(&parser);
  if (cursor->groups - 1 >= GROUPS_PER_BLOCK)
    return host_fail(host, STATUS_DAMAGED);
  cursor->group_offsets = take_bytes(&parser, 4 * (cursor->groups + 1)).bytes;
  if (parser.damaged)
    return host_fail(host, STATUS_DAMAGED);
  cursor->texts = take_bytes(&parser, group_offset(cursor, cursor->groups, false));
  cursor->entries = take_bytes(&parser, group_offset(cursor, cursor->groups, true));
  return !parser.damaged || host_fail(host, STATUS_DAMAGED);
}

bool dictionary_enter_block(Host *host, TermCursor *cursor, const Segment *segment, size_t index) {
  return load_terms(host, cursor, segment, index) && dictionary_enter_group(host, cursor, 0);
}

bool dictionary_enter_group(Host *host, TermCursor *cursor, size_t group) {
  if (group >= cursor->groups)
    return host_fail(host, STATUS_DAMAGED);
  cursor->group = group;
  cursor->next = group_offset(cursor, group, false);
  cursor->group_end = group_offset(cursor, group + 1, false);
  cursor->unread = 0;
  cursor->addresses[0] = cursor->addresses[1] = 0;
  cursor->parser = parser_of(cursor->entries);
  take_bytes(&cursor->parser, group_offset(cursor, group, true));
  if (cursor->next >= cursor->group_end || cursor->group_end > cursor->texts.size)
    return host_fail(host, STATUS_DAMAGED);
  return host_spend(host, 4 * (size_t)TERMS_PER_GROUP);
}

bool dictionary_enter_next_group(Host *host, TermCursor *cursor) {
  return cursor->group + 1 < cursor->groups
             ? dictionary_enter_group(host, cursor, cursor->group + 1)
             : dictionary_enter_block(host, cursor, cursor->segment, cursor->block_index + 1);
}

// An entry's head has its size, so most of those before the wanted one are passed in a step.
static ALWAYS_INLINE Parser take_entry(TermCursor *cursor, Parser *entries, uint64_t *head) {
  *head = take_varint(entries);
  Parser entry = parser_of(take_bytes(entries, *head >> 3));
  if (*head & 4)
    cursor->addresses[*head >> 1 & 1] += take_varint(&entry);
  return entry;
}

bool dictionary_read_entry(Host *host, TermCursor *cursor) {
  if (!cursor->unread)
    return host_ok(host);
  Parser entries = cursor->parser;
  uint64_t head = 0;
  Parser entry = take_entry(cursor, &entries, &head);
  while (--cursor->unread > 0)
    entry = take_entry(cursor, &entries, &head);
  cursor->parser = entries;
  cursor->tag = head & 1 ? (Tag)take_varint(&entry) & TAG_ALL : 0;
  PostingList *list = &cursor->list;
  list->kind = head >> 1 & 3;
  list->span = (uint8_t)span_of_tag(cursor->tag);
  list->impacts = UNKNOWN_IMPACTS;
  const uint64_t count = list->kind == LIST_SINGLE ? 1 : take_varint(&entry);
  list->count = (uint32_t)count;
  list->size = (uint32_t)(entry.end - entry.at);
  if (is_inline_list(list))
    list->bytes = entry.at;
  else
    list->address = cursor->addresses[list->kind == LIST_SKIPPED];
  if (list->kind == LIST_SKIPPED && list->size == sizeof(Impacts))
    memcpy(&list->impacts, entry.at, sizeof(Impacts));
  return (!entries.damaged && !entry.damaged && count - 1 < cursor->segment->row_count &&
          list->size <= INLINE_SIZE_MAX &&
          (count > POSTINGS_PER_CHUNK) == (list->kind == LIST_SKIPPED)) ||
         host_fail(host, STATUS_DAMAGED);
}

// Empty if it is damaged, which going there will tell.
static ALWAYS_INLINE Text sized_text_at(Text texts, size_t offset) {
  const bool fits = offset < texts.size && texts.bytes[offset] < texts.size - offset;
  return fits ? (Text){texts.bytes + offset + 1, texts.bytes[offset]} : (Text){texts.bytes, 0};
}

static Text first_text_of_group(const TermCursor *cursor, size_t group) {
  return sized_text_at(cursor->texts, group_offset(cursor, group, false));
}

static Text first_text_of_block(const Segment *segment, size_t index) {
  return sized_text_at(segment->first_terms, (uint32_t)load_word(segment->term_starts + 4 * index));
}

// Eight bytes as a number that sorts as they do.
static ALWAYS_INLINE uint64_t sort_prefix(uint64_t bytes) {
  uint8_t forward[8];
  uint8_t backward[8];
  for (size_t i = 0; i < 8; i++)
    forward[i] = (uint8_t)(bytes >> 8 * i);
  copy_reversed(backward, forward);
  return load_word(backward);
}

// `stored` lies in a block, and `prefix` is that of the other text.
static ALWAYS_INLINE bool is_below(Text stored, Text text, uint64_t prefix) {
  const uint64_t own = sort_prefix(load_word(stored.bytes) & low_bits(8 * stored.size));
  return LIKELY(own != prefix) ? own < prefix : texts_compare(stored, text) < 0;
}

// Terms with the same text may stand on both sides of an edge, so both searches are for the last
// that starts below it.
bool dictionary_seek(Host *host, TermCursor *cursor, const Segment *segment, Text text) {
  const uint64_t prefix =
      sort_prefix(text.size < 8 ? load_few(text.bytes, text.size) : load_word(text.bytes));
  size_t index = 0;
  for (size_t count = segment->block_counts[BLOCK_TERMS]; count > 1; count -= count / 2)
    index += is_below(first_text_of_block(segment, index + count / 2), text, prefix) * (count / 2);
  if (!load_terms(host, cursor, segment, index))
    return false;
  size_t group = 0;
  for (size_t count = cursor->groups; count > 1; count -= count / 2)
    group += is_below(first_text_of_group(cursor, group + count / 2), text, prefix) * (count / 2);
  bool found = dictionary_enter_group(host, cursor, group) && dictionary_next(host, cursor);
  while (found && is_below(cursor->text, text, prefix))
    found = dictionary_next(host, cursor);
  return found;
}

bool dictionary_reach(Host *host, TermCursor *cursor, size_t offset) {
  size_t group = cursor->group;
  while (group + 1 < cursor->groups && group_offset(cursor, group + 1, false) <= offset)
    group++;
  bool found = group == cursor->group ? host_ok(host) : dictionary_enter_group(host, cursor, group);
  while (found && cursor->next <= offset)
    found = dictionary_next(host, cursor);
  return found;
}

size_t dictionary_end_of_start(const TermCursor *cursor, Text start) {
  size_t end = cursor->group + 1;
  while (end < cursor->groups && text_starts_with(first_text_of_group(cursor, end), start))
    end++;
  return smaller(group_offset(cursor, end, false), cursor->texts.size);
}
