// Linked into the sqlite3 shell, gives each of its connections zfunc. A forced kernel that cannot
// run here makes opening fail, with the same message as loading does.
#include <zfunc.h>

__attribute__((constructor)) static void register_zfunc(void) {
  sqlite3_auto_extension((void (*)(void))sqlite3_zfunc_init);
}
