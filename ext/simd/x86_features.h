// Asks an x86-64 processor, and the system that must save its registers, what may be used.
// Unlike __builtin_cpu_supports, this writes no global, so connections can load in parallel.
#ifndef ZFUNC_X86_FEATURES_H
#define ZFUNC_X86_FEATURES_H

#include "base/compiler.h"

#include <cpuid.h>

typedef enum { X86_BASELINE, X86_AVX2, X86_AVX512, X86_AVX512_VBMI2 } X86Level;

static inline bool has_all(unsigned bits, unsigned wanted) {
  return (bits & wanted) == wanted;
}

static inline X86Level x86_level(void) {
  enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT))
    return X86_BASELINE;
  unsigned saved = 0;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!has_all(saved, SAVES_YMM) || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
      !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2))
    return X86_BASELINE;
  if (!has_all(saved, SAVES_ZMM) || !has_all(ebx, bit_AVX512F | bit_AVX512BW))
    return X86_AVX2;
  return has_all(ecx, bit_AVX512VBMI | bit_AVX512VBMI2) ? X86_AVX512_VBMI2 : X86_AVX512;
}

#endif
