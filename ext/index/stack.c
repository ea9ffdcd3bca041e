// Finds out once for each layer which rows under it it replaces.
#include "index/stack.h"

Layer *layer_hold(Layer *layer) {
  if (layer)
    layer->holders++;
  return layer;
}

void layer_release(Layer *layer) {
  while (layer && --layer->holders == 0) {
    Layer *under = layer->under;
    segment_close(&layer->segment);
    memory_store_free(layer->own_store);
    host_free(layer->replaced.at);
    host_free(layer);
    layer = under;
  }
}

// Only the highest row with an id needs to be replaced, as it has replaced the others.
static void find_replaced(Host *host, Layer *layer, RowBlock *lower_rows) {
  const Segment *segment = &layer->segment;
  const Totals below = layer->under->totals;
  RowBlock rows = {0};
  Totals gone = {0};
  for (uint32_t row = 0;
       row < segment->row_count && host_spend(host, 32) && rows_reach(host, segment, row, &rows);
       row++) {
    const int64_t id = row_id(&rows, row);
    uint32_t found = 0;
    const Layer *under = layer->under;
    while (under && !segment_find_id(host, &under->segment, id, &lower_rows[under->height], &found))
      under = under->under;
    if (under) {
      keyed_append(host, &layer->replaced, under->height, found);
      totals_add(&gone, row_lengths(&lower_rows[under->height], found));
    }
  }
  block_release(&rows.block);
  layer->totals.rows += below.rows - gone.rows;
  layer->totals.first_words += below.first_words - gone.first_words;
  layer->totals.all_words += below.all_words - gone.all_words;
}

Layer *layer_new(Host *host, Layer *under, Store *store, bool owns, BlockCache *cache,
                 SegmentName name) {
  Layer *layer = host_ok(host) ? host_resize(host, NULL, 1, sizeof *layer) : NULL;
  if (!layer) {
    layer_release(under);
    memory_store_free(owns ? store : NULL);
    return NULL;
  }
  *layer = (Layer){.under = under,
                   .height = under ? under->height + 1 : 0,
                   .holders = 1,
                   .own_store = owns ? store : NULL};
  const bool opened = segment_open(host, &layer->segment, store, cache, name);
  layer->totals = layer->segment.totals;
  RowBlock *lower_rows =
      opened && under ? host_zeroed(host, layer->height, sizeof(RowBlock)) : NULL;
  if (lower_rows)
    find_replaced(host, layer, lower_rows);
  for (size_t i = 0; lower_rows && i < layer->height; i++)
    block_release(&lower_rows[i].block);
  host_free(lower_rows);
  if (host_ok(host))
    return layer;
  layer_release(layer);
  return NULL;
}

static void mark_replaced(Host *host, Stack *stack, const KeyedList *replaced) {
  for (size_t i = 0; i < replaced->count && host_ok(host); i++) {
    Level *level = &stack->levels[replaced->at[i].key];
    const uint64_t row = replaced->at[i].value;
    if (!level->replaced)
      level->replaced = host_zeroed(host, level->segment->row_count / 64 + 1, sizeof(uint64_t));
    if (level->replaced)
      level->replaced[row / 64] |= (uint64_t)1 << row % 64;
  }
}

Stack *stack_new(Host *host, Layer *top, unsigned column_bits) {
  const size_t count = top ? top->height + 1 : 0;
  Stack *stack = host_zeroed(host, 1, sizeof *stack + count * sizeof(Level));
  if (!stack)
    return NULL;
  stack->holders = 1;
  stack->top = layer_hold(top);
  stack->column_bits = column_bits;
  stack->totals = top ? top->totals : (Totals){0};
  stack->count = count;
  for (const Layer *layer = top; layer; layer = layer->under)
    stack->levels[layer->height].segment = &layer->segment;
  for (const Layer *layer = top; layer; layer = layer->under)
    mark_replaced(host, stack, &layer->replaced);
  if (host_ok(host))
    return stack;
  stack_release(stack);
  return NULL;
}

void stack_release(Stack *stack) {
  if (!stack || --stack->holders > 0)
    return;
  for (size_t i = 0; i < stack->count; i++)
    host_free(stack->levels[i].replaced);
  layer_release(stack->top);
  host_free(stack);
}

size_t layers_to_merge(const Layer *top, uint64_t rows) {
  enum { GROWTH = 4 };
  size_t count = 0;
  for (; top && (top->segment.row_count <= GROWTH * rows || top->height + 1 >= SEGMENTS_MAX);
       top = top->under, count++)
    rows += top->segment.row_count;
  return count;
}

bool manifest_read(Host *host, Text stored, Manifest *manifest) {
  manifest->count = 0;
  if (!block_unseal(host, 0, &stored))
    return false;
  Parser parser = parser_of(stored);
  for (uint64_t last = 0; parser.at < parser.end;) {
    const uint64_t number = take_varint(&parser);
    const uint64_t digest = take_fixed(&parser, 8);
    if (parser.damaged || number <= last || number > SEGMENT_NUMBER_MAX ||
        manifest->count == SEGMENTS_MAX)
      return host_fail(host, STATUS_DAMAGED);
    manifest->names[manifest->count++] = (SegmentName){(uint32_t)number, digest};
    last = number;
  }
  return true;
}

void manifest_write(Host *host, const Manifest *manifest, ByteList *stored) {
  for (size_t i = 0; i < manifest->count; i++) {
    put_varint(host, stored, manifest->names[i].number);
    put_fixed(host, stored, manifest->names[i].digest, 8);
  }
  block_seal(host, 0, stored);
}
