// Folding drops what stands between digits, but 2.5 is not 25. So the joints are compared too.
#ifndef ZFUNC_NUMBERS_H
#define ZFUNC_NUMBERS_H

#include "base/text.h"

// What stands between two digits: a role, and perhaps the sign that it was written with.
typedef uint8_t Joint;

enum {
  JOINT_NONE,
  JOINT_DECIMAL,   // 2.5
  JOINT_THOUSANDS, // 1,000
  JOINT_GROUP,     // 010-9999, 2 5, 10.0.0.1
  JOINT_ROLE = 3,
  JOINT_DOT = 4,
  JOINT_COMMA = 8,
  JOINT_AFTER_ZERO = 16, // the decimal point of 0.5, but not of 10.5
  JOINT_OWN_NUMBER = 32, // 1½, 10²
  JOINT_DATE = 64,       // 1/12/2024
};

// For the dropped characters between two digits. The range is reversed if the two came
// from one character, as in ½.
PRIVATE Joint joint_at(Text text, Range gap);

// Whether a decimal point or a thousands sign ties the digit before or after an edge to more.
// The point of .5 does too.
PRIVATE bool number_goes_on(Text text, size_t edge, bool forward);

// The digits that a query and a text share, and how their joints compare. Starts zeroed.
typedef struct {
  size_t digits;
  bool differs;
  bool uneven;    // one has a joint where the other has none
  bool regrouped; // and not just between thousands
  unsigned dates; // a bit for each way in which a date's joint has met the other side
  Joint signs[2]; // those that each has used
} Number;

PRIVATE void number_compare(Number *number, Joint typed, Joint written);

// People group so many digits as they please. But dots on both sides mean an address or a version.
static inline bool is_telephone_number(Number number) {
  return number.digits >= 6 && !(number.signs[0] & number.signs[1] & JOINT_DOT);
}

static inline bool number_keeps_value(Number number) {
  return !number.differs && (!number.regrouped || is_telephone_number(number));
}

#endif
