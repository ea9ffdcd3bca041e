// Each is a query of one phrase, which is found only as whole words.
#include "rank/conditions.h"

#include "scan/as_typed.h"

void conditions_read(Host *host, Conditions *conditions, const Request *request) {
  for (size_t i = 0; i < request->terms.count && host_ok(host); i++) {
    const TypedTerm *term = &request->terms.at[i];
    Condition *condition =
        term->is_phrase || term->is_excluded ? LIST_EXTEND(host, conditions, 1) : NULL;
    if (!condition)
      continue;
    *condition = (Condition){.is_excluded = term->is_excluded};
    append_as_phrase(host, &condition->quoted, term->typed);
    if (host_ok(host))
      condition->scanner = scanner_new(host, query_new(host, bytes_text(&condition->quoted)));
  }
}

void conditions_free(Conditions *conditions) {
  for (size_t i = 0; i < conditions->count; i++) {
    scanner_free(conditions->at[i].scanner);
    host_free(conditions->at[i].quoted.at);
  }
  host_free(conditions->at);
}

static bool row_has_phrase(Scanner *scanner, const Text *columns, size_t count) {
  if (!scanner->verifier.query->count)
    return false;
  // C is not C++, though folding makes it so.
  const bool as_typed = names_a_language(scanner->verifier.query->terms[0].typed);
  scanner_new_row(scanner);
  for (size_t column = 0; column < count; column++) {
    scanner_start(scanner, columns[column], column, 0, 1);
    for (Find find; scanner_next(scanner, &find);) {
      if (find.kind == FIND_WHOLE && (!as_typed || widen_as_typed(&scanner->verifier, &find)))
        return true;
    }
  }
  return false;
}

bool conditions_hold(const Conditions *conditions, const Text *columns, size_t count) {
  for (size_t i = 0; i < conditions->count; i++) {
    if (row_has_phrase(conditions->at[i].scanner, columns, count) == conditions->at[i].is_excluded)
      return false;
  }
  return true;
}
