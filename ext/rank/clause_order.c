// The order changes no score, only how soon rows can be passed over.
#include "rank/clause_order.h"

// What a clause may add to a score for each posting that it costs, as a key that falls.
static uint64_t yield_key(const PlanClause *clause) {
  return low_bits(62) - ((uint64_t)clause->most << 30) / (clause->postings + 256);
}

size_t order_clauses(Host *host, const Plan *plan, KeyedList *order) {
  const Request *request = plan->request;
  size_t terms = 0;
  for (size_t first = 0, end = 0; first < request->clauses.count; first = end) {
    const uint32_t term = request->clauses.at[first].term;
    for (; end < request->clauses.count && request->clauses.at[end].term == term; end++)
      keyed_append(host, order, yield_key(&plan->clauses[end]), end);
    if (!host_ok(host) || !sort_keyed(host, order->at + first, end - first))
      return 0;
    const uint64_t key = (uint64_t)!request->terms.at[term].is_phrase << 62 | order->at[first].key;
    for (size_t i = first; i < end; i++)
      order->at[i].key = key;
    terms++;
  }
  sort_keyed(host, order->at, order->count);
  return terms;
}
