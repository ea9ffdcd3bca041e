// Each way to read one term's postings, against its tokens.
#include "index/plain_segment.h"
#include "index/postings_cursor.h"

typedef struct {
  Docid docid;
  PostingRef ref;
  const PlainToken *tokens;
  size_t frequency;
} PlainPosting;

typedef struct {
  Comparison *comparison;
  PostingsCursor *cursor;
  const PostingList *list;
  PlainPosting *postings;
  size_t count;
} ListTrial;

static bool in_title(const PlainPosting *posting) {
  return posting->tokens->location >> 32 == 0;
}

static bool bounds(const ListTrial *trial, Impacts impacts, const PlainPosting *posting) {
  const Norms norms = plain_row(trial->comparison->plain, posting->docid)->norms;
  const size_t band = (size_t)(posting->frequency > 1) + (posting->frequency > FEW_TIMES);
  return impacts.shortest[band] <= norms.all &&
         (!band || plain_length(impacts.most[band - 1]) >= posting->frequency) &&
         (!in_title(posting) || (impacts.title && impacts.title - 1 <= norms.first));
}

static bool has_true_impacts(const ListTrial *trial) {
  for (uint32_t i = 0; i < trial->count; i++) {
    Impacts of_chunk = trial->list->impacts;
    if (trial->list->kind == LIST_SKIPPED)
      memcpy(&of_chunk,
             skip_of(trial->cursor, trial->list, i / POSTINGS_PER_CHUNK) + SKIP_SIZE -
                 sizeof of_chunk,
             sizeof of_chunk);
    if (!bounds(trial, trial->list->impacts, &trial->postings[i]) ||
        !bounds(trial, of_chunk, &trial->postings[i]))
      return false;
  }
  return true;
}

// Also notes the refs.
static bool reads_all(const ListTrial *trial) {
  Met *met = trial->comparison->met;
  PostingsBatch batch;
  size_t next = 0;
  for (Bookmark bookmark = {0, 0}; postings_read(trial->cursor, trial->list, &bookmark, &batch);) {
    if (!is_inline_list(trial->list))
      (*(trial->cursor->chunk.is_bitmap ? &met->bitmaps : &met->elias_fanos))++;
    for (size_t i = 0; i < batch.count; i++, next++) {
      if (next == trial->count || batch.docids[i] != trial->postings[next].docid)
        return false;
      trial->postings[next].ref = batch.refs[i];
    }
  }
  return next == trial->count && trial->list->count == next;
}

typedef struct {
  const PlainPosting *posting;
  size_t visited;
  bool differs;
} LocationTrial;

static void compare_location(void *visitor, Location location) {
  LocationTrial *trial = visitor;
  trial->differs |= trial->visited >= trial->posting->frequency ||
                    trial->posting->tokens[trial->visited].location != location;
  trial->visited++;
}

// All in their order, and then some with leaps both ways.
static bool locates_all(const ListTrial *trial) {
  Occurrences occurrences = {0};
  bool is_right = true;
  for (size_t i = 0; is_right && i < trial->count; i++) {
    LocationTrial visit = {&trial->postings[i], 0, false};
    postings_visit(trial->cursor, trial->list, visit.posting->ref, compare_location, &visit);
    is_right = !visit.differs && visit.visited == visit.posting->frequency;
  }
  for (size_t i = 0, at = 0; is_right && i < trial->count; i += 3) {
    at = (at + random_below(trial->comparison->random, i % 4 ? 20 : trial->count)) % trial->count;
    const PlainPosting *posting = &trial->postings[at];
    occurrences.count = 0;
    postings_locate(trial->cursor, trial->list, posting->ref, (uint32_t)i, &occurrences);
    is_right = occurrences.count == posting->frequency;
    for (size_t j = 0; is_right && j < occurrences.count; j++)
      is_right = occurrences.at[j].start == posting->tokens[j].location &&
                 occurrences.at[j].span == span_of_tag(posting->tokens->tag) &&
                 occurrences.at[j].source == i;
  }
  host_free(occurrences.at);
  return is_right;
}

