// A union goes through a bitmap. An intersection asks the lists for the rows that are left.
#include "query/expand/doc_sets.h"

bool set_reader_enter(SetReader *reader, size_t segment) {
  const Lexicon *lexicon = &reader->query->lexicon;
  if (segment >= lexicon->snapshot->count || !host_ok(lexicon->host))
    return false;
  reader->segment = segment;
  reader->view = &lexicon->snapshot->views[segment];
  reader->cursor.host = lexicon->host;
  postings_enter(&reader->cursor, reader->view->segment);
  return doc_bitmap_reserve(lexicon->host, reader->query->bitmap, reader->view->segment->row_count);
}

void set_reader_close(SetReader *reader) {
  postings_close(&reader->cursor);
}

uint64_t count_postings(const SetReader *reader, ExpansionSpan span, TermChoice choice) {
  uint64_t count = 0;
  for (size_t i = 0; i < span.count; i++) {
    const PostingList *list = chosen_list(reader, &span.at[i], choice);
    count += list ? list->count : 0;
  }
  return count;
}

void add_to_union(SetReader *reader, ExpansionSpan span, TermChoice choice) {
  for (size_t i = 0; i < span.count && host_spend(reader->cursor.host, 16); i++) {
    const PostingList *list = chosen_list(reader, &span.at[i], choice);
    Bookmark bookmark = {0, 0};
    if (list)
      postings_collect(&reader->cursor, list, &bookmark, all_docids(reader), NULL,
                       reader->query->bitmap);
  }
}

void take_union(SetReader *reader, DocidList *docids) {
  doc_bitmap_take(reader->cursor.host, reader->query->bitmap, all_docids(reader),
                  reader->view->deleted, docids);
}

// Takes the docids a part at a time, so that what is found fits on the stack.
static void mark_in_list(SetReader *reader, const PostingList *list, const DocidList *docids,
                         bool *marks) {
  enum { PART = 256 };
  Joined joined[PART];
  Bookmark bookmark = {0, 0};
  const size_t step = list->count <= PART ? docids->count : PART;
  for (size_t first = 0; first < docids->count && host_spend(reader->cursor.host, 16);
       first += step) {
    const size_t count = postings_join(&reader->cursor, list, &bookmark, docids->at + first,
                                       smaller(step, docids->count - first), NULL, joined);
    for (size_t i = 0; i < count; i++)
      marks[first + joined[i].index] = true;
  }
}

void mark_having(SetReader *reader, ExpansionSpan span, TermChoice choice, const DocidList *docids,
                 bool *marks) {
  for (size_t i = 0; i < span.count; i++) {
    const PostingList *list = chosen_list(reader, &span.at[i], choice);
    if (list)
      mark_in_list(reader, list, docids, marks);
  }
}

void keep_marked(DocidList *docids, const bool *marks, bool wanted) {
  size_t kept = 0;
  for (size_t i = 0; i < docids->count; i++) {
    docids->at[kept] = docids->at[i];
    kept += marks[i] == wanted;
  }
  docids->count = kept;
}

void keep_having(SetReader *reader, ExpansionSpan span, DocidList *docids) {
  bool *marks =
      docids->count ? host_zeroed(reader->cursor.host, docids->count, sizeof *marks) : NULL;
  if (!marks)
    return;
  mark_having(reader, span, TERMS_SATISFYING, docids, marks);
  keep_marked(docids, marks, true);
  host_free(marks);
}
