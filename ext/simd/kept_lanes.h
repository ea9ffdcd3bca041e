// For byte shuffles that pack eight lanes: byte j of KEPT_LANES[mask] is the index of the mask's
// j-th set bit.
#ifndef ZFUNC_KEPT_LANES_H
#define ZFUNC_KEPT_LANES_H

#include "base/compiler.h"

// Each macro doubles the table: without its lane, then with it after all the lower lanes.
#define KEPT_1(higher) (higher), (higher) << 8
#define KEPT_2(higher) KEPT_1(higher), KEPT_1((higher) << 8 | 1)
#define KEPT_3(higher) KEPT_2(higher), KEPT_2((higher) << 8 | 2)
#define KEPT_4(higher) KEPT_3(higher), KEPT_3((higher) << 8 | 3)
#define KEPT_5(higher) KEPT_4(higher), KEPT_4((higher) << 8 | 4)
#define KEPT_6(higher) KEPT_5(higher), KEPT_5((higher) << 8 | 5)
#define KEPT_7(higher) KEPT_6(higher), KEPT_6((higher) << 8 | 6)

static const uint64_t KEPT_LANES[256] = {KEPT_7((uint64_t)0), KEPT_7((uint64_t)7)};

#endif
