// The search keeps the rows that it has given, so they can be gone through again.
#include "sqlite/zindex/answer.h"

Answer *answer_new(Index *index, Stack *stack, Question question) {
  Host *host = &index->sql.host;
  Answer *answer = host_zeroed(host, 1, sizeof *answer + question.query.size + 1);
  if (!answer)
    return NULL;
  question.query.bytes = memcpy(answer->query, question.query.bytes, question.query.size);
  answer->question = question;
  answer->changes = sqlite3_total_changes(index->sql.db);
  answer->search = search_new(host, &index->source, &index->scorer, stack, question.query);
  if (answer->search) {
    answer->search->most_missing = question.most_missing;
    return answer;
  }
  answer_free(answer);
  return NULL;
}

void answer_free(Answer *answer) {
  if (!answer)
    return;
  search_free(answer->search);
  host_free(answer->ranks.at);
  host_free(answer);
}

bool answer_fits(const Answer *answer, const Stack *stack, Question question) {
  return answer && answer->search->stack == stack && answer->question.top == question.top &&
         answer->question.most_missing == question.most_missing &&
         texts_equal(answer->question.query, question.query);
}

bool answer_row(Answer *answer, Index *index, size_t *rank, Hit *hit) {
  Sql *sql = &index->sql;
  const bool may_have_gone = sqlite3_total_changes(sql->db) != answer->changes;
  for (const Hit *next = NULL;
       *rank < answer->question.top && (next = search_hit(answer->search, *rank)); ++*rank) {
    *hit = *next;
    if (!may_have_gone || rows_find(sql, hit->id))
      return true;
  }
  return false;
}

bool answer_rank_of(Answer *answer, Index *index, int64_t id, size_t *rank) {
  Host *host = &index->sql.host;
  KeyedList *ranks = &answer->ranks;
  Hit hit;
  if (!answer->has_ranks) {
    for (size_t next = 0; answer_row(answer, index, &next, &hit); next++)
      keyed_append(host, ranks, key_of_signed(hit.id), next);
    answer->has_ranks = sort_keyed(host, ranks->at, ranks->count);
  }
  const Keyed *found = host_ok(host) ? keyed_find(ranks, key_of_signed(id)) : NULL;
  *rank = found ? (size_t)found->value : 0;
  return found != NULL;
}
