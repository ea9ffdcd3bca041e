// Which scan a needle gets, and that scan's tables. It follows from the needle, from k, and from
// the part of the needle that is selected, and has no memory of its own.
#ifndef ZFUNC_STRATEGY_H
#define ZFUNC_STRATEGY_H

#include "prefilter/needle.h"

// The part of a needle that a scan compares. A wider one costs more for each byte of text, and
// raises fewer false alarms.
typedef struct {
  size_t extra_width;       // positions beyond the fewest that make sense for k
  size_t shift;             // where the automaton's word begins
  bool ordered;             // the probes follow `order`, and not the needle's own
  uint32_t order[HEAD_MAX]; // offsets, the most telling first
} Selection;

typedef enum {
  METHOD_NONE,      // k is too large for any start to fail
  METHOD_PROBES,    // substitutions, or none
  METHOD_AUTOMATON, // a few edits
  METHOD_TABLE,     // many edits
} Method;

typedef struct {
  Method method;
  Method in_place; // `method`, if ASCII can be scanned where it lies
  bool conclusive; // the starts that pass are exactly those within k
  size_t k;
  size_t lookahead; // the most symbols that it reads from a start on
  // The selection, as far as the needle has room for it.
  size_t width;
  size_t extra_width;
  size_t shift;
  Probes probes;
  Automaton automaton;
} Strategy;

// `k` is the needle's, or less for the text in hand.
PRIVATE void strategy_choose(Strategy *strategy, const Kernel *kernel, const Needle *needle,
                             const Selection *selection, size_t k);

#endif
