// Tries each cut whose pieces are all in the dictionary.
#include "query/expand/splits.h"

#include "analysis/letters.h"
#include "query/expand/relatives.h"
#include "query/expand/sequences.h"
#include "query/score/formula.h"

enum {
  PIECES_MAX = 3,
  THREE_PIECES_SIZE_MAX = 40,
  // Pieces that are all commoner, such as in and to, would take long and mostly mean something
  // else.
  PIECE_ROWS_MAX = 1000,
};

typedef struct {
  ExpandedQuery *query;
  TermSearch *search;
  Text word;
  uint64_t most_rows; // of the rarest piece
  uint64_t budget;
  Expansions pieces;
  size_t ends[PIECES_MAX + 1]; // of each piece's terms, after a 0
} Splitter;

// Makes the piece the last, and gives the number of rows that have it.
static uint64_t find_piece(Splitter *splitter, size_t piece, size_t from, size_t to) {
  static const Lookup AS_WRITTEN = {.ways = WAY_PARTS, .likeness = 1};
  TermSearch *search = splitter->search;
  const TermSearch outer = {
      .found = search->found, .first_found = search->first_found, .lookup = search->lookup};
  search->found = &splitter->pieces;
  search->first_found = splitter->pieces.count = splitter->ends[piece];
  search->lookup = &AS_WRITTEN;
  search->relate = relate_as_same;
  offer_equal(search, text_between(splitter->word, from, to));
  search->found = outer.found;
  search->first_found = outer.first_found;
  search->lookup = outer.lookup;
  uint64_t rows = 0;
  for (size_t i = splitter->ends[piece]; i < splitter->pieces.count; i++) {
    Expansion *each = &splitter->pieces.at[i];
    each->satisfies = !(lexicon_tag(search->lexicon, each->term) & TAG_JOINED);
    rows += each->satisfies ? search->lexicon->terms.at[each->term].rows : 0;
  }
  splitter->ends[piece + 1] = splitter->pieces.count;
  return rows;
}

// `rarest` is the least number of rows that one of the pieces has.
static void try_split(Splitter *splitter, size_t count, uint64_t rarest) {
  if (!rarest || rarest > splitter->most_rows || rarest > splitter->budget)
    return;
  splitter->budget -= rarest;
  ExpansionSpan slots[PIECES_MAX];
  for (size_t i = 0; i < count; i++)
    slots[i] = (ExpansionSpan){splitter->pieces.at + splitter->ends[i],
                               splitter->ends[i + 1] - splitter->ends[i]};
  add_expansion(splitter->search,
                (Expansion){.term = add_sequence_term(splitter->query, slots, count),
                            .likeness = AS_REWRITTEN * AS_REWRITTEN,
                            .relation = RELATION_SEQUENCE,
                            .satisfies = true});
}

static uint64_t least(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

void find_splits(ExpandedQuery *query, TermSearch *search, Text word, bool is_in_table,
                 uint64_t *budget) {
  Splitter splitter = {query, search, word, is_in_table ? PIECE_ROWS_MAX : UINT64_MAX,
                       .budget = *budget};
  const bool takes_three = !is_in_table && word.size <= THREE_PIECES_SIZE_MAX;
  for (size_t first = after_letters(word, 0, 1); first < word.size && host_ok(query->lexicon.host);
       first = after_letters(word, first, 1)) {
    size_t second = after_letters(word, first, 1);
    const uint64_t rows =
        is_in_table && second == word.size ? 0 : find_piece(&splitter, 0, 0, first);
    if (rows)
      try_split(&splitter, 2, least(rows, find_piece(&splitter, 1, first, word.size)));
    for (; rows && takes_three && second < word.size; second = after_letters(word, second, 1)) {
      const uint64_t middle = least(rows, find_piece(&splitter, 1, first, second));
      if (middle)
        try_split(&splitter, 3, least(middle, find_piece(&splitter, 2, second, word.size)));
    }
  }
  *budget = splitter.budget;
  host_free(splitter.pieces.at);
}
