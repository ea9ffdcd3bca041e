// What WASI's headers leave out, and wasi_db.c supplies.
#ifndef ZFUNC_TESTS_WASI_DB_H
#define ZFUNC_TESTS_WASI_DB_H

int mkstemp(char *name); // NOLINT: libc has it too, on other systems

#endif
