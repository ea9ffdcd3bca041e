// The module's entry point, and its stand-in for the environment, which a page does not have.
#include "simd/kernel.h"
#include "zfunc.h"

#include <stdlib.h>

// Gives zfunc to each connection opened from now on, with the kernel of that name or, for NULL, the
// fastest. Returns SQLITE_NOTFOUND if there is no such kernel.
__attribute__((visibility("default"))) int zfunc_start(const char *kernel_name);

static const Kernel *chosen;

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved names
char *getenv(const char *name) {
  return strcmp(name, "ZFUNC_KERNEL") == 0 ? (char *)chosen->name : NULL;
}

int zfunc_start(const char *kernel_name) {
  // Checked here, as an automatic extension that fails would keep every database from opening.
  const Kernel *kernel = kernel_choose(kernel_name);
  if (!kernel)
    return SQLITE_NOTFOUND;
  chosen = kernel;
  return sqlite3_auto_extension((void (*)(void))sqlite3_zfunc_init);
}
