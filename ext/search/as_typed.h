// Whether a find also has the accents and the punctuation that were typed.
#ifndef ZFUNC_AS_TYPED_H
#define ZFUNC_AS_TYPED_H

#include "search/find.h"

// Widens a find over the punctuation that was typed round its terms. True if it is then one term
// just as typed, but for letter case and variants.
PRIVATE bool widen_as_typed(const Scene *scene, Find *find);

#endif
