// A chunk is written when the next posting shows that it is complete, and whether it is the only.
#include "index/postings_writer.h"

#include "index/chunk.h"
#include "index/positions.h"

static const Impacts NO_IMPACTS = {{255, 255, 255}, {0, 0}, 0};

static void add_impacts(Impacts *sum, Impacts more) {
  for (size_t i = 0; i < COUNT_OF(sum->shortest); i++)
    sum->shortest[i] = (uint8_t)smaller(sum->shortest[i], more.shortest[i]);
  for (size_t i = 0; i < COUNT_OF(sum->most); i++)
    sum->most[i] = (uint8_t)larger(sum->most[i], more.most[i]);
  if (more.title && (!sum->title || more.title < sum->title))
    sum->title = more.title;
}

static Impacts impacts_of_chunk(const PostingsWriter *writer) {
  Impacts impacts = NO_IMPACTS;
  uint32_t most[3] = {0};
  for (size_t i = 0; i < writer->count; i++) {
    const Norms norms = writer->norms[writer->docids[i]];
    uint32_t frequency = 0;
    for (size_t column = 0; column < writer->layout->columns; column++)
      frequency += writer->frequencies[column][i];
    const size_t band = (size_t)(frequency > 1) + (frequency > FEW_TIMES);
    most[band] = (uint32_t)larger(most[band], frequency);
    impacts.shortest[band] = (uint8_t)smaller(impacts.shortest[band], norms.all);
    if (writer->frequencies[0][i] && (!impacts.title || norms.first < impacts.title))
      impacts.title = (uint8_t)smaller(norms.first + 1U, 255);
  }
  for (size_t band = 1; band < COUNT_OF(most); band++) {
    const uint8_t code = code_of_length(most[band]);
    impacts.most[band - 1] =
        (uint8_t)smaller(code + (size_t)(length_of_code(code) < most[band]), 255);
  }
  return impacts;
}

static void write_steps(PostingsWriter *writer) {
  if (!writer->step_count)
    return;
  block_next_address(writer->blocks, BLOCK_POSITIONS, &writer->positions);
  put_position_chunk(writer->blocks->host, &writer->positions, writer->steps, writer->step_count);
  writer->step_count = 0;
}

static void write_skip(PostingsWriter *writer, uint64_t address) {
  Host *host = writer->blocks->host;
  const Impacts impacts = impacts_of_chunk(writer);
  if (writer->skips.count == (size_t)SKIPS_PER_BLOCK * SKIP_SIZE)
    block_write(writer->blocks, BLOCK_SKIPS, &writer->skips);
  if (writer->list.kind != LIST_SKIPPED) {
    writer->list.kind = LIST_SKIPPED;
    writer->list.impacts = NO_IMPACTS;
    writer->list.address = (uint64_t)writer->blocks->counts[BLOCK_SKIPS] * SKIPS_PER_BLOCK +
                           writer->skips.count / SKIP_SIZE;
  }
  add_impacts(&writer->list.impacts, impacts);
  put_fixed(host, &writer->skips, writer->docids[writer->count - 1], 4);
  put_fixed(host, &writer->skips, address, 6);
  bytes_append(host, &writer->skips, (Text){(const uint8_t *)&impacts, sizeof impacts});
}

static unsigned width_of_column(const PostingsWriter *writer, size_t column) {
  uint32_t all = 0;
  for (size_t i = 0; i < POSTINGS_PER_CHUNK; i++)
    all |= writer->frequencies[column][i];
  return bit_length(all);
}

static void write_frequencies(PostingsWriter *writer) {
  Host *host = writer->blocks->host;
  size_t end = writer->layout->columns;
  while (!width_of_column(writer, end - 1))
    end--;
  for (size_t column = 0; column < end; column++) {
    const unsigned width = width_of_column(writer, column);
    if (!width)
      continue;
    put_varint(host, &writer->postings,
               column << 6 | (size_t)(column + 1 == end) << 5 | (width - 1));
    put_packed(host, &writer->postings, writer->frequencies[column], writer->count, width);
    memset(writer->frequencies[column], 0, sizeof writer->frequencies[column]);
  }
}

