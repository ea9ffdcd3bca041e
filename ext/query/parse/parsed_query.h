// A query as clauses to look up. It knows nothing of the table's terms.
//
// Each typed word is a clause, and so is each sequence of words that must stand side by side. So
// ps-350 has the clauses ps, 350 and (ps 350). A row's score adds up all of them, and it has the
// term if it has the last.
#ifndef ZFUNC_PARSED_QUERY_H
#define ZFUNC_PARSED_QUERY_H

#include "index/term_table.h"
#include "query/parse/syntax.h"

#define NO_MORE UINT32_MAX // ends a chain of indexes

// How a lookup finds terms other than its own text.
typedef unsigned Ways;

enum {
  WAY_PARTS = 1, // the same letters as part of a word, or joined from several
  WAY_FORMS = 2,
  WAY_COMPOUNDS = 4,
  WAY_START = 8,
  WAY_SYLLABLE = 16, // as the start of a term that only finishes its last Korean syllable
  WAY_SPLIT = 32,
  WAY_TYPOS = 64,
  WAY_ZEROS = 128,     // with more leading zeros, or fewer
  WAY_FINISHED = 256,  // so what only starts with it does not satisfy it
  WAY_EXCLUDING = 512, // only keeps the clause apart from those that find rows
};

// One text under which a clause is looked up, or a synonym.
typedef struct {
  uint32_t term;    // in ParsedQuery.texts, with the tag that was typed. NO_TERM for a synonym
  uint32_t synonym; // the clause that finds that
  uint32_t next;    // of the same clause
  Ways ways;
  float likeness;    // to what was typed
  bool is_joined;    // it stands for the neighbouring words too
  bool is_shortened; // ä for ae, so the term must have such a letter
} Lookup;

typedef enum {
  CLAUSE_WORD,
  CLAUSE_LETTER, // of a script without spaces
  CLAUSE_GRAM,
  CLAUSE_SIGNS,
  CLAUSE_PHRASE, // this and those after it are sequences
  CLAUSE_PIECES, // of one term, which are clauses too
  CLAUSE_SIGNED, // a word with the signs that touch it
  CLAUSE_FLAG,   // -word as it is written
} ClauseKind;

typedef struct {
  ClauseKind kind;
  ColumnFilter column;
  uint32_t lookups; // the first, which is as typed
  Range slots;      // of a sequence, in ParsedQuery.slots
  Range bytes;      // where it was first typed
  uint32_t repeats; // how often it adds to a score. 0 if it only serves another clause or a minus
  uint32_t words;   // how many of the query's words it stands for, with all its repeats
  bool lists;       // a row for that clause alone
} Clause;

typedef struct {
  SyntaxTerm syntax;
  Range needed;  // in ParsedQuery.slots: a row has the term if it satisfies all these clauses
  uint32_t flag; // the clause that saves a row from a minus, or NO_MORE
} QueryTerm;

// Starts zeroed.
typedef struct {
  Question question;
  LIST_OF(QueryTerm) terms;
  LIST_OF(Clause) clauses;
  LIST_OF(Lookup) lookups;
  NumberList slots;
  NumberList order; // the clauses of the words as they follow each other
  uint32_t length;  // as a first column's is counted
  bool is_unfinished;
  TermTable texts;
  TermTable clause_keys; // so that a word that is typed again is the same clause
} ParsedQuery;

static inline Text lookup_text(const ParsedQuery *query, const Lookup *lookup) {
  return term_table_text(&query->texts, lookup->term);
}

static inline Tag lookup_tag(const ParsedQuery *query, const Lookup *lookup) {
  return query->texts.terms.at[lookup->term].tag;
}

// The terms from one on that OR makes one.
static inline size_t end_of_alternatives(const ParsedQuery *query, size_t first) {
  size_t end = first + 1;
  while (end < query->terms.count && query->terms.at[end].syntax.is_alternative)
    end++;
  return end;
}

#endif
