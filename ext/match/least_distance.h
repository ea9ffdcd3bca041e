// How near the nearest match of a text is.
#ifndef ZFUNC_LEAST_DISTANCE_H
#define ZFUNC_LEAST_DISTANCE_H

#include "match/matcher.h"

// False if there is no match. Starts the matcher itself.
PRIVATE bool matcher_least_distance(Matcher *matcher, Host *host, Pattern *pattern, Text text,
                                    size_t *distance);

#endif
