// Chooses the kernel.
#include "simd/kernel.h"

const Kernel *kernel_choose(const char *name) {
  const Kernel *const fastest_first[] = {avx512_kernel(), avx2_kernel(), neon_kernel(),
                                         simd128_kernel(), portable_kernel()};
  for (size_t i = 0; i < COUNT_OF(fastest_first); i++) {
    const Kernel *kernel = fastest_first[i];
    if (kernel && (!name || strcmp(name, kernel->name) == 0))
      return kernel;
  }
  return NULL;
}
