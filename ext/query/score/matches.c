// An intersection starts from its rarest clause, and only asks the others.
#include "query/score/matches.h"

#include "base/sort.h"

static Host *host_of_reader(const SetReader *reader) {
  return reader->cursor.host;
}

static ExpansionSpan needed_span(const SetReader *reader, size_t slot) {
  return expansions_of(reader->query, reader->query->parsed.slots.at[slot]);
}

// Sets the marks of the rows that have all that the term needs, unless they have it as a flag.
static void mark_term(SetReader *reader, const QueryTerm *term, const DocidList *docids,
                      bool *marks) {
  if (term->needed.to - term->needed.from == 1 && term->flag == NO_MORE) {
    mark_having(reader, needed_span(reader, term->needed.from), TERMS_SATISFYING, docids, marks);
    return;
  }
  Host *host = host_of_reader(reader);
  DocidList having = {0};
  Docid *copy = LIST_EXTEND(host, &having, docids->count);
  if (!copy)
    return;
  memcpy(copy, docids->at, docids->count * sizeof *copy);
  for (size_t slot = term->needed.from; slot < term->needed.to; slot++)
    keep_having(reader, needed_span(reader, slot), &having);
  bool *flagged = host_zeroed(host, having.count + 1, sizeof *flagged);
  if (flagged && term->flag != NO_MORE)
    mark_having(reader, expansions_of(reader->query, term->flag), TERMS_SATISFYING, &having,
                flagged);
  for (size_t i = 0, at = 0; flagged && i < having.count; i++) {
    while (docids->at[at] != having.at[i])
      at++;
    marks[at] |= !flagged[i];
  }
  host_free(flagged);
  host_free(having.at);
}

// For host_free: whether each row has one of the terms. NULL if there are no rows, or on failure.
static bool *marks_of_terms(SetReader *reader, Range terms, const DocidList *docids) {
  bool *marks =
      docids->count ? host_zeroed(host_of_reader(reader), docids->count, sizeof *marks) : NULL;
  for (size_t i = terms.from; marks && i < terms.to; i++)
    mark_term(reader, &reader->query->parsed.terms.at[i], docids, marks);
  return marks;
}

static void keep_by_terms(SetReader *reader, Range terms, bool wanted, DocidList *docids) {
  bool *marks = marks_of_terms(reader, terms, docids);
  if (marks)
    keep_marked(docids, marks, wanted);
  host_free(marks);
}

static bool is_excluded(const SetReader *reader, size_t term) {
  return reader->query->parsed.terms.at[term].syntax.role == ROLE_EXCLUDED;
}

void drop_excluded(SetReader *reader, DocidList *docids) {
  for (size_t term = 0; term < reader->query->parsed.terms.count; term++) {
    if (is_excluded(reader, term))
      keep_by_terms(reader, (Range){term, term + 1}, false, docids);
  }
}

static Range alternatives_at(const SetReader *reader, size_t first) {
  return (Range){first, end_of_alternatives(&reader->query->parsed, first)};
}

// Gives the slot of its rarest clause.
static size_t rarest_needed(const SetReader *reader, const QueryTerm *term, uint64_t *postings) {
  size_t rarest = term->needed.from;
  *postings = UINT64_MAX;
  for (size_t slot = term->needed.from; slot < term->needed.to; slot++) {
    const uint64_t count = count_postings(reader, needed_span(reader, slot), TERMS_SATISFYING);
    rarest = count < *postings ? slot : rarest;
    *postings = count < *postings ? count : *postings;
  }
  return rarest;
}

// The first term of each group of alternatives that a row must have, the rarest first.
static void list_required(SetReader *reader, bool wants_all, KeyedList *required) {
  const ParsedQuery *parsed = &reader->query->parsed;
  for (Range terms = {0, 0}; terms.to < parsed->terms.count;) {
    terms = alternatives_at(reader, terms.to);
    bool is_required = wants_all;
    uint64_t sum = 0;
    for (size_t i = terms.from; i < terms.to; i++)
      is_required |= parsed->terms.at[i].syntax.role == ROLE_REQUIRED;
    if (!is_required || is_excluded(reader, terms.from))
      continue;
    for (size_t i = terms.from; i < terms.to; i++) {
      uint64_t postings = 0;
      rarest_needed(reader, &parsed->terms.at[i], &postings);
      sum += postings;
    }
    keyed_append(host_of_reader(reader), required, sum, terms.from);
  }
  sort_keyed(host_of_reader(reader), required->at, required->count);
}