// Ranges that often start or end at a posting, with gaps between some of them.
static DocRange range_after(const ListTrial *trial, Docid end, size_t next) {
  Random *random = trial->comparison->random;
  const Docid rows = trial->comparison->segment->row_count;
  Docid edges[2] = {end, end};
  for (size_t i = random_below(random, 3) > 0; i < 2; i++) {
    next += random_below(random, random_below(random, 3) ? 8 : 300);
    edges[i] = next < trial->count ? trial->postings[next].docid + (Docid)random_below(random, 2)
                                   : rows - 1 + (Docid)i;
  }
  const Docid from = (Docid)smaller(larger(edges[0], end), rows - 1);
  return (DocRange){from, (Docid)larger(edges[1], from + 1)};
}

// Small whole numbers, so that their sums are exact.
static float weight_of(size_t column) {
  return (float)(1 + column % 7);
}

static float weighed_frequency(const PlainPosting *posting) {
  float frequency = 0;
  for (size_t i = 0; i < posting->frequency; i++)
    frequency += weight_of((size_t)(posting->tokens[i].location >> 32));
  return frequency;
}

typedef struct {
  Met *met;
  WantedPostings
      wanted; // where that is none, all of a chunk that has the term more than a few times
} Wish;

static WantedPostings wanted_by_wish(const void *asked, Impacts impacts) {
  const Wish *wish = asked;
  const WantedPostings wanted = !wish->wanted && impacts.most[1] ? WANTS_ALL : wish->wanted;
  wish->met->chunks_filtered_out += wanted == WANTS_NONE;
  return wanted;
}

static bool must_collect(const ListTrial *trial, const ChunkFilter *filter,
                         const PlainPosting *posting) {
  const WantedPostings wanted = ((const Wish *)filter->asked)->wanted;
  const float words =
      (float)plain_length(plain_row(trial->comparison->plain, posting->docid)->norms.all);
  if (wanted == WANTS_NONE)
    return posting->frequency > FEW_TIMES;
  return wanted == WANTS_ALL || in_title(posting) ||
         (wanted == WANTS_FREQUENT && weighed_frequency(posting) > filter->least_frequency &&
          weighed_frequency(posting) >= filter->least_frequency + filter->more_per_word * words);
}

// A filter may let more rows through than are wanted.
static bool collects_ranges(const ListTrial *trial, const float *weights, WantedPostings wanted) {
  Host *host = trial->comparison->host;
  const Docid rows = trial->comparison->segment->row_count;
  const Wish wish = {trial->comparison->met, wanted};
  RowBlock row_block = {0};
  const ChunkFilter filter = {wanted_by_wish, &wish, weights, 2, 0.125F, &row_block};
  DocBitmap bitmap = {0};
  DocidList docids = {0};
  Bookmark bookmark = {0, 0};
  bool is_right = doc_bitmap_reserve(host, &bitmap, rows);
  size_t next = 0;
  for (DocRange range = {0, 0}; is_right && range.to < rows;) {
    range = range_after(trial, range.to, next);
    postings_collect(trial->cursor, trial->list, &bookmark, range,
                     wanted == WANTS_ALL ? NULL : &filter, &bitmap);
    docids.count = 0;
    doc_bitmap_take(host, &bitmap, (DocRange){0, rows}, NULL, &docids);
    size_t taken = 0;
    for (; next < trial->count && trial->postings[next].docid < range.to; next++) {
      const PlainPosting *posting = &trial->postings[next];
      if (posting->docid < range.from)
        continue;
      const bool is_taken = taken < docids.count && docids.at[taken] == posting->docid;
      is_right &= is_taken || !must_collect(trial, &filter, posting);
      taken += is_taken;
    }
    is_right &= taken == docids.count;
  }
  block_release(&row_block.block);
  host_free(bitmap.words);
  host_free(docids.at);
  return is_right;
}

