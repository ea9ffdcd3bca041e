// The rows that are shown are marked, and only their postings are added up.
#include "index/audit.h"

#include "base/hash.h"
#include "index/postings.h"
#include "index/vocabulary.h"

typedef struct {
  RowBlock rows;
  uint64_t *shown; // a bit for each row
} AuditedLevel;

struct Audit {
  Host *host;
  const Stack *stack;
  bool differs;
  uint64_t sum; // of the rows, less that of the postings
  uint64_t row_hash;
  uint64_t length;
  AuditedLevel levels[];
};

Audit *audit_new(Host *host, const Stack *stack) {
  Audit *audit = host_zeroed(host, 1, sizeof *audit + stack->count * sizeof(AuditedLevel));
  if (!audit)
    return NULL;
  audit->host = host;
  audit->stack = stack;
  for (size_t i = 0; i < stack->count; i++)
    audit->levels[i].shown =
        host_zeroed(host, stack->levels[i].segment->row_count / 64 + 1, sizeof(uint64_t));
  return audit;
}

static uint64_t hash_of_row(size_t level, uint32_t row) {
  return hash_step(0, (uint64_t)level << 32 | row);
}

static void audit_word(void *visitor, const Word *word) {
  Audit *audit = visitor;
  audit->length += is_counted_word(word->kind);
  audit->sum += hash_step(hash_text(word->tag, word->folded), audit->row_hash);
}

void audit_row(Audit *audit, int64_t id, const Text *columns, size_t count) {
  Host *host = audit->host;
  Lengths stored = {0, 0};
  for (size_t i = audit->stack->count; i-- > 0 && host_ok(host);) {
    AuditedLevel *level = &audit->levels[i];
    uint32_t row = 0;
    if (segment_find_id(host, audit->stack->levels[i].segment, id, &level->rows, &row)) {
      stored = row_lengths(&level->rows, row);
      level->shown[row / 64] |= (uint64_t)1 << row % 64;
      audit->row_hash = hash_of_row(i, row);
      break;
    }
  }
  audit->length = 0;
  for (size_t column = 0; column < count; column++) {
    read_words(host, columns[column], READ_AS_ROW, audit_word, audit);
    audit->differs |= !column && code_of_length(audit->length) != stored.first;
  }
  audit->differs |= code_of_length(audit->length) != stored.all;
}

static void audit_postings(Audit *audit, size_t level, const WordCursor *word,
                           PostingsCursor *postings) {
  const uint64_t word_hash = hash_text(word->tag, word->word);
  const uint64_t *shown = audit->levels[level].shown;
  postings_start_next(audit->host, postings, word->segment, word->postings);
  while (postings_read(audit->host, postings)) {
    for (size_t i = 0; i < postings->count; i++) {
      const uint32_t row = postings->rows[i];
      const uint64_t uses = (uint64_t)(postings->uses[i] >> audit->stack->column_bits) + 1;
      if (shown[row / 64] >> row % 64 & 1)
        audit->sum -= uses * hash_step(word_hash, hash_of_row(level, row));
    }
  }
}

static void audit_level(Audit *audit, size_t level) {
  Host *host = audit->host;
  const Segment *segment = audit->stack->levels[level].segment;
  for (uint32_t row = 0; row < segment->row_count && host_ok(host); row += ROWS_PER_BLOCK)
    rows_reach(host, segment, row, &audit->levels[level].rows);
  WordCursor words = {0};
  PostingsCursor postings = {0};
  for (bool found = host_ok(host) && vocabulary_seek(host, &words, segment, text_of(""));
       found && vocabulary_read_entry(host, &words); found = vocabulary_next(host, &words))
    audit_postings(audit, level, &words, &postings);
  block_release(&words.block);
  block_release(&postings.block);
}

bool audit_finish(Audit *audit) {
  for (size_t i = 0; i < audit->stack->count; i++) {
    audit_level(audit, i);
    block_release(&audit->levels[i].rows.block);
    host_free(audit->levels[i].shown);
  }
  const bool agrees = host_ok(audit->host) && !audit->differs && !audit->sum;
  host_free(audit);
  return agrees;
}
