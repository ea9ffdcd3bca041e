// What each clause of a request may mean in one table, and what each of those senses weighs.
#ifndef ZFUNC_PLAN_H
#define ZFUNC_PLAN_H

#include "rank/likeness.h"
#include "rank/row_source.h"
#include "rank/sieve.h"

// Marks a typed word that stands for its occurrences in several words: notebook for note book.
enum { TAG_SPLIT = 0x4000, SPLIT_PIECES_MAX = 3 };

// A word of the table.
typedef struct {
  uint64_t rows;     // that have it, or had
  uint32_t postings; // the first, in a chain
  uint32_t senses;   // the first, in a chain through the clauses
} PlanWord;

typedef struct {
  Postings postings;
  uint32_t level;
  uint32_t next;
} PlanPostings;

typedef struct {
  uint32_t word;
  uint32_t clause;
  uint32_t next; // of the same word
  Likeness likeness;
  bool is_joined;
  float weight; // in the units of a rough score
} Sense;

// One way to cut a clause's word into words of the table.
typedef struct {
  uint8_t count;
  uint8_t ends[SPLIT_PIECES_MAX];
} Split;

typedef struct {
  Range senses; // the weightiest first
  Range splits;
  // So many rows have the pieces by chance that they are read only when all others have been given.
  bool has_late_splits;
  uint32_t most;        // that it adds to a rough score
  uint64_t postings;    // of all its senses
  double family_rows;   // how common it is
  uint32_t correction;  // the word that was probably meant, or NO_WORD
  int64_t corrected_in; // the id of a row that has that
} PlanClause;

// Starts zeroed, but for the request.
typedef struct {
  const Request *request;
  WordTable lexicon;
  LIST_OF(PlanWord) words; // of the lexicon
  LIST_OF(PlanPostings) postings;
  LIST_OF(Sense) senses;
  LIST_OF(Split) splits;
  PlanClause *clauses;
  bool has_late_splits;
  Sieve lexicon_sieve;
  Sieve split_sieve;  // of the starts of split words
  uint32_t most;      // of all clauses
  uint32_t for_title; // what a row gets whose first column is just the query
  double unit;        // of a rough score
} Plan;

PRIVATE void plan_free(Plan *plan);

// Building one: the senses of one clause after another, and at last their weights.

PRIVATE bool plan_start(Host *host, Plan *plan);

// The word's number, or NO_WORD on failure. Of two senses with one word, the likelier stays.
PRIVATE uint32_t plan_add_sense(Host *host, Plan *plan, uint32_t clause, Text word, WordTag tag,
                                Likeness likeness, bool is_joined);

PRIVATE void plan_weigh(Host *host, Plan *plan, uint64_t table_rows);

static inline bool is_split(const Plan *plan, const Sense *sense) {
  return plan->lexicon.words.at[sense->word].tag == TAG_SPLIT;
}

#endif