static bool is_joined_as(const PlainPosting *posting, Joined joined, bool is_weighed) {
  return joined.ref == posting->ref &&
         (!is_weighed ||
          (joined.frequency == weighed_frequency(posting) && joined.in_title == in_title(posting)));
}

enum { ASKED_MAX = 1500 };

// From nearly all rows of a range to a few, and often the postings among them.
static size_t choose_docids(const ListTrial *trial, DocRange range, size_t next, Docid *docids) {
  Random *random = trial->comparison->random;
  const size_t step = (size_t)1 << random_below(random, trial->count < 9 ? 14 : 9);
  size_t count = 0;
  for (Docid docid = range.from; docid < range.to && count < ASKED_MAX;) {
    docids[count++] = docid;
    while (next < trial->count && trial->postings[next].docid <= docid)
      next++;
    docid += 1 + (Docid)random_below(random, step);
    if (next < trial->count && trial->postings[next].docid < docid && random_below(random, 2))
      docid = trial->postings[next].docid;
  }
  return count;
}

// Either way must find the same.
static size_t join_some_way(const ListTrial *trial, Bookmark *bookmark, const Docid *docids,
                            size_t count, const float *weights, Joined *joined) {
  if (!count || random_below(trial->comparison->random, 2))
    return postings_join(trial->cursor, trial->list, bookmark, docids, count, weights, joined);
  uint32_t *starts = allocate(docid_index_room(count), sizeof *starts);
  const DocidIndex index = docid_index_of(docids, count, starts);
  const size_t found =
      postings_join_indexed(trial->cursor, trial->list, bookmark, &index, weights, joined);
  free(starts);
  return found;
}

static bool joins_windows(const ListTrial *trial, const float *weights) {
  static Docid docids[ASKED_MAX];
  static Joined joined[ASKED_MAX + 1];
  Bookmark bookmark = {0, 0};
  size_t next = 0;
  for (DocRange range = {0, 0}; range.to < trial->comparison->segment->row_count;) {
    range = range_after(trial, range.to, next);
    const size_t count = choose_docids(trial, range, next, docids);
    const size_t found = join_some_way(trial, &bookmark, docids, count, weights, joined);
    size_t taken = 0;
    for (size_t i = 0; i < count; i++) {
      while (next < trial->count && trial->postings[next].docid < docids[i])
        next++;
      if (next == trial->count || trial->postings[next].docid != docids[i])
        continue;
      if (taken == found || joined[taken].index != i ||
          !is_joined_as(&trial->postings[next], joined[taken++], weights != NULL))
        return false;
    }
    if (taken != found)
      return false;
  }
  return true;
}

static const char *difference_in_trial(const ListTrial *trial, const float *weights) {
  if (!reads_all(trial))
    return "postings_read";
  if (!has_true_impacts(trial))
    return "an impact";
  if (!locates_all(trial))
    return "a position";
  for (WantedPostings wanted = WANTS_NONE; wanted <= WANTS_ALL; wanted++) {
    if (!collects_ranges(trial, weights, wanted))
      return "postings_collect";
  }
  return joins_windows(trial, weights) && joins_windows(trial, NULL) ? NULL : "postings_join";
}

const char *difference_in_list(Comparison *comparison, PostingsCursor *cursor,
                               const PostingList *list, const PlainToken *tokens, size_t count) {
  ListTrial trial = {comparison, cursor, list, allocate(count, sizeof(PlainPosting)), 0};
  for (size_t i = 0; i < count; i++) {
    if (!i || tokens[i].docid != tokens[i - 1].docid)
      trial.postings[trial.count++] = (PlainPosting){tokens[i].docid, 0, &tokens[i], 0};
    trial.postings[trial.count - 1].frequency++;
  }
  const size_t columns = comparison->plain->layout->columns;
  float *weights = allocate(columns, sizeof *weights);
  for (size_t column = 0; column < columns; column++)
    weights[column] = weight_of(column);
  comparison->met->lists[list->kind]++;
  const char *difference = difference_in_trial(&trial, weights);
  free(weights);
  free(trial.postings);
  return difference;
}
