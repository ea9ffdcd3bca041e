#include "rank/request.h"

void request_free(Request *request) {
  host_free(request->terms.at);
  host_free(request->clauses.at);
  host_free(request->wordings.at);
  host_free(request->title.at);
  word_table_free(&request->words);
}
