// The search box on seeded random input: its finds against the oracle, its laws, and that all
// kernels give the same scores.
#include "oracle/oracle.h"
#include "support/db.h"

#include <stdio.h>

// For any text ?1 and query ?2, with a size ?5.
static const char *const LAWS_OF_ANY_TEXT[] = {
    "SELECT zsearch(?1, ?2) >= 0 AND zsearch(NULL, ?1, '', ?2) > 0 = (zsearch(?1, ?2) > 0)",
    "SELECT zsearch(?1, '', ?2) > zsearch('', ?1, ?2) OR NOT zsearch(?1, ?2)",
    "SELECT zsearch_highlight(?1, ?2, '', '') = ?1",
    "SELECT zsearch_highlight(?1, ?2, '[', ']') <> ?1 OR NOT zsearch(?1, ?2)",
    "SELECT zsearch_highlight(?1, ?2, '', '', 'html') = zhighlight(?1, '', '', '', 0, 'html')",
    "SELECT zsearch_snippet(?1, ?2, '[', ']', 1e9) = zsearch_highlight(?1, ?2, '[', ']')",
    // A snippet is a part of the text of the size asked, and has no space at a cut.
    "SELECT zcount(bare, '?', 1) <= ?5 AND (bare = '' OR zcount(?1, bare))"
    " AND NOT zcount(spaces, '…[ ]') AND NOT zcount(spaces, '[ ]…')"
    " OR zcount(?1, '…') OR zcount(CAST(?1 AS BLOB), x'00')"
    " FROM (SELECT shown, replace(shown, '…', '') AS bare, zhighlight(shown, ' ', '[', ']') AS "
    "spaces"
    "       FROM (SELECT zsearch_snippet(?1, ?2, '', '', ?5) AS shown))",
};

// For three words ?1, ?2 and ?3 that are far from each other, and a filler ?4 that has none.
#define SCORE(text, query) "zsearch(?4 || ' ' || " text " || ' ' || ?4, " query ")"
#define RANKED(query, best, next, worst)                                                           \
  "SELECT " SCORE(best, query) " > " SCORE(next, query) " AND " SCORE(next, query) " > " SCORE(    \
      worst, query)
#define CAPITALIZED(word) "upper(substr(" word ", 1, 1)) || substr(" word ", 2)"
static const char *const LAWS_OF_WORDS[] = {
    "SELECT " SCORE("?1", "?1") " > " SCORE("?1 || 'xyz'", "?1"),
    "SELECT " SCORE("?1 || 'xyzxyzxyz'", "?1") " > " SCORE("'xyz' || ?1", "?1"),
    "SELECT " SCORE("?1 || 'xyzxyzxyz'", "?1") " > " SCORE("substr(?1, 1, 7) || 'x'", "?1"),
    "SELECT " SCORE("'x' || substr(?1, 2)", "?1") " > " SCORE("substr(?1, 1, 6) || 'xx'", "?1"),
    "SELECT " SCORE("substr(?1, 1, 6) || 'xx'", "?1") " > 0",
    "SELECT " SCORE("?1 || 'é'", "?1 || 'É'") " > " SCORE("?1 || 'e'", "?1 || 'É'"),
    "SELECT " SCORE("upper(?1)", "?1") " = " SCORE("?1", "?1"),
    "SELECT " SCORE("?1 || ' ' || ?2", "?1 || ' ' || ?2") " > " SCORE("?2 || ' ' || ?1",
                                                                      "?1 || ' ' || ?2"),
    "SELECT " SCORE("?1 || ' ' || ?4 || ' ' || ?2 || ' ' || ?3", "?1 || ' ' || ?2") " > " SCORE(
        "?1 || ' ' || ?4 || ' ' || ?3 || ' ' || ?2", "?1 || ' ' || ?2"),
    "SELECT " SCORE("?1", "?1") " > " SCORE("?1 || ' x'", "?1"),
    "SELECT " SCORE("?1 || ' ' || ?2", "?1 || ' ' || ?3") " = 0",
    "SELECT " SCORE("?1 || ?2 || ?3", "?1 || ' ' || ?2 || ' ' || substr(?3, 1, 2)") " > 0",
    "SELECT " SCORE("?1 || ' ' || ?2", "?1 || ?2") " > 0",
    "SELECT instr(zsearch_snippet(?1 || ' ' || ?4 || ' ' || ?2 || ' ' || ?1 || ' ' || ?4 || ' ' || "
    "?2,"
    " ?1 || ' ' || ?2, '[', ']', 17), '] [') > 0",
    RANKED("?2", "?1 || ' ' || ?2", "?1 || " CAPITALIZED("?2"), "?1 || ' x' || substr(?2, 2)"),
    RANKED("?2 || 'ue'", "?2 || 'ue'", "?2 || 'Ü'", "?2 || 'ie'"),
    RANKED("'å' || ?2", "'Å' || ?2", "'aa' || ?2", "'i' || ?2"),
    "SELECT " SCORE("?1 || '® ' || ?2", "'\"' || ?1 || ' ' || ?2") " = " SCORE(
        "?1 || ', ' || ?2", "'\"' || ?1 || ' ' || ?2"),
};

