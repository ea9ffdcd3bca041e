#include "support/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { FAILURES_SHOWN = 20, SECONDS_OF_SILENCE = 10 };

static unsigned long passes;
static unsigned long failures;

bool check(bool passed, const char *format, ...) {
  passes += passed;
  if (!passed && ++failures <= FAILURES_SHOWN) {
    va_list arguments;
    va_start(arguments, format);
    printf("FAILED: ");
    vprintf(format, arguments);
    printf("\n");
    va_end(arguments);
  }
  return passed;
}

int check_summary(const char *suite) {
  printf("%s: %lu passed, %lu failed\n", suite, passes, failures);
  return failures > 0 || passes == 0;
}

// tests/tally.py knows these lines by their dots, and passes them on at once.
void show_progress(const char *format, ...) {
  static time_t last_shown;
  const time_t now = time(NULL);
  if (!last_shown)
    last_shown = now;
  if (now - last_shown < SECONDS_OF_SILENCE)
    return;
  last_shown = now;
  va_list arguments;
  va_start(arguments, format);
  printf("... ");
  vprintf(format, arguments);
  printf("\n");
  va_end(arguments);
  fflush(stdout);
}

void give_up(const char *lacking) {
  printf("cannot go on without: %s\n", lacking);
  fflush(stdout);
  abort();
}

void *allocate(size_t count, size_t size) {
  void *block = calloc(count + 1, size);
  require(block != NULL, "memory");
  return block;
}

unsigned long setting(const char *name, unsigned long fallback) {
  const char *value = getenv(name);
  return value ? strtoul(value, NULL, 10) : fallback;
}
