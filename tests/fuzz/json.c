// What SQLite takes for JSON gives tidy text, also when it is nested. All else stays as it is.
#include "fuzz/plain.h"
#include "support/db.h"

static bool is_json_for_sqlite(Text source) {
  static sqlite3_stmt *statement;
  if (!statement)
    statement = db_prepare(db_open_plain(":memory:"), "SELECT json_valid(?1)");
  sqlite3_bind_text(statement, 1, (const char *)source.bytes, (int)source.size, SQLITE_STATIC);
  require(sqlite3_step(statement) == SQLITE_ROW, "json_valid");
  const bool is_valid = sqlite3_column_int(statement, 0);
  sqlite3_reset(statement);
  return is_valid && !memchr(source.bytes, 0, source.size); // where SQLite stops reading
}

// SQLite 3.40 takes {["a"]: 0} for JSON, so it cannot judge a colon after a closing bracket.
static bool has_colon_after_bracket(Text source) {
  uint8_t last = 0;
  for (size_t i = 0; i < source.size; i++) {
    if (source.bytes[i] == ':' && (last == ']' || last == '}'))
      return true;
    last = source.bytes[i] > ' ' ? source.bytes[i] : last;
  }
  return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const Text source = {data, size};
  const ByteList plain = plain_text_of(MARKUP_JSON, source);
  const bool is_unchanged = texts_equal(bytes_text(&plain), source);
  if (is_json_for_sqlite(source) && !(is_unchanged && has_colon_after_bracket(source))) {
    require_tidy(bytes_text(&plain));
    require_plain_text(MARKUP_JSON, "[true, {\"key\": ", source, "}]", bytes_text(&plain));
  } else {
    require(is_unchanged, "the source as it is");
  }
  host_free(plain.at);
  return 0;
}
