// Bytes that agree are characters that agree, up to the last boundary that both sides share.
#include "z/zarray.h"

#include "text/position.h"
#include "text/utf8.h"

enum { MILESTONE_STEP = 256 };

// Milestone i is the position of the pattern's byte i * MILESTONE_STEP.
static void place_milestones(ZArray *array) {
  const size_t reachable = smaller(array->pattern.size, array->text.size);
  const size_t count = (reachable + MILESTONE_STEP - 1) / MILESTONE_STEP;
  if (!buffer_reserve(array->host, &array->milestones, count * sizeof(uint32_t)))
    return;
  uint32_t *milestones = array->milestones.data;
  Odometer odometer = {0};
  for (size_t i = 0; i < count && host_spend(array->host, 8); i++) {
    milestones[i] = (uint32_t)odometer_read(array->host, &odometer, array->pattern, array->options,
                                            (uint64_t)i * MILESTONE_STEP);
  }
}

static size_t prefix_positions(const ZArray *array, size_t size) {
  if (!size)
    return 0;
  const uint32_t *milestones = array->milestones.data;
  const size_t milestone = (size - 1) / MILESTONE_STEP;
  const size_t offset = milestone * MILESTONE_STEP;
  const Text rest = {array->pattern.bytes + offset, size - offset};
  return milestones[milestone] + count_positions(array->host, rest, array->options) - 1;
}

void zarray_start(ZArray *array, Host *host, Text text, const Text *pattern, Options options) {
  zpattern_free(&array->prefixes);
  *array = (ZArray){.host = host,
                    .text = text,
                    .pattern = pattern ? *pattern : text,
                    .options = options,
                    .against_itself = !pattern,
                    .milestones = array->milestones};
  array->prefixes = zpattern_of_bytes(array->pattern.bytes, array->pattern.size);
  zscan_start(&array->scan, &array->prefixes, text.bytes, text.size);
  place_milestones(array);
}

bool zarray_next(ZArray *array) {
  const Text text = array->text;
  const bool utf8 = reads_utf8(array->options);
  const size_t at = array->next;
  if (at == text.size || array->host->status != STATUS_OK)
    return false;
  size_t agreed = at == 0 && array->against_itself ? 0 : zscan_at(array->host, &array->scan, at);
  while (agreed &&
         !(is_boundary(text, at + agreed, utf8) && is_boundary(array->pattern, agreed, utf8)))
    agreed--;
  array->z = prefix_positions(array, agreed);
  array->pos++;
  do
    array->next++;
  while (utf8 && array->next < text.size && is_continuation(text.bytes[array->next]) &&
         host_spend(array->host, 1));
  return array->host->status == STATUS_OK;
}

void zarray_free(ZArray *array) {
  zpattern_free(&array->prefixes);
  host_free(array->milestones.data);
}

size_t text_period(Host *host, Text text, Options options) {
  const bool utf8 = reads_utf8(options);
  ZPattern prefixes = zpattern_of_bytes(text.bytes, text.size);
  ZScan scan;
  zscan_start(&scan, &prefixes, text.bytes, text.size);
  size_t shift = smaller(1, text.size);
  for (; shift < text.size && host_spend(host, 1); shift++) {
    const size_t rest = text.size - shift;
    if (text.bytes[shift] == text.bytes[0] && zscan_at(host, &scan, shift) == rest &&
        is_boundary(text, shift, utf8) && is_boundary(text, rest, utf8))
      break;
  }
  zpattern_free(&prefixes);
  return count_positions(host, (Text){text.bytes, shift}, options);
}
