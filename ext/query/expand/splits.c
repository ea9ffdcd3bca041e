// Tries each cut whose pieces are all in the dictionary.
#include "query/expand/splits.h"

#include "analysis/letters.h"
#include "query/expand/relatives.h"
#include "query/expand/sequences.h"
#include "query/score/formula.h"

enum {
  PIECES_MAX = 3,
  THREE_PIECES_SIZE_MAX = 40,
  // Short pieces, such as in and to, stand together by chance, and take long to find. So one of
  // them must be in rows of at most so many words in all.
  SHORT_PIECES_WORDS_MAX = 20000,
  LONG_PIECE_LETTERS = 3,
};

typedef struct {
  ExpandedQuery *query;
  TermSearch *search;
  Text word;
  uint64_t short_rows_max;
  uint64_t budget;
  size_t ends[PIECES_MAX + 1]; // of each piece, after a 0
} Splitter;

static Text piece_of(const Splitter *splitter, size_t piece) {
  return text_between(splitter->word, splitter->ends[piece], splitter->ends[piece + 1]);
}

static void add_split(Splitter *splitter, size_t count) {
  static const Lookup AS_WRITTEN = {.ways = WAY_PARTS, .likeness = 1};
  TermSearch *search = splitter->search;
  Expansions *found = search->found;
  const size_t first_found = search->first_found;
  const Lookup *lookup = search->lookup;
  Expansions terms = {0};
  ExpansionSpan slots[PIECES_MAX];
  search->found = &terms;
  search->lookup = &AS_WRITTEN;
  search->relate = relate_as_same;
  for (size_t piece = 0; piece < count; piece++) {
    search->first_found = terms.count;
    offer_equal(search, piece_of(splitter, piece));
    slots[piece].count = terms.count - search->first_found;
  }
  search->found = found;
  search->first_found = first_found;
  search->lookup = lookup;
  for (size_t piece = 0, first = 0; terms.count && piece < count; first += slots[piece++].count)
    slots[piece].at = terms.at + first;
  add_expansion(search, (Expansion){.term = add_sequence_term(splitter->query, slots, count),
                                    .likeness = AS_REWRITTEN * AS_REWRITTEN,
                                    .relation = RELATION_SEQUENCE,
                                    .satisfies = true});
  host_free(terms.at);
}

// The longest piece is looked up first, as it is the least likely to be a word.
static void try_split(Splitter *splitter, size_t count) {
  size_t longest = 0;
  size_t shortest = SIZE_MAX;
  for (size_t i = 0; i < count; i++) {
    longest = piece_of(splitter, i).size > piece_of(splitter, longest).size ? i : longest;
    shortest = smaller(shortest, letters_in(piece_of(splitter, i)));
  }
  uint64_t rarest = UINT64_MAX;
  for (size_t i = 0; i < count && rarest; i++) {
    const uint64_t rows = rows_with_word(splitter->search->lexicon, &splitter->search->cursor,
                                         piece_of(splitter, (longest + i) % count));
    rarest = rows < rarest ? rows : rarest;
  }
  const bool are_long =
      shortest >= LONG_PIECE_LETTERS && letters_in(splitter->word) > (size_t)2 * LONG_PIECE_LETTERS;
  if (!rarest || rarest > splitter->budget || (!are_long && rarest > splitter->short_rows_max))
    return;
  splitter->budget -= rarest;
  add_split(splitter, count);
}

// Three pieces are initials, or words that each have a few letters.
static void try_three_pieces(Splitter *splitter) {
  const Text word = splitter->word;
  const size_t least = letters_in(word) == PIECES_MAX ? 1 : 2;
  size_t *ends = splitter->ends;
  ends[PIECES_MAX] = word.size;
  for (ends[1] = after_letters(word, 0, least); ends[1] < word.size;
       ends[1] = after_letters(word, ends[1], 1)) {
    if (!rows_with_word(splitter->search->lexicon, &splitter->search->cursor,
                        piece_of(splitter, 0)))
      continue;
    for (ends[2] = after_letters(word, ends[1], least);
         after_letters(word, ends[2], least - 1) < word.size;
         ends[2] = after_letters(word, ends[2], 1))
      try_split(splitter, PIECES_MAX);
  }
}

void find_splits(ExpandedQuery *query, TermSearch *search, Text word, bool is_in_table,
                 uint64_t *budget) {
  const Totals totals = snapshot_totals(query->lexicon.snapshot);
  Splitter splitter = {query,   search,
                       word,    1 + SHORT_PIECES_WORDS_MAX * totals.rows / (totals.all_words + 1),
                       *budget, {0}};
  size_t *ends = splitter.ends;
  ends[2] = word.size;
  for (ends[1] = after_letters(word, 0, 1); after_letters(word, ends[1], is_in_table) < word.size;
       ends[1] = after_letters(word, ends[1], 1))
    try_split(&splitter, 2);
  if (!is_in_table && word.size <= THREE_PIECES_SIZE_MAX)
    try_three_pieces(&splitter);
  *budget = splitter.budget;
}