static Random random_numbers;

static size_t pick(size_t bound) {
  return random_below(&random_numbers, bound);
}

static bool holds(sqlite3_stmt *statement) {
  const bool held = sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_int(statement, 0) == 1;
  sqlite3_reset(statement);
  return held;
}

static void add_letters(Bytes *text, const char *alphabet, size_t count) {
  while (count--)
    bytes_add(text, &alphabet[pick(strlen(alphabet))], 1);
}

static void test_words(sqlite3 *db, size_t rounds) {
  static const char *const ALPHABETS[] = {"abcdefg", "hijklmn", "opqrstu", "vvvwww ,"};
  for (size_t law = 0; law < sizeof LAWS_OF_WORDS / sizeof *LAWS_OF_WORDS; law++) {
    sqlite3_stmt *statement = db_prepare(db, LAWS_OF_WORDS[law]);
    for (size_t round = 0; round < rounds; round++) {
      for (int i = 0; i < 4; i++) {
        Bytes word = bytes_of("", 0);
        add_letters(&word, ALPHABETS[i], i < 3 ? 8 : round % 8 ? pick(40) : 5300 + pick(400));
        sqlite3_bind_text(statement, i + 1, (char *)word.data, -1, free);
      }
      check(holds(statement), "round %zu of %s", round, LAWS_OF_WORDS[law]);
    }
    sqlite3_finalize(statement);
  }
}

// Few pieces each, so that a short term often meets the rules for words.
static const char *const PIECES[][14] = {
    {"a", "b", "s", "A", "B", "S", "b", "a", "1", " ", "_", "\xCC\x81", "ß", "ǅ"},
    {"д", "а", "Д", "А", "д", "а", "σ", "Σ", "é", "É", " ", "\xC2\xAD", "文", "가"},
    {"a", "e", "ä", "å", "ae", "aa", "Ä", "æ", "r", "r", "E", " ", "-", "a\xCC\x8A"},
    {"o", "u", "e", "ö", "Ø", "œ", "ü", "ue", "OE", "U\xCC\x88", "l", "l", "l", " "},
    {"고", "과", "곡", "갈", "갉", "가", "기", "갑", "값", "사", "ㄱ", "으", "의", " "},
    {"a", "b", "c", "a", "b", "®", "™", "©", "℠", "℗", " ", "1", "²", "½"},
};

static Bytes random_pieces(const char *const *pieces, size_t count) {
  Bytes text = bytes_of("", 0);
  while (count--) {
    const char *piece = pieces[pick(sizeof *PIECES / sizeof **PIECES)];
    bytes_add(&text, piece, strlen(piece));
  }
  return text;
}

static Case random_text(size_t round) {
  if (round % 5 >= 3) {
    const char *const *pieces = PIECES[pick(sizeof PIECES / sizeof *PIECES)];
    Case search = {.context = pick(30), .pattern = random_pieces(pieces, 1 + pick(5))};
    search.text = random_pieces(pieces, round % 200 == 3 ? 4000 + pick(900) : pick(30));
    return search;
  }
  Case search = (round % 3 ? case_random_written : case_random)(
      &random_numbers, 1 + pick(round % 2 ? 4 : 12), round % 40 ? pick(60) : 4000 + pick(5000));
  search.blobs = false;
  return search;
}

static bool is_one_plain_term(sqlite3 *db, const Case *search) {
  sqlite3_stmt *statement = db_prepare(db, "SELECT NOT max(zcount(zfold(?2, 'novariant'), "
                                           "substr('0123456789\"+# ' || char(9, 10, 13), pos, 1)))"
                                           " FROM zarray('seventeen letters')");
  db_bind_case(statement, search);
  const bool plain = holds(statement);
  sqlite3_finalize(statement);
  return plain;
}

static void test_any_text(sqlite3 *db, size_t rounds) {
  enum { LAW_COUNT = sizeof LAWS_OF_ANY_TEXT / sizeof *LAWS_OF_ANY_TEXT };
  sqlite3_stmt *laws[LAW_COUNT];
  for (size_t law = 0; law < LAW_COUNT; law++)
    laws[law] = db_prepare(db, LAWS_OF_ANY_TEXT[law]);
  sqlite3_stmt *finds = db_prepare(db, "SELECT zsearch(?1, ?2) > 0");
  for (size_t round = 0; round < rounds; round++) {
    Case search = random_text(round);
    for (size_t law = 0; law < LAW_COUNT; law++) {
      db_bind_case(laws[law], &search);
      if (!check(holds(laws[law]), "%s, with %llu", LAWS_OF_ANY_TEXT[law],
                 (unsigned long long)search.context))
        case_print(&search);
    }
    db_bind_case(finds, &search);
    if (is_one_plain_term(db, &search) &&
        !check(holds(finds) == oracle_finds_term(&search), "finding"))
      case_print(&search);
    case_free(&search);
  }
  while (sqlite3_next_stmt(db, NULL))
    sqlite3_finalize(sqlite3_next_stmt(db, NULL));
}

