// Compares the WebAssembly module's sqlite3_mprintf, built natively as our_mprintf, with SQLite's.
#include "support/check.h"

#include <limits.h>
#include <sqlite3.h>
#include <string.h>

char *our_mprintf(const char *format, ...);

static void expect_same(char *ours, char *theirs) {
  check(strcmp(ours, theirs) == 0, "\"%s\", not \"%s\"", ours, theirs);
  sqlite3_free(ours);
  sqlite3_free(theirs);
}

#define COMPARE(...) expect_same(our_mprintf(__VA_ARGS__), sqlite3_mprintf(__VA_ARGS__))

int main(void) {
  const char *const texts[] = {"", "plain", "it's ''", "100% \xC3\xA9 \xFF", NULL};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
    COMPARE("%s|%q|%Q|", texts[i], texts[i], texts[i]);
  for (int most = 0; most < 9; most++)
    COMPARE("%.*s|%.*Q|%.3s", most, texts[1], most, texts[2], texts[1]);
  const int numbers[] = {0, 7, -7, 10, 255, 0x10FFFF, INT_MAX, INT_MIN};
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
    const int n = numbers[i];
    COMPARE("%d %u %x %02X %04X %5d %05d %ld %lu", n, n, n, n, n, n, n, (long)n, (long)n);
    COMPARE("%d %lld %llu %s", n, n * 0x100000000LL, n * 0x100000000LL, "end");
  }
  COMPARE("%lld %c %%", LLONG_MAX, 'c');
  COMPARE("before %y after");
  return check_summary("mprintf");
}
