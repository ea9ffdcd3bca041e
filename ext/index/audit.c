// The rows that are shown are marked, and only their postings are added up.
#include "index/audit.h"

#include "index/postings.h"
#include "index/signature.h"

typedef struct {
  RowBlock rows;
  uint64_t *shown; // a bit for each row
} AuditedSegment;

struct Audit {
  Host *host;
  const Snapshot *snapshot;
  const Layout *layout;
  bool differs;
  uint64_t sum;  // of the rows, less that of the postings
  uint64_t hash; // of the row, and for a posting of its term too
  size_t column;
  uint64_t length;
  AuditedSegment segments[];
};

Audit *audit_new(Host *host, const Snapshot *snapshot, const Layout *layout) {
  Audit *audit = host_zeroed(host, 1, sizeof *audit + snapshot->count * sizeof(AuditedSegment));
  if (!audit)
    return NULL;
  audit->host = host;
  audit->snapshot = snapshot;
  audit->layout = layout;
  for (size_t i = 0; i < snapshot->count; i++)
    audit->segments[i].shown =
        host_zeroed(host, bitmap_words(snapshot->views[i].segment->row_count), sizeof(uint64_t));
  return audit;
}

static uint64_t hash_of_row(size_t segment, Docid docid) {
  return hash_step(0, (uint64_t)segment << 32 | docid);
}

static void audit_token(void *visitor, const Token *token) {
  Audit *audit = visitor;
  audit->length += is_counted_token(token->kind);
  audit->sum += hash_step(hash_step(hash_text(token->tag, token->folded), audit->hash),
                          location_at(audit->column, (uint32_t)token->positions.from));
}

void audit_row(Audit *audit, const Row *row) {
  Host *host = audit->host;
  Norms stored = {0, 0};
  size_t copies = 0;
  for (size_t i = 0; i < audit->snapshot->count && host_ok(host); i++) {
    const SegmentView *view = &audit->snapshot->views[i];
    RowBlock *rows = &audit->segments[i].rows;
    Docid docid = 0;
    if (!view_find_id(host, view, row->id, rows, &docid) ||
        !rows_reach(host, view->segment, docid, rows))
      continue;
    copies++;
    stored = row_norms(rows, docid);
    audit->differs |= row_boost(rows, docid) != row->boost;
    bitmap_set(audit->segments[i].shown, docid);
    audit->hash = hash_of_row(i, docid);
  }
  audit->length = 0;
  for (audit->column = 0; audit->column < audit->layout->columns; audit->column++) {
    tokenize_column(host, row->columns[audit->column], audit->layout->markups[audit->column],
                    audit_token, audit);
    audit->differs |= !audit->column && code_of_length(audit->length) != stored.first;
  }
  audit->differs |= code_of_length(audit->length) != stored.all || copies > 1;
}

static void audit_location(void *visitor, Location location) {
  Audit *audit = visitor;
  audit->sum -= hash_step(audit->hash, location);
}

static void audit_postings(Audit *audit, size_t segment, const TermCursor *term,
                           PostingsCursor *postings) {
  const uint64_t term_hash = hash_text(term->tag, term->text);
  PostingsBatch batch;
  for (Bookmark bookmark = {0, 0}; postings_sweep(postings, &term->list, &bookmark, &batch);) {
    for (size_t i = 0; i < batch.count; i++) {
      audit->hash = hash_step(term_hash, hash_of_row(segment, batch.docids[i]));
      if (bitmap_has(audit->segments[segment].shown, batch.docids[i]))
        postings_visit(postings, &term->list, batch.refs[i], audit_location, audit);
    }
  }
}

// The blocks that no posting may lead to, at least for their checksums.
static void read_other_blocks(Host *host, const Segment *segment, RowBlock *rows) {
  for (Docid docid = 0; docid < segment->row_count && host_ok(host); docid += ROWS_PER_BLOCK)
    rows_reach(host, segment, docid, rows);
  CachedBlock *block = NULL;
  for (size_t i = 0; i < segment->block_counts[BLOCK_POSITIONS] && host_ok(host); i++)
    segment_hold(host, segment, BLOCK_POSITIONS, i, &block);
  block_release(&block);
  signature_read_all(host, segment);
}

static void audit_segment(Audit *audit, size_t index) {
  Host *host = audit->host;
  const Segment *segment = audit->snapshot->views[index].segment;
  read_other_blocks(host, segment, &audit->segments[index].rows);
  TermCursor term = {0};
  PostingsCursor postings = {.host = host};
  postings_enter(&postings, segment);
  for (bool found = host_ok(host) && dictionary_seek(host, &term, segment, text_of(""));
       found && dictionary_read_entry(host, &term); found = dictionary_next(host, &term))
    audit_postings(audit, index, &term, &postings);
  block_release(&term.block);
  postings_close(&postings);
}

bool audit_finish(Audit *audit) {
  for (size_t i = 0; i < audit->snapshot->count; i++) {
    audit_segment(audit, i);
    block_release(&audit->segments[i].rows.block);
    host_free(audit->segments[i].shown);
  }
  const bool agrees = host_ok(audit->host) && !audit->differs && !audit->sum;
  host_free(audit);
  return agrees;
}
