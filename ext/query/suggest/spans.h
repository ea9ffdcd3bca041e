// The index has positions and folded words. This finds them again in a row's text, as it is
// written.
#ifndef ZFUNC_SPANS_H
#define ZFUNC_SPANS_H

#include "query/expand/lexicon.h"

// Sets the bytes of each occurrence in its column. They are empty where the row has no such words.
PRIVATE void find_spans(Host *host, const Layout *layout, const Row *row,
                        const Occurrence *occurrences, size_t count, Range *bytes);

// Appends a term as some row writes it, or if none can be read, as it is folded.
PRIVATE void append_as_written(Lexicon *lexicon, uint32_t term, bool in_lower_case, ByteList *text);

#endif
