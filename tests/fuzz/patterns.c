// Any list of patterns in any text must give the right rows, on each kernel.
//
// An input is two bytes of flags, a byte for k, a line with the text, and a line for each pattern.
#include "support/list_trial.h"
#include "zfunc.h"

enum {
  HEADER_SIZE = 3,
  FLAG_PADDED = FLAG_SETS,     // with more patterns, as a short list goes without the prefilter
  FLAG_MIXED = FLAG_SETS << 1, // every third pattern is of the other type
  PADDING = 25,
  STRAY_BYTES_MAX = 60, // see docs/limits.md
};

static sqlite3 *connections[KERNEL_COUNT];

static void connect_all(void) {
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    sqlite3 *db = db_open_plain(":memory:");
    setenv("ZFUNC_KERNEL", KERNEL_NAMES[kernel], 1);
    if (sqlite3_zfunc_init(db, NULL, NULL) == SQLITE_OK)
      trial_prepare(connections[kernel] = db);
    else
      sqlite3_close(db);
  }
}

static Bytes take_line(const uint8_t **at, const uint8_t *end) {
  const uint8_t *newline = memchr(*at, '\n', (size_t)(end - *at));
  const Bytes line = bytes_of(*at, (size_t)((newline ? newline : end) - *at));
  *at = newline ? newline + 1 : end;
  return line;
}

static bool has_long_stray_run(const uint8_t *data, size_t size) {
  size_t run = 0;
  for (size_t i = 0; i < size && run <= STRAY_BYTES_MAX; i++)
    run = (data[i] & 0xC0) == 0x80 ? run + 1 : 0;
  return run > STRAY_BYTES_MAX;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Trial trial;
  if (!connections[0])
    connect_all();
  if (size < HEADER_SIZE || has_long_stray_run(data, size))
    return 0;
  const unsigned flags = data[0] | (unsigned)data[1] << 8;
  const uint8_t *at = data + HEADER_SIZE;
  Case *search = &trial.search;
  *search = (Case){.text = take_line(&at, data + size),
                   .pattern = bytes_of("", 0),
                   .k = data[2] < 0xF0 ? data[2] % 4 : data[2] % 16};
  case_set_flags(search, flags);
  trial.count = 0;
  while (at < data + size && trial.count + PADDING < PATTERNS_MAX)
    trial_add(&trial, take_line(&at, data + size),
              search->blobs != ((flags & FLAG_MIXED) && trial.count % 3 == 0));
  for (size_t i = 0; (flags & FLAG_PADDED) && i < PADDING; i++)
    trial_add(&trial, bytes_of(&"the quick brown fox jumps over a lazy dog"[i], 12), search->blobs);
  require(trial_run(&trial, connections), "the right rows");
  return 0;
}
