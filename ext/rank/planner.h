// Makes a plan from an index: decides how far to look for each clause, and looks.
#ifndef ZFUNC_PLANNER_H
#define ZFUNC_PLANNER_H

#include "rank/plan.h"

// A short word in so many rows is no part of compounds, but a word like and or with.
enum { SHORT_WORD_LETTERS = 4, COMMON_WORD_ROWS = 1000 };

PRIVATE void plan_from_index(Host *host, Plan *plan, const Stack *stack, RowSource *source);

#endif
