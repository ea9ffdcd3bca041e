// Keeps the roles of four bytes in one.
#include "analysis/markup/markdown_roles.h"

bool roles_reset(Host *host, ByteRoles *roles, size_t size) {
  roles->packed.count = 0;
  uint8_t *packed = LIST_EXTEND(host, &roles->packed, size / 4 + 1);
  if (packed)
    memset(packed, 0, roles->packed.count);
  return packed != NULL;
}

void roles_assign(ByteRoles *roles, size_t from, size_t to, ByteRole role) {
  for (size_t at = from; at < to; at++)
    roles->packed.at[at / 4] |= (uint8_t)(role << at % 4 * 2);
}

static ByteRole role_of_byte(const ByteRoles *roles, size_t at) {
  return (ByteRole)(roles->packed.at[at / 4] >> at % 4 * 2 & 3);
}

void write_by_roles(HtmlReader *html, const ByteRoles *roles, Text text) {
  for (size_t from = 0, to = 0; from < text.size && host_ok(html->writer->host); from = to) {
    const ByteRole role = role_of_byte(roles, from);
    to = from + 1;
    while (role != BYTE_GAP && to < text.size && role_of_byte(roles, to) == role)
      to += to % 4 == 0 && roles->packed.at[to / 4] == role * 0x55 ? 4 : 1;
    const Text run = text_between(text, from, smaller(to, text.size));
    if (role == BYTE_SHOWN)
      html_write(html, run);
    else if (role == BYTE_HTML)
      read_html(html, run);
    else if (role == BYTE_GAP)
      html_gap(html, run.bytes[0] < ' ' ? PLAIN_GAP_BLOCK : PLAIN_GAP_SPACE);
  }
}
