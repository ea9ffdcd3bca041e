// Reads a row closely: which of a plan's senses it has, and where.
#ifndef ZFUNC_READING_H
#define ZFUNC_READING_H

#include "rank/plan.h"
#include "rank/weights.h"

typedef struct {
  const Sense *sense;
  size_t column;
  WordKind kind;
  Range bytes;
  Range places;
} Occurrence;

// Is shown the occurrences, by column and roughly by place.
typedef void OccurrenceVisitor(void *visitor, const Occurrence *occurrence);

// Returns the number of words in the first column.
PRIVATE size_t read_occurrences(Host *host, const Plan *plan, const Text *columns, size_t count,
                                OccurrenceVisitor *visit, void *visitor);

#endif
