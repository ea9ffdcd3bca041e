// A reader that is one symbol ahead, so that it knows the cut that it stands at.
#ifndef ZFUNC_CUT_H
#define ZFUNC_CUT_H

#include "analysis/word_rules.h"
#include "text/words.h"

typedef struct {
  Reader reader;
  WordState word;
  bool at_end;
  bool inside_word;
  Symbol next;
  size_t last;       // the offset of the character before the cut
  size_t after_last; // and of its end
} Cut;

// Of the character after the cut.
static inline size_t cut_offset(const Cut *cut) {
  return (size_t)cut->reader.offset;
}

static ALWAYS_INLINE void cut_advance(Cut *cut) {
  Reader *reader = &cut->reader;
  cut->last = cut_offset(cut);
  cut->after_last = reader->next;
  cut->at_end = !reader_next(reader, &cut->next);
  if (is_digit(cut->next) && !cut->at_end && starts_own_number(reader->text, cut_offset(cut)))
    reader->gap |= GAP_BREAK;
  cut->inside_word = !cut->at_end && word_goes_on(&cut->word, reader->gap, cut->next);
}

static ALWAYS_INLINE void cut_start_at(Cut *cut, Host *host, Text text, Place place,
                                       WordState before) {
  reader_start(&cut->reader, host, text, TERM_FOLDING, place);
  cut->word = before;
  cut->next = 0;
  cut_advance(cut);
}

// For a look ahead.
static inline Cut cut_after(const Cut *cut) {
  Cut after = *cut;
  cut_advance(&after);
  return after;
}

static inline bool splits_letter(const Cut *cut) {
  return !cut->at_end && continues_letter(cut->next);
}

#endif
