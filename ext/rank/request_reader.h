// Makes a request from what was typed.
#ifndef ZFUNC_REQUEST_READER_H
#define ZFUNC_REQUEST_READER_H

#include "rank/request.h"

// Both need a request that is zeroed but for `typed`, which must outlive it.

// With at most REQUEST_TERMS_MAX terms. A phrase for which `is_anywhere` fails counts as its words.
PRIVATE void request_read(Host *host, Request *request, bool (*is_anywhere)(void *, Text phrase),
                          void *asked);
// All of it is one phrase.
PRIVATE void request_read_phrase(Host *host, Request *request);

#endif
