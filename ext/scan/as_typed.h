// Whether a find also has the accents and the punctuation that were typed.
#ifndef ZFUNC_AS_TYPED_H
#define ZFUNC_AS_TYPED_H

#include "scan/verifier.h"

// Whether two texts are the same but for letter case and variants.
PRIVATE bool read_alike(Host *host, Text a, Text b);

// Widens a find over the punctuation that was typed round its terms. True if it then has the
// accents and the punctuation that were typed, and no others.
PRIVATE bool widen_as_typed(const Verifier *verifier, Find *find);

#endif
