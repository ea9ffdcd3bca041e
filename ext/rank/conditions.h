// The phrases that a row must have, and the terms that it must not. The search box's scanner
// decides.
#ifndef ZFUNC_CONDITIONS_H
#define ZFUNC_CONDITIONS_H

#include "rank/request.h"
#include "scan/scanner.h"

typedef struct {
  ByteList quoted;
  Scanner *scanner;
  bool is_excluded;
} Condition;

typedef LIST_OF(Condition) Conditions;

PRIVATE void conditions_read(Host *host, Conditions *conditions, const Request *request);
PRIVATE void conditions_free(Conditions *conditions);

PRIVATE bool conditions_hold(const Conditions *conditions, const Text *columns, size_t count);

#endif
