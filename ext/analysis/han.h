// Traditional Chinese characters are indexed as their simplified forms, so each finds the other.
#ifndef ZFUNC_HAN_H
#define ZFUNC_HAN_H

#include "text/traits.h"

// The symbol itself, unless it is a traditional character.
PRIVATE Symbol simplified_han(Symbol symbol);

#endif
