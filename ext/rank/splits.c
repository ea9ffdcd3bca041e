// Tries each cut whose pieces are all in the vocabulary.
#include "rank/splits.h"

#include "index/vocabulary.h"
#include "rank/letters.h"
#include "rank/weights.h"

typedef struct {
  Host *host;
  Plan *plan;
  const Stack *stack;
  WordCursor cursor;
  Text word;
  double chance; // that a row has the pieces of a split
} Splitter;

// The share of the rows that have this piece of the word.
static double share_with(Splitter *splitter, size_t from, size_t to) {
  Host *host = splitter->host;
  const Text piece = text_between(splitter->word, from, to);
  WordCursor *cursor = &splitter->cursor;
  uint64_t rows = 0;
  for (size_t level = 0; level < splitter->stack->count; level++) {
    for (bool found = vocabulary_seek(host, cursor, splitter->stack->levels[level].segment, piece);
         found && texts_equal(cursor->word, piece) && vocabulary_read_entry(host, cursor);
         found = vocabulary_next(host, cursor))
      rows += cursor->tag & TAG_JOINED ? 0 : cursor->postings.count;
  }
  return (double)rows / ((double)splitter->stack->totals.rows + 1);
}

// `share` is that of the pieces before the last.
static void try_split(Splitter *splitter, Split split, double share) {
  share *= share > 0 ? share_with(splitter, split.ends[split.count - 2], splitter->word.size) : 0;
  Split *added = share > 0 ? LIST_EXTEND(splitter->host, &splitter->plan->splits, 1) : NULL;
  if (added)
    *added = split;
  splitter->chance += share;
}

static void try_splits(Splitter *splitter, bool is_there) {
  enum { THREE_PIECES_SIZE_MAX = 40 };
  const Text word = splitter->word;
  const uint8_t size = (uint8_t)word.size;
  for (size_t first = after_letters(word, 0, 1); first < size;
       first = after_letters(word, first, 1)) {
    size_t second = after_letters(word, first, 1);
    const double share = is_there && second == size ? 0 : share_with(splitter, 0, first);
    try_split(splitter, (Split){2, {(uint8_t)first, size}}, share);
    for (; share > 0 && !is_there && second < size && size <= THREE_PIECES_SIZE_MAX;
         second = after_letters(word, second, 1))
      try_split(splitter, (Split){3, {(uint8_t)first, (uint8_t)second, size}},
                share * share_with(splitter, first, second));
  }
}

void plan_splits(Host *host, Plan *plan, uint32_t clause, const Stack *stack, bool is_there) {
  const Request *request = plan->request;
  const Wording *typed = &request->wordings.at[request->clauses.at[clause].wordings];
  Splitter splitter = {
      .host = host, .plan = plan, .stack = stack, .word = wording_text(request, typed)};
  const size_t first = plan->splits.count;
  try_splits(&splitter, is_there && !request->terms.at[request->clauses.at[clause].term].is_phrase);
  block_release(&splitter.cursor.block);
  plan->clauses[clause].splits = (Range){first, plan->splits.count};
  if (first == plan->splits.count)
    return;
  const bool are_late = splitter.chance * (double)stack->totals.all_words >
                        (is_there ? SPLIT_READING_MAX / 10 : SPLIT_READING_MAX);
  plan->clauses[clause].has_late_splits = are_late;
  plan->has_late_splits |= are_late;
  plan_add_sense(
      host, plan, clause, splitter.word, TAG_SPLIT,
      (Likeness){LIKE_RELATED, 0, are_late ? AS_COMPOUND / 2 : AS_REWRITTEN * AS_REWRITTEN}, false);
}
