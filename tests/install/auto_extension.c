// The sqlite3 shell's SQLITE_SHELL_INIT_PROC: gives each of its connections zfunc.
#include <zfunc.h>

void register_zfunc(void) {
  sqlite3_auto_extension((void (*)(void))sqlite3_zfunc_init);
}
