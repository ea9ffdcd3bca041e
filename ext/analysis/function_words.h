// The words that frame a question without saying what it is about: what, how, does, please.
//
// Texts seldom have them, so by their IDF alone they would count as much as its subject.
#ifndef ZFUNC_FUNCTION_WORDS_H
#define ZFUNC_FUNCTION_WORDS_H

#include "analysis/token.h"

// For a folded word.
PRIVATE bool frames_question(Text word);

#endif
