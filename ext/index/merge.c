// The rows are merged by id, which gives each its new docid. Then the terms are, by their order.
#include "index/merge.h"

#include "index/dictionary.h"
#include "index/postings.h"

#define DROPPED UINT32_MAX

typedef struct {
  const SegmentView *view;
  RowBlock rows;
  Docid next_row;
  int64_t next_id;
  Docid *docids; // the new one of each row, or DROPPED
  TermCursor term;
  bool has_term;
  bool is_least; // its term is the one being merged
  PostingsCursor postings;
  Bookmark bookmark;
  PostingsBatch batch;
  size_t taken; // of that
} MergeInput;

typedef struct {
  Host *host;
  SegmentWriter *writer;
  Docid docid; // whose occurrences are being copied
  uint64_t work;
  size_t count;
  MergeInput inputs[];
} Merger;

static bool has_row(const MergeInput *input) {
  return input->next_row < input->view->segment->row_count;
}

static void reach_row(Host *host, MergeInput *input, Docid docid) {
  const int64_t before = input->next_id;
  input->next_row = docid;
  if (!has_row(input) || !rows_reach(host, input->view->segment, docid, &input->rows))
    return;
  input->next_id = row_id(&input->rows, docid);
  if (docid && input->next_id <= before)
    host_fail(host, STATUS_DAMAGED);
}

// The newest of those with the least id, or NULL after the last row.
static MergeInput *input_with_least_id(Merger *merger) {
  MergeInput *least = NULL;
  for (MergeInput *input = merger->inputs; input < merger->inputs + merger->count; input++)
    least = has_row(input) && (!least || input->next_id <= least->next_id) ? input : least;
  return host_spend(merger->host, 8) ? least : NULL;
}

// An id's live row is its newest, since a change deletes the older ones. So a merge that goes on
// can tell from the ids in its output which rows it has kept.
static void map_rows(Merger *merger, const Segment *output) {
  Host *host = merger->host;
  RowBlock output_rows = {0};
  Docid count = 0;
  for (MergeInput *newest = NULL; (newest = input_with_least_id(merger));) {
    const int64_t id = newest->next_id;
    const Docid docid = newest->next_row;
    const bool is_kept =
        output ? count < output->row_count && segment_id_of(host, output, count, &output_rows) == id
               : !bitmap_has(newest->view->deleted, docid);
    if (is_kept && !output)
      writer_add_row(merger->writer, id, row_norms(&newest->rows, docid),
                     row_boost(&newest->rows, docid));
    for (MergeInput *input = merger->inputs; input <= newest; input++) {
      if (!has_row(input) || input->next_id != id)
        continue;
      const bool counts = input == newest || !bitmap_has(input->view->deleted, input->next_row);
      input->docids[input->next_row] = is_kept && counts ? count : DROPPED;
      reach_row(host, input, input->next_row + 1);
    }
    count += is_kept;
  }
  block_release(&output_rows.block);
}

// The new docid of its next posting that is kept, or DROPPED after the last.
static ALWAYS_INLINE Docid next_docid(MergeInput *input) {
  for (;; input->taken++) {
    if (input->taken == input->batch.count) {
      input->taken = 0;
      if (!postings_sweep(&input->postings, &input->term.list, &input->bookmark, &input->batch)) {
        input->batch.count = 0;
        return DROPPED;
      }
    }
    const Docid docid = input->docids[input->batch.docids[input->taken]];
    if (docid != DROPPED)
      return docid;
  }
}

static void copy_location(void *visitor, Location location) {
  Merger *merger = visitor;
  merger->work++;
  writer_add_occurrence(merger->writer, merger->docid, location);
}

// Takes from one input for as long as its docids are the least, which is mostly to its end.
static void merge_postings(Merger *merger) {
  while (host_ok(merger->host)) {
    MergeInput *least = NULL;
    Docid end = DROPPED;
    merger->docid = DROPPED;
    for (MergeInput *input = merger->inputs; input < merger->inputs + merger->count; input++) {
      const Docid docid = input->is_least ? next_docid(input) : DROPPED;
      end = (Docid)smaller(end, larger(docid, merger->docid));
      least = docid < merger->docid ? input : least;
      merger->docid = (Docid)smaller(merger->docid, docid);
    }
    if (!least)
      return;
    do {
      postings_visit(&least->postings, &least->term.list, least->batch.refs[least->taken++],
                     copy_location, merger);
    } while ((merger->docid = next_docid(least)) < end);
  }
}

static int order_of_terms(const TermCursor *a, const TermCursor *b) {
  const int order = texts_compare(a->text, b->text);
  return order ? order : (a->tag > b->tag) - (a->tag < b->tag);
}

// Marks those that have it. NULL after the last.
static const TermCursor *least_term(Merger *merger) {
  MergeInput *least = NULL;
  for (MergeInput *input = merger->inputs; input < merger->inputs + merger->count; input++) {
    const int order = !input->has_term ? 1
                      : least          ? order_of_terms(&input->term, &least->term)
                                       : -1;
    for (; order < 0 && least && least < input; least++)
      least->is_least = false;
    least = order < 0 ? input : least;
    input->is_least = order <= 0;
    input->bookmark = (Bookmark){0, 0};
  }
  return least && host_spend(merger->host, 32) ? &least->term : NULL;
}

