#include "index/wording.h"

#define PICK(random, list) (list)[random_below(random, sizeof(list) / sizeof *(list))]

static const char *const WRITTEN[] = {
    "e-mail",  "email",    "ps-lx350h", "PSLX350H", "parseOrderId", "order",    "Müller",
    "mueller", "Muller",   "C++",       "C",        "2.5",          "555 0199", "5550199",
    "500mg",   "1,000",    "книга",     "книгами",  "Книги",        "évler",    "evlerde",
    "数据库",  "自动备份", "数据备份",  "도서관",   "도서관에서",   "ห้องสมุด",   "สมุดบันทึก",
    "كتاب",    "والكتاب",  "don't",     "🍵",        "Straße",       "ｔｅａ",   "11/2/2024"};

static void add_word(Random *random, size_t variety, Bytes *text) {
  static const char *const SYLLABLES[] = {"te", "a", "pot", "ra", "in", "ket", "lo", "wat", "er"};
  static const char *const ENDINGS[] = {"", "", "", "", "", "s", "es", "ing"};
  if (!random_below(random, 6)) {
    bytes_add_string(text, PICK(random, WRITTEN));
    return;
  }
  const size_t start = text->size;
  const size_t kinds = sizeof SYLLABLES / sizeof *SYLLABLES;
  for (size_t word =
           1 + random_below(random, 1 + random_below(random, 1 + random_below(random, variety)));
       word; word /= kinds)
    bytes_add_string(text, SYLLABLES[word % kinds]);
  bytes_add_string(text, PICK(random, ENDINGS));
  text->data[start] ^= random_below(random, 8) ? 0 : 'a' ^ 'A';
}

void add_row_text(Random *random, size_t variety, size_t words, Bytes *text) {
  static const char *const GAPS[] = {" ", " ",  " ",  " ", " ",  " ",
                                     " ", ", ", ". ", "-", "\n", ": "};
  bytes_add_string(text, "");
  for (size_t i = 0; i < words; i++) {
    bytes_add_string(text, i ? PICK(random, GAPS) : "");
    add_word(random, variety, text);
  }
}

static void misspell(Random *random, Bytes *query, size_t from) {
  uint8_t *letter = query->data + from + random_below(random, query->size - from);
  const uint8_t was = letter[0];
  if (was < 'a' || was > 'z')
    return;
  const bool swaps = letter[1] >= 'a' && letter[1] <= 'z' && random_below(random, 2);
  letter[0] = swaps ? letter[1] : (uint8_t)('a' + random_below(random, 26));
  letter[1] = swaps ? was : letter[1];
}

void add_query_text(Random *random, size_t variety, Bytes *query) {
  for (size_t terms = 1 + random_below(random, 1 + random_below(random, 8)); terms > 0; terms--) {
    const size_t shape = random_below(random, 20);
    const bool is_quoted = shape < 2;
    bytes_add_string(query, shape == 1 || shape == 2 ? "-" : "");
    bytes_add_string(query, is_quoted ? "\"" : "");
    const size_t from = query->size;
    add_row_text(random, variety, is_quoted ? 1 + random_below(random, 2) : 1, query);
    if (shape == 3 || shape == 4)
      add_word(random, variety, query);
    if (shape > 15)
      misspell(random, query, from);
    bytes_add_string(query, is_quoted ? "\"" : "");
    bytes_add_string(query, terms > 1 || !random_below(random, 4) ? " " : "");
  }
  if (query->size > 3 && query->data[query->size - 1] < 0x80 && !random_below(random, 4))
    query->data[--query->size] = 0;
}