static void write_chunk(PostingsWriter *writer, bool is_last) {
  Host *host = writer->blocks->host;
  const uint64_t address = block_next_address(writer->blocks, BLOCK_POSTINGS, &writer->postings);
  write_steps(writer);
  if (is_last && writer->list.kind == LIST_CHUNK)
    writer->list.address = address;
  else
    write_skip(writer, address);
  put_chunk_docids(host, &writer->postings, writer->docids, writer->count);
  put_varint(host, &writer->postings, writer->positions_address);
  write_frequencies(writer);
  writer->list.count += (uint32_t)writer->count;
  writer->count = 0;
}

static ALWAYS_INLINE void add_to_chunk(PostingsWriter *writer, Docid docid, Location location) {
  if (!writer->count || writer->docids[writer->count - 1] != docid) {
    if (writer->count == POSTINGS_PER_CHUNK)
      write_chunk(writer, false);
    if (!writer->count)
      writer->positions_address =
          block_next_address(writer->blocks, BLOCK_POSITIONS, &writer->positions);
    writer->docids[writer->count++] = docid;
    writer->last = 0;
  }
  const bool follows = column_of(location) == column_of(writer->last);
  writer->frequencies[column_of(location)][writer->count - 1]++;
  writer->steps[writer->step_count++] = (uint32_t)(follows ? location - writer->last : location);
  writer->last = location;
  if (writer->step_count == POSTINGS_PER_CHUNK)
    write_steps(writer);
}

static bool leave_inline(PostingsWriter *writer) {
  if (!writer->frequencies)
    writer->frequencies =
        host_zeroed(writer->blocks->host, writer->layout->columns, sizeof *writer->frequencies);
  if (!writer->frequencies)
    return false;
  writer->list.kind = LIST_CHUNK;
  for (size_t i = 0; i < writer->waiting; i++)
    add_to_chunk(writer, writer->waiting_docids[i], writer->waiting_occurrences[i].start);
  return true;
}

void postings_writer_add(PostingsWriter *writer, Docid docid, Location location) {
  if (writer->waiting < INLINE_OCCURRENCES_MAX) {
    writer->waiting_docids[writer->waiting] = docid;
    writer->waiting_occurrences[writer->waiting++].start = location;
  } else if (LIKELY(!is_inline_list(&writer->list)) || leave_inline(writer)) {
    add_to_chunk(writer, docid, location);
  }
}

static void write_inline(PostingsWriter *writer) {
  const Docid *docids = writer->waiting_docids;
  writer->inline_bytes.count = 0;
  for (size_t first = 0, end = 0; first < writer->waiting; first = end, writer->list.count++) {
    while (end < writer->waiting && docids[end] == docids[first])
      end++;
    put_inline_posting(writer->blocks->host, &writer->inline_bytes,
                       docids[first] - (first ? docids[first - 1] + 1 : 0),
                       writer->waiting_occurrences + first, end - first,
                       column_bits_of(writer->layout), false);
  }
  writer->list.kind = writer->list.count == 1 ? LIST_SINGLE : LIST_INLINE;
  writer->list.bytes = bytes_text(&writer->inline_bytes).bytes;
  writer->list.size = (uint32_t)writer->inline_bytes.count;
}

PostingList postings_writer_end_term(PostingsWriter *writer) {
  if (is_inline_list(&writer->list))
    write_inline(writer);
  else
    write_chunk(writer, true);
  const PostingList list = writer->list;
  writer->list = (PostingList){.kind = LIST_SINGLE};
  writer->waiting = 0;
  return list;
}

void postings_writer_finish(PostingsWriter *writer) {
  block_write(writer->blocks, BLOCK_POSTINGS, &writer->postings);
  block_write(writer->blocks, BLOCK_SKIPS, &writer->skips);
  block_write(writer->blocks, BLOCK_POSITIONS, &writer->positions);
  host_free(writer->postings.at);
  host_free(writer->skips.at);
  host_free(writer->positions.at);
  host_free(writer->inline_bytes.at);
  host_free(writer->frequencies);
}
