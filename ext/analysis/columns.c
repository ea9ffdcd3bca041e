// Each line is tokenized alone, and some positions are left out after it.
#include "analysis/columns.h"

enum { POSITIONS_BETWEEN_LINES = 2 };

typedef struct {
  TokenVisitor *visit;
  void *visitor;
  size_t offset;   // of the line
  size_t position; // of its first word
  size_t end;      // the position after its last
} LineShift;

static void shift_token(void *visitor, const Token *token) {
  LineShift *line = visitor;
  Token shifted = *token;
  shifted.bytes = (Range){line->offset + token->bytes.from, line->offset + token->bytes.to};
  shifted.positions =
      (Range){line->position + token->positions.from, line->position + token->positions.to};
  line->end = larger(line->end, shifted.positions.to);
  line->visit(line->visitor, &shifted);
}

void tokenize_column(Host *host, Text plain, Markup markup, TokenVisitor *visit, void *visitor) {
  if (markup == MARKUP_NONE) {
    tokenize(host, plain, TEXT_OF_ROW, visit, visitor);
    return;
  }
  for (LineShift line = {visit, visitor, 0, 0, 0}; line.offset < plain.size && host_ok(host);) {
    const uint8_t *newline = memchr(plain.bytes + line.offset, '\n', plain.size - line.offset);
    const size_t end = newline ? (size_t)(newline - plain.bytes) : plain.size;
    tokenize(host, text_between(plain, line.offset, end), TEXT_OF_ROW, shift_token, &line);
    line.offset = end + 1;
    line.position = line.end ? line.end + POSITIONS_BETWEEN_LINES : 0;
  }
}
