// The text that a reader of HTML, Markdown or JSON sees.
//
// Indexes store what comes of it, so the results are pinned in tests/host/plain.c.
#ifndef ZFUNC_PLAIN_H
#define ZFUNC_PLAIN_H

#include "base/list.h"

typedef enum { MARKUP_NONE, MARKUP_HTML, MARKUP_MARKDOWN, MARKUP_JSON } Markup;

#define MARKUPS_LISTED "html, markdown and json"

// In any letter case. MARKUP_NONE for any other name.
PRIVATE Markup markup_named(Text name);

// In lower case, and empty for MARKUP_NONE.
PRIVATE const char *markup_name(Markup kind);

// White space becomes one space, and a boundary between blocks or values one newline, with neither
// at the ends. With MARKUP_NONE, and for JSON that is not valid, the source is appended as it is.
// False if the host has failed.
PRIVATE bool append_plain_text(Host *host, Markup kind, Text source, ByteList *plain);

#endif
