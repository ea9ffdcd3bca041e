// Tells a joint's role from the digits on either side of it.
#include "search/numbers.h"

#include "search/word_rules.h"

enum { GROUP_MAX = 5 }; // longer groups of digits all count the same

// The digits beside a joint, and the sign by which the number goes on beyond them, if it does.
typedef struct {
  size_t digits;
  Symbol farthest;
  Symbol beyond;
} DigitGroup;

// The next character away from the joint, or 0 at the text's end.
static Symbol step_away(Text text, size_t *at, bool forward) {
  Symbol character = 0;
  if (forward && *at < text.size)
    *at += read_character(text, *at, true, &character);
  else if (!forward && *at > 0)
    character = read_backward(text, at, true);
  return usual_form(character);
}

static DigitGroup group_beside(Text text, size_t at, bool forward) {
  DigitGroup group = {0, 0, step_away(text, &at, forward)};
  for (; is_digit(group.beyond) && group.digits < GROUP_MAX; group.digits++) {
    group.farthest = group.beyond;
    group.beyond = step_away(text, &at, forward);
  }
  if (!is_digit(step_away(text, &at, forward)))
    group.beyond = 0;
  return group;
}

Joint joint_at(Text text, Range gap) {
  size_t after_sign = gap.from;
  const Symbol sign = gap.from < gap.to ? step_away(text, &after_sign, true) : 0;
  if (!sign || after_sign != gap.to)
    return JOINT_GROUP;
  const Joint written = sign == '.' ? JOINT_DOT : sign == ',' ? JOINT_COMMA : 0;
  const DigitGroup before = group_beside(text, gap.from, false);
  const DigitGroup after = group_beside(text, gap.to, true);
  const bool may_group_thousands = written || sign == ' ' || sign == '\'' || sign == '_';
  const bool after_other_sign = written && before.beyond == (sign == '.' ? ',' : '.');
  const bool leading_zero = before.farthest == '0' && before.beyond != sign;
  // India groups by two before the last three: 1,00,000.
  const bool full_group =
      after.digits == 3 || (after.digits == 2 && sign == ',' && after.beyond == sign);
  if (may_group_thousands && full_group && before.digits <= 3 && !leading_zero && !after_other_sign)
    return JOINT_THOUSANDS | written;
  const bool repeated = before.beyond == sign || after.beyond == sign;
  const bool dotted_telephone = sign == '.' && before.digits == 3 && after.digits == 4;
  return (written && !repeated && !dotted_telephone ? JOINT_DECIMAL : JOINT_GROUP) | written;
}

bool number_goes_on(Text text, size_t edge, bool forward) {
  size_t beyond = edge;
  const Symbol sign = step_away(text, &beyond, forward);
  const Range gap = {smaller(edge, beyond), larger(edge, beyond)};
  return (sign == '.' || sign == ',') && is_digit(step_away(text, &beyond, forward)) &&
         (joint_at(text, gap) & JOINT_ROLE) != JOINT_GROUP;
}

void number_compare(Number *number, Joint typed, Joint written) {
  const unsigned roles = 1U << (typed & JOINT_ROLE) | 1U << (written & JOINT_ROLE);
  number->signs[0] |= typed;
  number->signs[1] |= written;
  // The same sign agrees in any role, as 1,0 may be on its way to 1,000.
  if ((typed & JOINT_ROLE) == (written & JOINT_ROLE) ||
      (typed & written & (JOINT_DOT | JOINT_COMMA)))
    return;
  number->differs |= (roles & 1U << JOINT_DECIMAL) != 0;
  number->uneven |= (roles & 1U << JOINT_NONE) != 0;
  number->regrouped |= roles == (1U << JOINT_NONE | 1U << JOINT_GROUP);
}