// Lists at least the rows that have one of the terms. Returns whether it lists no others.
static bool list_having(SetReader *reader, Range terms, DocidList *docids) {
  bool is_exact = true;
  for (size_t i = terms.from; i < terms.to; i++) {
    const QueryTerm *term = &reader->query->parsed.terms.at[i];
    uint64_t postings = 0;
    add_to_union(reader, needed_span(reader, rarest_needed(reader, term, &postings)),
                 TERMS_SATISFYING);
    is_exact &= term->needed.to - term->needed.from == 1;
  }
  take_union(reader, docids);
  return is_exact;
}

static void list_ids(SetReader *reader, const IdList *ids, DocidList *docids) {
  Host *host = host_of_reader(reader);
  RowBlock rows = {0};
  Docid docid = 0;
  for (size_t i = 0; i < ids->count && host_spend(host, 4); i++) {
    if (!view_find_id(host, reader->view, ids->at[i], &rows, &docid))
      continue;
    Docid *added = docids->count && docid <= docids->at[docids->count - 1]
                       ? NULL
                       : LIST_EXTEND(host, docids, 1);
    if (added)
      *added = docid;
  }
  block_release(&rows.block);
}

bool find_required(SetReader *reader, Restriction restriction, DocidList *docids) {
  KeyedList required = {0};
  list_required(reader, restriction.wants_all, &required);
  const bool narrows = required.count || restriction.ids;
  size_t done = 0;
  if (restriction.ids)
    list_ids(reader, restriction.ids, docids);
  else if (required.count)
    done = list_having(reader, alternatives_at(reader, (size_t)required.at[0].value), docids);
  for (; done < required.count; done++)
    keep_by_terms(reader, alternatives_at(reader, (size_t)required.at[done].value), true, docids);
  drop_excluded(reader, docids);
  host_free(required.at);
  return narrows;
}

// Returns whether the query has exclusions.
static bool unite_listing(SetReader *reader) {
  const ParsedQuery *parsed = &reader->query->parsed;
  bool excludes = false;
  for (size_t clause = 0; clause < parsed->clauses.count; clause++) {
    if (parsed->clauses.at[clause].lists)
      add_to_union(reader, expansions_of(reader->query, clause), TERMS_ALL);
  }
  for (size_t term = 0; term < parsed->terms.count; term++)
    excludes |= is_excluded(reader, term);
  return excludes;
}

void list_any(SetReader *reader, DocidList *docids) {
  unite_listing(reader);
  take_union(reader, docids);
  drop_excluded(reader, docids);
}

uint64_t count_any(SetReader *reader) {
  if (!unite_listing(reader))
    return doc_bitmap_take_count(reader->query->bitmap, all_docids(reader), reader->view->deleted);
  DocidList docids = {0};
  take_union(reader, &docids);
  drop_excluded(reader, &docids);
  host_free(docids.at);
  return docids.count;
}

void keep_listed(SetReader *reader, DocidList *docids) {
  const ParsedQuery *parsed = &reader->query->parsed;
  bool *marks = host_zeroed(host_of_reader(reader), docids->count + 1, sizeof *marks);
  if (!marks)
    return;
  for (size_t clause = 0; clause < parsed->clauses.count; clause++) {
    if (parsed->clauses.at[clause].lists)
      mark_having(reader, expansions_of(reader->query, clause), TERMS_ALL, docids, marks);
  }
  keep_marked(docids, marks, true);
  host_free(marks);
}

void count_missing(SetReader *reader, const DocidList *docids, uint16_t *missing) {
  for (Range terms = {0, 0}; terms.to < reader->query->parsed.terms.count;) {
    terms = alternatives_at(reader, terms.to);
    bool *marks = is_excluded(reader, terms.from) ? NULL : marks_of_terms(reader, terms, docids);
    for (size_t i = 0; marks && i < docids->count; i++)
      missing[i] = (uint16_t)(missing[i] + (!marks[i] && missing[i] < INT16_MAX));
    host_free(marks);
  }
}