static const char *keys_of(uint32_t code) {
  return oracle_korean_keys((Letter){.code = code});
}

// One syllable finds a word of two if and only if its keys are the word's first. The words have
// every final before every first consonant, and every vowel.
static void test_korean_keys(sqlite3 *db) {
  enum { FIRSTS = 19, VOWELS = 21, FINALS = 28 };
  sqlite3_stmt *finds = db_prepare(db, "SELECT zsearch(char(?1, ?2), char(?3)) > 0");
  for (uint32_t word = 0; word < VOWELS * FINALS * FIRSTS;
       word += word < FINALS * FIRSTS ? 1 : 97) {
    const uint32_t vowel = word / FIRSTS / FINALS;
    const uint32_t final = word / FIRSTS % FINALS;
    char keys[8];
    const int size = snprintf(keys, sizeof keys, "%s%s%s", keys_of(0x1161 + vowel),
                              keys_of(0x11A7 + final), keys_of(0x1100 + word % FIRSTS));
    sqlite3_bind_int64(finds, 1, 0xAC00 + word / FIRSTS);
    sqlite3_bind_int64(finds, 2, 0xAC00 + word % FIRSTS * VOWELS * FINALS);
    for (uint32_t shown = 0; shown < VOWELS * FINALS; shown++) {
      char typed[8];
      const int count = snprintf(typed, sizeof typed, "%s%s", keys_of(0x1161 + shown / FINALS),
                                 keys_of(0x11A7 + shown % FINALS));
      if (typed[0] != keys[0])
        continue;
      sqlite3_bind_int64(finds, 3, 0xAC00 + shown);
      check(holds(finds) == (count <= size && !strncmp(keys, typed, (size_t)count)),
            "the keys %s in %s", typed, keys);
    }
  }
  sqlite3_finalize(finds);
}

// While few rows match, each term is first looked for alone. That must turn away no row that
// scores.
static void test_first_look(sqlite3 *db, size_t rounds) {
  static const char *const NUMBERS[] = {"0",    "0.", ".", " .", "1", "5", "12",
                                        "2024", "/",  "½", "²",  "m", " ", " "};
  sqlite3_stmt *statement = db_prepare(
      db, "SELECT zsearch(?1, ?2) = (SELECT sum(zsearch(column1, ?2) * column2) FROM"
          " (VALUES (?2, 0), (?2 || ' ', 0), (' ' || ?2, 0), (?2, 0), (?2 || ' ', 0), (?1, 1)))");
  for (size_t round = 0; round < rounds; round++) {
    const char *const *pieces = round % 4 ? PIECES[pick(sizeof PIECES / sizeof *PIECES)] : NUMBERS;
    Case search = {.pattern = random_pieces(pieces, 1 + pick(2))};
    const Bytes second = random_pieces(pieces, 1 + pick(2));
    bytes_add(&search.pattern, " ", 1);
    bytes_add(&search.pattern, second.data, second.size);
    search.text = random_pieces(pieces, pick(30));
    db_bind_case(statement, &search);
    if (!check(holds(statement), "the first look"))
      case_print(&search);
    free(second.data);
    case_free(&search);
  }
  sqlite3_finalize(statement);
}

// A query meets several rows, so its prefilters learn. That must not show either.
static Bytes collect_scores(sqlite3 *db, size_t rounds) {
  sqlite3_stmt *statement =
      db_prepare(db, "SELECT printf('%!.20g %!.20g', zsearch(?1, ?2), zsearch(?2, ?1, ?1, ?2)),"
                     " zsearch_highlight(?1, ?2, '[', ']'), zsearch_snippet(?1, ?2, '[', ']', ?5),"
                     " zsearch(?1, 'a abba cab') = zsearch(?1, ' a abba cab')");
  Bytes scores = bytes_of("", 0);
  random_numbers.state = setting("SEED", 1);
  for (size_t round = 0; round < rounds; round++) {
    Case search = random_text(round);
    db_bind_case(statement, &search);
    check(db_collect(statement, &scores) == SQLITE_DONE && scores.data[scores.size - 1] == ':' &&
              scores.data[scores.size - 2] == '1',
          "scores in round %zu", round);
    case_free(&search);
  }
  sqlite3_finalize(statement);
  return scores;
}

int main(void) {
  const size_t percent = setting("PERCENT", 100);
  Bytes first = {NULL, 0, 0};
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    sqlite3 *db = db_open(":memory:", KERNEL_NAMES[kernel]);
    if (!db)
      continue;
    random_numbers.state = setting("SEED", 1) + 1000 * kernel;
    test_words(db, 2 * percent);
    test_any_text(db, 60 * percent);
    test_first_look(db, 60 * percent);
    if (!first.data)
      test_korean_keys(db);
    Bytes scores = collect_scores(db, 30 * percent);
    check(!first.data || bytes_equal(first, scores), "other scores on %s", KERNEL_NAMES[kernel]);
    free(first.data);
    first = scores;
    sqlite3_close(db);
  }
  free(first.data);
  return check_summary("search");
}
