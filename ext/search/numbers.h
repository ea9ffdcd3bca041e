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

  // So many digits are a telephone number or the like, which people group as they please.
  TELEPHONE_DIGITS = 6,
};

// For the dropped characters between two digits. The range is reversed or empty if the two came
// from one character, as in ½.
PRIVATE Joint joint_at(Text text, Range gap);

typedef enum { JOINTS_AGREE, JOINTS_AGREE_IN_TELEPHONE_NUMBER, JOINTS_DIFFER } Agreement;

PRIVATE Agreement joints_agree(Joint a, Joint b);

#endif
