#include "support/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { FAILURES_SHOWN = 20 };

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