static void erase_passed(Host *host, const MergeInput *input) {
  const CachedBlock *const held[] = {input->term.block, input->postings.block,
                                     input->postings.skips, input->postings.positions.block};
  Store *store = input->view->segment->home.store;
  for (size_t i = 0; i < COUNT_OF(held) && host_ok(host); i++) {
    if (held[i])
      store->erase(store, host, held[i]->number & ~low_bits(BLOCK_INDEX_BITS), held[i]->number);
  }
}

// The least text after that of the output's last term. It has room for one byte more than a term.
static Text text_to_resume_at(Host *host, const Segment *output, uint8_t *bytes) {
  TermCursor cursor = {0};
  size_t size = 0;
  if (output &&
      dictionary_enter_block(host, &cursor, output, output->block_counts[BLOCK_TERMS] - 1)) {
    for (; dictionary_next(host, &cursor); bytes[size++] = 0)
      memcpy(bytes, cursor.text.bytes, size = cursor.text.size);
  }
  block_release(&cursor.block);
  return (Text){bytes, size};
}

// Stops only where the text changes after a term that was kept. Returns whether it is through.
static bool merge_terms(Merger *merger, const Segment *output, bool erases_inputs, uint64_t work) {
  enum { WORK_PER_TERM = 4, WORK_BETWEEN_ERASING = 1 << 17 };
  Host *host = merger->host;
  MergeInput *const end = merger->inputs + merger->count;
  uint8_t bytes[TOKEN_SIZE_MAX + 1];
  Text text = text_to_resume_at(host, output, bytes);
  for (MergeInput *input = merger->inputs; input < end; input++)
    input->has_term = dictionary_seek(host, &input->term, input->view->segment, text) &&
                      dictionary_read_entry(host, &input->term);
  uint64_t erased_at = 0;
  bool was_kept = false;
  for (const TermCursor *term = NULL; (term = least_term(merger));) {
    const int order = texts_compare(term->text, text);
    if (order < 0) // a merge in steps would then go round for ever
      return host_fail(host, STATUS_DAMAGED);
    if (merger->work >= work && was_kept && order > 0)
      return false;
    memcpy(bytes, term->text.bytes, text.size = term->text.size);
    const uint64_t before = merger->work;
    merge_postings(merger);
    writer_end_term(merger->writer, text, term->tag);
    was_kept = merger->work > before;
    merger->work += WORK_PER_TERM;
    const bool erases = erases_inputs && merger->work > erased_at + WORK_BETWEEN_ERASING;
    erased_at = erases ? merger->work : erased_at;
    for (MergeInput *input = merger->inputs; input < end; input++) {
      if (input->is_least)
        input->has_term =
            dictionary_next(host, &input->term) && dictionary_read_entry(host, &input->term);
      if (erases)
        erase_passed(host, input);
    }
  }
  return true;
}

static Merger *merger_new(Host *host, const SegmentView *views, size_t count) {
  Merger *merger = host_zeroed(host, 1, sizeof *merger + count * sizeof(MergeInput));
  if (!merger)
    return NULL;
  merger->host = host;
  merger->count = count;
  for (size_t i = 0; i < count; i++) {
    MergeInput *input = &merger->inputs[i];
    input->view = &views[i];
    input->docids =
        host_resize(host, NULL, (uint64_t)views[i].segment->row_count + 1, sizeof(Docid));
    input->postings.host = host;
    postings_enter(&input->postings, views[i].segment);
    reach_row(host, input, 0);
  }
  return merger;
}

static void merger_free(Merger *merger, bool erases_inputs) {
  for (MergeInput *input = merger->inputs; input < merger->inputs + merger->count; input++) {
    const Segment *segment = input->view->segment;
    block_release(&input->rows.block);
    block_release(&input->term.block);
    postings_close(&input->postings);
    host_free(input->docids);
    if (erases_inputs)
      segments_erase(merger->host, segment->home.store, segment->name.number,
                     segment->name.number + 1);
  }
  host_free(merger);
}

// Returns the work that it did.
static uint64_t write_output(Host *host, Destination *destination, const SegmentView *inputs,
                             Merge *merge, uint64_t work) {
  Merger *merger = merger_new(host, inputs, merge->input_count);
  if (!merger)
    return 0;
  Segment *output =
      merge->phase == MERGE_TERMS ? segment_open(host, destination->home, merge->output) : NULL;
  merger->writer = output ? writer_resume(host, output) : writer_new(host, destination);
  if (merger->writer) {
    map_rows(merger, output);
    const bool is_through =
        host_ok(host) && merge_terms(merger, output, merge->erases_inputs, work);
    merge->phase = is_through ? MERGE_SIGNATURE : MERGE_TERMS;
    merge->output = writer_finish(merger->writer);
  }
  segment_release(output);
  const uint64_t done = merger->work;
  merger_free(merger, merge->erases_inputs);
  return done;
}

void merge_advance(Host *host, Destination *destination, const SegmentView *inputs, Merge *merge,
                   uint64_t work) {
  enum { WORK_PER_STRIPE = 1 << 18 };
  const uint64_t done =
      merge->phase < MERGE_SIGNATURE ? write_output(host, destination, inputs, merge, work) : 0;
  const size_t stripes = at_most((work - done) / WORK_PER_STRIPE + 1, UINT16_MAX);
  if (merge->phase == MERGE_SIGNATURE && done < work &&
      writer_sign(host, destination->home, &merge->output, &merge->next_stripe, stripes))
    merge->phase = MERGE_DONE;
}
