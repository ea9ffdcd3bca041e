// Binary searches down to a group, and a walk within it.
#include "index/dictionary.h"

// Where a group starts among the texts, or among the entries. After the last, where they end.
static ALWAYS_INLINE size_t group_offset(const TermCursor *cursor, size_t group, bool of_entries) {
  const uint8_t *bytes = cursor->group_offsets + 4 * group + (of_entries ? 2 : 0);
  return (size_t)(bytes[0] | bytes[1] << 8);
}

static bool load_terms(Host *host, TermCursor *cursor, const Segment *segment, size_t index) {
  if (cursor->segment == segment && cursor->block_index == index)
    return host_ok(host);
  cursor->segment = NULL;
  if (index >= segment->block_counts[BLOCK_TERMS] ||
      !segment_hold(host, segment, BLOCK_TERMS, index, &cursor->block))
    return false;
  Parser parser = parser_of(cursor->block->content);
  cursor->groups = (size_t)take_varint(&parser);
  if (cursor->groups - 1 >= GROUPS_PER_BLOCK)
    return host_fail(host, STATUS_DAMAGED);
  cursor->group_offsets = take_bytes(&parser, 4 * (cursor->groups + 1)).bytes;
  if (parser.damaged)
    return host_fail(host, STATUS_DAMAGED);
  cursor->texts = take_bytes(&parser, group_offset(cursor, cursor->groups, false));
  cursor->entries = take_bytes(&parser, group_offset(cursor, cursor->groups, true));
  cursor->segment = parser.damaged ? NULL : segment;
  cursor->block_index = index;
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
  if (cursor->group + 1 < cursor->groups)
    return dictionary_enter_group(host, cursor, cursor->group + 1);
  return cursor->segment && cursor->block_index + 1 < cursor->segment->block_counts[BLOCK_TERMS] &&
         dictionary_enter_block(host, cursor, cursor->segment, cursor->block_index + 1);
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

static ALWAYS_INLINE Text first_text_of_group(const TermCursor *cursor, size_t group) {
  return sized_text_at(cursor->texts, group_offset(cursor, group, false));
}

static ALWAYS_INLINE Text first_text_of_block(const Segment *segment, size_t index) {
  return sized_text_at(segment->first_terms, (uint32_t)load_word(segment->term_starts + 4 * index));
}

// A text that is sought, with its first eight bytes as a number that sorts as they do.
typedef struct {
  Text text;
  uint64_t prefix;
} SoughtText;

// `stored` lies in a block. What follows it there counts only where its own bytes do not decide.
static ALWAYS_INLINE bool is_below(Text stored, const SoughtText *sought) {
  const uint64_t own = reversed_bytes(load_word(stored.bytes));
  const unsigned after = stored.size < 8 ? 64 - 8 * (unsigned)stored.size : 0;
  const uint64_t prefix = own >> after % 64 << after % 64;
  return LIKELY(prefix != sought->prefix) ? prefix < sought->prefix
                                          : texts_compare(stored, sought->text) < 0;
}

// Texts are often sought in their order, and then the block that is held is tried first.
static size_t block_below(const TermCursor *cursor, const Segment *segment,
                          const SoughtText *sought) {
  const size_t blocks = segment->block_counts[BLOCK_TERMS];
  const size_t held = cursor->block_index;
  if (cursor->segment == segment && held + 1 < blocks &&
      !is_below(first_text_of_block(segment, held + 1), sought) &&
      is_below(first_text_of_block(segment, held), sought))
    return held;
  size_t index = 0;
  for (size_t count = blocks; count > 1; count -= count / 2)
    index += is_below(first_text_of_block(segment, index + count / 2), sought) * (count / 2);
  return index;
}

// Passes the terms of the group that are below the text, and leaves the others to dictionary_next.
static void pass_below(TermCursor *cursor, const SoughtText *sought) {
  const uint8_t *texts = cursor->texts.bytes;
  const size_t end = cursor->group_end;
  size_t next = cursor->next;
  size_t passed = 0;
  for (size_t after = 0; next < end && (after = next + 1 + texts[next]) <= end &&
                         is_below((Text){texts + next + 1, texts[next]}, sought);
       next = after)
    passed++;
  cursor->next = next;
  cursor->unread += passed;
}

// Terms with the same text may stand on both sides of an edge, so both searches are for the last
// that starts below it.
bool dictionary_seek(Host *host, TermCursor *cursor, const Segment *segment, Text text) {
  const SoughtText sought = {text, reversed_bytes(text.size < 8 ? load_few(text.bytes, text.size)
                                                                : load_word(text.bytes))};
  if (!load_terms(host, cursor, segment, block_below(cursor, segment, &sought)))
    return false;
  size_t group = 0;
  for (size_t count = cursor->groups; count > 1; count -= count / 2)
    group += is_below(first_text_of_group(cursor, group + count / 2), &sought) * (count / 2);
  if (!dictionary_enter_group(host, cursor, group))
    return false;
  pass_below(cursor, &sought);
  return dictionary_next(host, cursor);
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
