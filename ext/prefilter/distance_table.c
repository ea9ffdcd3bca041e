// Runs the kernel over a block's strips, from its end, and reads the table's last row.
#include "prefilter/distance_table.h"

static void number_letters(EditTable *edits, const Needle *needle, uint8_t *rows) {
  uint16_t number[256] = {0}; // plus 1
  for (size_t i = 0; i < needle->length; i++) {
    const uint8_t byte = needle->bytes[i];
    if (!number[byte]) {
      edits->letter[edits->letters] = byte;
      edits->mask[edits->letters] = needle->masks[i];
      number[byte] = (uint16_t)++edits->letters;
    }
    rows[needle->length - 1 - i] = (uint8_t)(number[byte] - 1);
  }
  edits->rows = rows;
}

DistanceTable *distance_table_new(Host *host, const Needle *needle) {
  const size_t length = needle->length;
  const size_t rows = length + (size_t)2 * STRIP_MARGIN;
  DistanceTable *table = host_zeroed(host, 1, sizeof *table + rows * (3 * sizeof(uint64_t) + 1));
  if (!table)
    return NULL;
  table->edits.length = length;
  table->edits.swaps = (needle->options & OPTION_TYPOS) != 0;
  for (size_t i = 0; i < 3; i++)
    table->edits.carries[i] = table->memory + i * rows + STRIP_MARGIN;
  number_letters(&table->edits, needle, (void *)(table->memory + 3 * rows));
  return table;
}

// Adds those of the cells for the bytes before `end` that are within k to `starts`.
static void list_word(StripWord word, size_t end, size_t k, NearStarts *starts) {
  NearStart *near = starts->list.data;
  uint64_t distance = word.before;
  for (size_t start = end; start > end - smaller(end, 64);) {
    distance += (word.rises & 1) - (word.falls & 1);
    word.rises >>= 1;
    word.falls >>= 1;
    near[starts->count] = (NearStart){(uint32_t)--start, (uint32_t)distance};
    starts->count += distance <= k;
  }
}

// The nearest of those cells and of `least`. Each byte of the word walks its own eight cells.
static NearStart least_in_word(StripWord word, size_t end, NearStart least) {
  const uint64_t each_byte = 0x0101010101010101U;
  const uint64_t rises = word.rises | ~low_bits(end);
  const uint64_t falls = word.falls & low_bits(end);
  enum { LEVEL = 8 }; // the height before a byte's first cell
  uint64_t height = LEVEL * each_byte;
  uint64_t lowest = (LEVEL + 1) * each_byte;
  uint64_t where = 0;
  for (unsigned bit = 0; bit < 8; bit++) {
    height += (rises >> bit & each_byte) - (falls >> bit & each_byte);
    const uint64_t lower = (lowest + 0x7F * each_byte - height) >> 7 & each_byte;
    const uint64_t lanes = lower * 0xFF;
    lowest ^= (lowest ^ height) & lanes;
    where ^= (where ^ bit * each_byte) & lanes;
  }
  uint64_t best = (uint64_t)least.distance << 32 | least.start;
  uint64_t before = word.before;
  for (unsigned shift = 0; shift < smaller(end, 64); shift += 8) {
    const uint64_t distance = before + (lowest >> shift & 0xFF) - LEVEL;
    const uint64_t own = distance << 32 | (end - 1 - shift - (where >> shift & 0xFF));
    best = own < best ? own : best;
    before += (height >> shift & 0xFF) - LEVEL;
  }
  return (NearStart){(uint32_t)best, (uint32_t)(best >> 32)};
}

static bool make_room_for_word(Host *host, NearStarts *starts) {
  const uint64_t needed = ((uint64_t)starts->count + 64) * sizeof(NearStart);
  return needed <= starts->list.capacity || buffer_reserve(host, &starts->list, 2 * needed);
}

static ALWAYS_INLINE NearStart read_strips(Host *host, DistanceTable *table, const Block *block,
                                           size_t k, NearStarts *starts) {
  EditTable *edits = &table->edits;
  const Kernel *kernel = host->kernel;
  NearStart least = {0, UINT32_MAX};
  edits->k = smaller(k, edits->length);
  edits->edge = (StripEdge){0};
  for (size_t end = block->length; end > 0 && host_spend(host, 4 * edits->edge.rows);) {
    StripWord last_row[VEC_WORDS_MAX];
    const bool filled = kernel->fill_strip(edits, block->bytes, end, last_row);
    for (size_t i = 0; i < kernel->lanes / 8 && end > 0; i++, end -= smaller(end, 64)) {
      if (!filled || last_row[i].before > edits->k + count_bits(last_row[i].falls))
        continue;
      if (!starts) {
        least = least_in_word(last_row[i], end, least);
        edits->k = smaller(edits->k, least.distance - (least.distance > 0));
      } else if (make_room_for_word(host, starts)) {
        list_word(last_row[i], end, edits->k, starts);
      }
    }
  }
  return least;
}

void distance_table_fill(Host *host, DistanceTable *table, const Block *block, size_t k,
                         NearStarts *starts) {
  starts->count = 0;
  read_strips(host, table, block, k, starts);
}

NearStart distance_table_least(Host *host, DistanceTable *table, const Block *block, size_t k) {
  return read_strips(host, table, block, k, NULL);
}

// How many of the near starts lie at or after `from`.
static size_t count_from(const NearStarts *starts, size_t from) {
  const NearStart *near = starts->list.data;
  size_t count = 0;
  for (size_t above = starts->count; count < above;) {
    const size_t middle = (count + above) / 2;
    if (near[middle].start >= from)
      count = middle + 1;
    else
      above = middle;
  }
  return count;
}

size_t near_starts_list(const NearStarts *starts, const Block *block, size_t from, size_t k,
                        Hits *hits) {
  const NearStart *near = starts->list.data;
  hits->count = 0;
  // One is enough, as the window goes on from it to the starts that follow.
  for (size_t i = count_from(starts, from); i-- > 0 && near[i].start < block->starts;) {
    if (near[i].distance <= k) {
      hits->start[hits->count++] = near[i].start;
      return (size_t)near[i].start + 1;
    }
  }
  return block->starts;
}

void near_starts_copy(const NearStarts *starts, size_t from, size_t count, uint32_t *distances) {
  const NearStart *near = starts->list.data;
  memset(distances, 0xFF, count * sizeof *distances);
  for (size_t i = count_from(starts, from); i-- > 0 && near[i].start < from + count;)
    distances[near[i].start - from] = near[i].distance;
}
