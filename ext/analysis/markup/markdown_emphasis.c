// CommonMark's rules for emphasis. Only which bytes are markers matters here, not what they mean.
#include "analysis/markup/markdown_emphasis.h"

#include "analysis/markup/syntax.h"
#include "text/traits.h"

enum { MARKER_STAR, MARKER_UNDERSCORE, MARKER_TILDE, MARKER_COUNT };

// A run can open if what follows it is at least as late in this list as what comes before it, and
// can close if it is at most as late. Between two spaces it does neither.
typedef enum { FLANK_SPACE, FLANK_PUNCTUATION, FLANK_WORD } Flank;

static Flank flank_of(Symbol symbol) {
  if (symbol <= ' ' || (traits_of(symbol) & TRAIT_WHITE_SPACE))
    return FLANK_SPACE;
  return is_separator(symbol) ? FLANK_PUNCTUATION : FLANK_WORD;
}

static bool runs_can_pair(const DelimiterRun *opener, const DelimiterRun *closer) {
  if (opener->marker != closer->marker)
    return false;
  if (opener->marker == MARKER_TILDE)
    return opener->size == closer->size;
  // The rule of three, which keeps the middle of *a**b*c from closing the first star.
  return !(opener->can_close || closer->can_open) ||
         opener->first_size_mod_3 + closer->first_size_mod_3 != 3;
}

// Pairs a closer with the openers in runs[floor..top), the nearest first. Gives the new top.
static size_t pair_closer(DelimiterRun *runs, size_t floor, size_t top, DelimiterRun *closer,
                          ByteRoles *roles) {
  for (size_t i = top; i > floor && closer->size > 0; i--) {
    DelimiterRun *opener = &runs[i - 1];
    if (!runs_can_pair(opener, closer))
      continue;
    const uint32_t size = (uint32_t)smaller(opener->size, closer->size);
    opener->size -= size;
    roles_assign(roles, opener->from + opener->size, opener->from + opener->size + size,
                 BYTE_DROPPED);
    roles_assign(roles, closer->from, closer->from + size, BYTE_DROPPED);
    closer->from += size;
    closer->size -= size;
    top = opener->size > 0 ? i : i - 1;
  }
  return top;
}

// Leaves, from `first` on, the runs that can still open.
static void pair_runs(DelimiterRuns *runs, ByteRoles *roles, size_t first) {
  // For each kind of closer, how many runs are known not to pair with it.
  size_t floors[MARKER_COUNT * 3 * 2] = {0};
  size_t top = first;
  for (size_t i = first; i < runs->count; i++) {
    DelimiterRun run = runs->at[i];
    if (run.can_close) {
      size_t *floor = &floors[(run.marker * 3 + run.first_size_mod_3) * 2 + run.can_open];
      top = pair_closer(runs->at, larger(*floor, first), top, &run, roles);
      for (size_t kind = 0; kind < COUNT_OF(floors); kind++)
        floors[kind] = smaller(floors[kind], top);
      *floor = run.size > 0 ? top : *floor;
    }
    if (run.can_open && run.size > 0)
      runs->at[top++] = run;
  }
  runs->count = top;
}

void close_emphasis(DelimiterRuns *runs, ByteRoles *roles, size_t from) {
  size_t first = runs->count;
  while (first > 0 && runs->at[first - 1].from >= from)
    first--;
  pair_runs(runs, roles, first);
  runs->count = first;
}

static void make_room_for_runs(DelimiterRuns *runs, ByteRoles *roles) {
  pair_runs(runs, roles, 0);
  const size_t kept = smaller(runs->count, OPEN_MARKERS_MAX / 2);
  memmove(runs->at, runs->at + runs->count - kept, kept * sizeof *runs->at);
  runs->count = kept;
}

size_t add_delimiter_run(Host *host, DelimiterRuns *runs, ByteRoles *roles, Text text, size_t at) {
  const uint8_t byte = text.bytes[at];
  const size_t end = after_run(text, at, byte);
  Symbol next = ' ';
  if (end < text.size)
    read_character(text, end, true, &next);
  size_t previous = at;
  const Flank before = at > 0 ? flank_of(read_backward(text, &previous, true)) : FLANK_SPACE;
  const Flank after = flank_of(next);
  const bool is_within_word = byte == '_' && before == FLANK_WORD && after == FLANK_WORD;
  if (is_within_word || (before == FLANK_SPACE && after == FLANK_SPACE) ||
      (byte == '~' && end - at > 2))
    return end;
  if (runs->count == OPEN_MARKERS_MAX)
    make_room_for_runs(runs, roles);
  const uint8_t other_marker = byte == '_' ? MARKER_UNDERSCORE : MARKER_TILDE;
  DelimiterRun *run = LIST_EXTEND(host, runs, 1);
  if (run)
    *run = (DelimiterRun){.from = (uint32_t)at,
                          .size = (uint32_t)(end - at),
                          .marker = byte == '*' ? MARKER_STAR : other_marker,
                          .first_size_mod_3 = (uint8_t)((end - at) % 3),
                          .can_open = after >= before,
                          .can_close = before >= after};
  return end;
}
