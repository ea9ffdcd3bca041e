// Tells a joint's role from the digits on either side of it.
#include "analysis/numbers.h"

#include "analysis/word_rules.h"

enum { GROUP_MAX = 5 }; // longer groups of digits all count the same

// The digits beside a joint, and the sign by which the number goes on beyond them, if it does.
typedef struct {
  size_t digits;
  unsigned value;
  Symbol farthest;
  Symbol beyond;
  size_t edge; // the offset where the digits end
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
  DigitGroup group = {.edge = at};
  group.beyond = step_away(text, &at, forward);
  for (unsigned power = 1; is_digit(group.beyond) && group.digits < GROUP_MAX;
       group.digits++, power *= 10) {
    const unsigned digit = group.beyond - '0';
    group.value = forward ? 10 * group.value + digit : group.value + power * digit;
    group.farthest = group.beyond;
    group.edge = at;
    const bool ends = at < text.size && starts_own_number(text, at);
    group.beyond = ends ? 0 : step_away(text, &at, forward);
  }
  if (!is_digit(step_away(text, &at, forward)))
    group.beyond = 0;
  return group;
}

// The group after the next, if the same signs stand before it. Otherwise it has no digits.
static DigitGroup group_beyond(Text text, DigitGroup near, Text signs, bool forward) {
  if (signs.size > (forward ? text.size - near.edge : near.edge))
    return (DigitGroup){0};
  const size_t from = forward ? near.edge : near.edge - signs.size;
  if (!texts_equal(text_between(text, from, from + signs.size), signs))
    return (DigitGroup){0};
  return group_beside(text, forward ? from + signs.size : from, forward);
}

static bool is_day_or_month(DigitGroup group) {
  return group.digits <= 2 && group.value >= 1 && group.value <= 31;
}

// Three pairs with spaces are sooner a telephone number.
static bool is_year(DigitGroup group, Text signs) {
  return group.digits == 4 ? group.value >= 1000 && group.value < 3000
                           : group.digits == 2 && signs.bytes[0] != ' ';
}

// Whether the joint is one of just two alike, in a day, a month and a year in any usual order.
static bool is_in_date(Text text, Text signs, DigitGroup before, DigitGroup after) {
  if (before.digits > 2 && after.digits > 2)
    return false;
  const DigitGroup earlier = group_beyond(text, before, signs, false);
  const DigitGroup later = group_beyond(text, after, signs, true);
  if (!earlier.digits == !later.digits ||
      group_beyond(text, later.digits ? later : earlier, signs, later.digits > 0).digits)
    return false;
  const DigitGroup first = later.digits ? before : earlier;
  const DigitGroup last = later.digits ? later : after;
  return is_day_or_month(later.digits ? after : before) &&
         ((is_year(first, signs) && is_day_or_month(last)) ||
          (is_day_or_month(first) && is_year(last, signs)));
}

static Joint joint_of_sign(Symbol sign, DigitGroup before, DigitGroup after) {
  const Joint written = sign == '.' ? JOINT_DOT : sign == ',' ? JOINT_COMMA : 0;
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
  if (!written || repeated || dotted_telephone)
    return JOINT_GROUP | written;
  return JOINT_DECIMAL | written | (before.digits == 1 && leading_zero ? JOINT_AFTER_ZERO : 0);
}

Joint joint_at(Text text, Range gap) {
  if (gap.from > gap.to)
    return JOINT_GROUP;
  if (gap.from == gap.to || starts_own_number(text, gap.to))
    return JOINT_GROUP | JOINT_OWN_NUMBER;
  size_t after_sign = gap.from;
  const Symbol sign = step_away(text, &after_sign, true);
  const DigitGroup before = group_beside(text, gap.from, false);
  const DigitGroup after = group_beside(text, gap.to, true);
  const Joint joint = after_sign == gap.to ? joint_of_sign(sign, before, after) : JOINT_GROUP;
  const Text signs = text_between(text, gap.from, gap.to);
  return is_in_date(text, signs, before, after) ? joint | JOINT_DATE : joint;
}

bool number_goes_on(Text text, size_t edge, bool forward) {
  if (!forward && has_leading_point(text, edge))
    return true;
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
  const Joint either = typed | written;
  number->differs |= (either & JOINT_OWN_NUMBER) && roles != 1U << JOINT_GROUP;
  // A date keeps its groups, unless one side has left out all its signs.
  if (either & JOINT_DATE)
    number->dates |= !typed ? 1 : !written ? 2 : 4;
  number->differs |= count_bits(number->dates) > 1;
  // The same sign agrees in any role, as 1,0 may be on its way to 1,000.
  if ((typed & JOINT_ROLE) == (written & JOINT_ROLE) ||
      (typed & written & (JOINT_DOT | JOINT_COMMA)))
    return;
  number->differs |= (roles & 1U << JOINT_DECIMAL) != 0;
  number->uneven |= (roles & 1U << JOINT_NONE) != 0;
  number->regrouped |= roles == (1U << JOINT_NONE | 1U << JOINT_GROUP);
}
