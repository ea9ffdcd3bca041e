// What becomes of each byte of a Markdown paragraph. Whether a `*` or a `[` is a marker shows only
// later in the text, so the roles are noted first and the text is written afterwards.
#ifndef ZFUNC_MARKDOWN_ROLES_H
#define ZFUNC_MARKDOWN_ROLES_H

#include "analysis/markup/html.h"

typedef enum {
  BYTE_SHOWN,
  BYTE_DROPPED,
  BYTE_HTML, // of a tag or a reference
  BYTE_GAP,  // parts words, or blocks if it is the end of a line
} ByteRole;

// Starts zeroed, and `packed.at` is for host_free.
typedef struct {
  ByteList packed; // two bits for each byte
} ByteRoles;

// Makes all the bytes of a text shown.
PRIVATE bool roles_reset(Host *host, ByteRoles *roles, size_t size);

// For bytes that are still shown.
PRIVATE void roles_assign(ByteRoles *roles, size_t from, size_t to, ByteRole role);

PRIVATE void write_by_roles(HtmlReader *html, const ByteRoles *roles, Text text);

#endif
