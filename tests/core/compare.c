#include "core/compare.h"

#include "highlight/match_marks.h"
#include "highlight/writers.h"
#include "match/count.h"
#include "match/first.h"
#include "match/least_distance.h"
#include "match/whole.h"
#include "oracle/oracle.h"
#include "support/guarded.h"
#include "z/zarray.h"

#include <stdio.h>

// The core's host, without SQLite.
void *host_realloc(void *block, uint64_t size) {
  return realloc(block, (size_t)size);
}

void host_free(void *block) {
  free(block);
}

bool host_interrupted(void *connection) {
  return connection != NULL;
}

static const char *const KERNELS[] = {"portable", "avx2",    "avx512",
                                      "neon",     "simd128", "avx512 without VBMI2"};
_Static_assert(COUNT_OF(KERNELS) == KERNEL_COUNT, "a name for each");

// Choosing asks the processor, which is slow in a virtual machine.
const Kernel *kernel_at(size_t index) {
  static const Kernel *chosen[COUNT_OF(KERNELS)];
  if (!chosen[0]) {
    for (size_t i = 0; i < COUNT_OF(KERNELS); i++)
      chosen[i] = kernel_choose(KERNELS[i]);
#ifdef ZFUNC_X86_64
    chosen[COUNT_OF(KERNELS) - 1] = avx512_kernel_without_vbmi2();
#endif
  }
  return chosen[index];
}

void name_kernels(void) {
  for (size_t i = 0; i < COUNT_OF(KERNELS); i++)
    printf("%s%s%s", i ? ", " : "kernels: ", KERNELS[i], kernel_at(i) ? "" : " (skipped)");
  printf("\n");
}

typedef struct {
  Rows rows;
  Bytes folded, reversed, highlight, snippet;
  size_t edits; // SIZE_MAX if not asked
  size_t *z[2]; // against the pattern, and alone
  size_t positions;
  size_t period;
} Expected;

typedef struct {
  const Case *given;
  const Expected *expected;
  Host host;
  Text text;
  Text source;
  Options options;
  Pattern pattern;
  Matcher matcher;
} Trial;

static bool writes(Trial *trial, Writer *writer, const void *job, Bytes expected) {
  Text written = {NULL, 0};
  uint8_t small[OUTPUT_SMALL + 1];
  uint8_t *bytes = output_build(&trial->host, writer, job, 0, expected.size, small, &written.size);
  written.bytes = bytes;
  const bool same = bytes && texts_equal(written, (Text){expected.data, expected.size});
  if (bytes != small)
    free(bytes);
  return same;
}

static bool same_rows(Trial *trial) {
  const Rows rows = trial->expected->rows;
  Odometer starts = {0};
  Odometer ends = {0};
  Match match;
  for (const Row *row = rows.at; row < rows.at + rows.count; row++) {
    if (!matcher_next(&trial->matcher, &match) || match.start != row->start ||
        match.end != row->end || match.distance != row->distance ||
        odometer_read(&trial->host, &starts, trial->text, trial->options, match.start) !=
            row->pos ||
        odometer_read(&trial->host, &ends, trial->text, trial->options, match.end - 1) !=
            row->pos + row->len - 1)
      return false;
  }
  return !matcher_next(&trial->matcher, &match);
}

static bool same_count(Trial *trial) {
  return matcher_count(&trial->matcher, &trial->host, &trial->pattern, trial->text) ==
         trial->expected->rows.count;
}

static bool same_first(Trial *trial) {
  const Rows rows = trial->expected->rows;
  return matcher_first_position(&trial->matcher, &trial->host, &trial->pattern, trial->text) ==
         (rows.count ? rows.at[0].pos : 0);
}

static bool same_distance(Trial *trial) {
  const Rows rows = trial->expected->rows;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < rows.count; i++)
    least = smaller(least, rows.at[i].distance);
  size_t distance = SIZE_MAX;
  return matcher_least_distance(&trial->matcher, &trial->host, &trial->pattern, trial->text,
                                &distance) == (rows.count > 0) &&
         distance == least;
}

static bool same_markup(Trial *trial) {
  if (trial->given->cyclic)
    return true;
  MarkupJob job = markup_of_matches(&trial->matcher);
  job.open = text_of("[");
  job.close = text_of("]");
  const bool framed = show_best_match(&job, trial->given->context);
  if (framed != (trial->expected->rows.count > 0) ||
      (framed && !writes(trial, write_markup, &job, trial->expected->snippet)))
    return false;
  job.shown = (Range){0, trial->text.size};
  return writes(trial, write_markup, &job, trial->expected->highlight);
}

static bool same_copies(Trial *trial) {
  const TextJob job = {trial->text, trial->options};
  return writes(trial, write_folded, &job, trial->expected->folded) &&
         writes(trial, write_reverse_complement, &job, trial->expected->reversed);
}

static bool same_edits(Trial *trial) {
  const uint64_t k = trial->given->k;
  const size_t expected = trial->expected->edits;
  if (expected == SIZE_MAX)
    return true;
  const uint64_t distance =
      whole_distance(&trial->host, trial->source, trial->text, k, trial->options);
  return (expected <= k ? distance == expected : distance > k) &&
         whole_distance(&trial->host, trial->text, trial->source, expected, trial->options) ==
             expected;
}

static bool same_zarrays(Trial *trial) {
  ZArray array = {0};
  bool same = true;
  for (size_t alone = 0; alone < 2; alone++) {
    zarray_start(&array, &trial->host, trial->text, alone ? NULL : &trial->source, trial->options);
    for (size_t i = 0; same && i < trial->expected->positions; i++)
      same = zarray_next(&array) && array.pos == i + 1 && array.z == trial->expected->z[alone][i];
    same = same && !zarray_next(&array);
  }
  zarray_free(&array);
  return same && text_period(&trial->host, trial->text, trial->options) == trial->expected->period;
}

static Expected ask_oracle(const Case *search) {
  Expected expected = {.rows = oracle_matches(search),
                       .folded = oracle_fold(search),
                       .reversed = oracle_reverse_complement(search),
                       .edits = search->iupac || search->text.size > 2000 ? SIZE_MAX
                                                                          : oracle_edits(search),
                       .period = oracle_period(search)};
  if (!search->cyclic)
    expected.highlight = oracle_highlight(search, expected.rows);
  if (!search->cyclic && expected.rows.count)
    expected.snippet = oracle_snippet(search, expected.rows);
  for (size_t alone = 0; alone < 2; alone++) {
    expected.z[alone] = allocate(search->text.size, sizeof(size_t));
    expected.positions = oracle_zarray(search, alone, expected.z[alone]);
  }
  return expected;
}

static Options options_of(const Case *search) {
  Bytes words = case_options(search);
  Options options = 0;
  Text unknown;
  require(options_parse((Text){words.data, words.size}, &options, &unknown), "valid options");
  free(words.data);
  return options | (search->blobs ? OPTION_BYTES : 0);
}

// Interrupts an answer after so much work. It must report that, or be right; and it must leave the
// pattern and the search fit for the next row.
static bool survives_interrupt(Trial *trial, bool (*same)(Trial *), size_t work) {
  Host *host = &trial->host;
  host->connection = trial;
  host->work = WORK_BETWEEN_POLLS - work;
  matcher_start(&trial->matcher, host, &trial->pattern, trial->text);
  const bool survived = same(trial) || host->status == STATUS_INTERRUPTED;
  *host = (Host){.kernel = host->kernel};
  return survived;
}

// Puts the prefilter into a state that it would reach only after much text.
static void vary_tuning(Trial *trial, unsigned variation) {
  static const size_t EXTRA_WIDTHS[] = {0, 1, 2, 3, 4, 5, 6, HEAD_MAX};
  static const uint8_t SAMPLE[SAMPLE_SIZE];
  Host *host = &trial->host;
  Prefilter *prefilter = &trial->pattern.prefilter;
  Tuner *tuner = &prefilter->tuner;
  variation %= 32;
  tuner->selection.extra_width = EXTRA_WIDTHS[variation / 4];
  if (variation % 3 == 0)
    prefilter->fragments.paused = 0;
  if (variation % 6 == 0) // only after their sample do the fragments serve a short text
    fragments_next(host, &prefilter->fragments, &prefilter->needle, (Text){SAMPLE, SAMPLE_SIZE}, 0,
                   0);
  if (variation % 5 < 2) {
    const Block all_but_one = {.bytes = SAMPLE, .length = SAMPLE_SIZE - 1};
    prefilter_review(host, prefilter, &all_but_one, &(Hits){0});
    tuner->selection.shift = variation % 5 ? SIZE_MAX : variation % 7;
    tuner->interval = variation % 2 ? 1 : 4096;
  }
  prefilter_set_k(host, prefilter, trial->pattern.k);
}

// The name of the first answer that differs, or NULL. One pattern and one search serve them all,
// as they do from row to row.
static const char *first_difference(Trial *trial, unsigned variation) {
  static const struct {
    const char *name;
    bool (*same)(Trial *);
    bool needs_start; // the others meet the prefilter as the answer before has left it
  } ANSWERS[] = {{"zdistance", same_distance, false}, {"zcount", same_count, false},
                 {"zmatches", same_rows, true},       {"markup", same_markup, true},
                 {"zfind_near", same_first, false},   {"zfold or zrevcomp", same_copies, false},
                 {"zedits", same_edits, false},       {"zarray", same_zarrays, false}};
  const size_t interrupt_after = variation / 32;
  const char *different = NULL;
  pattern_compile(&trial->host, &trial->pattern, trial->source, trial->given->k, trial->options);
  vary_tuning(trial, variation);
  for (size_t i = 0; i < COUNT_OF(ANSWERS) && !different; i++) {
    const bool survived =
        !interrupt_after || survives_interrupt(trial, ANSWERS[i].same, interrupt_after);
    if (ANSWERS[i].needs_start)
      matcher_start_listing(&trial->matcher, &trial->host, &trial->pattern, trial->text);
    if (!survived || !ANSWERS[i].same(trial) || trial->host.status != STATUS_OK)
      different = ANSWERS[i].name;
  }
  matcher_free(&trial->matcher);
  pattern_free(&trial->pattern);
  return different;
}

bool agrees_with_oracle(const Case *search, unsigned variation) {
  const Expected expected = ask_oracle(search);
  const Text text = {guarded_copy(0, search->text, variation % 4 > 0), search->text.size};
  const Text source = {guarded_copy(1, search->pattern, variation % 4 > 0), search->pattern.size};
  const char *different = NULL;
  for (size_t i = 0; i < COUNT_OF(KERNELS) && !different; i++) {
    if (!kernel_at(i))
      continue;
    Trial trial = {.given = search,
                   .expected = &expected,
                   .host = {.kernel = kernel_at(i)},
                   .text = text,
                   .source = source,
                   .options = options_of(search)};
    different = first_difference(&trial, variation);
    if (different) {
      printf("%s differs on %s, in variation %u of ", different, KERNELS[i], variation);
      case_print(search);
    }
  }
  free(expected.rows.at);
  free(expected.folded.data);
  free(expected.reversed.data);
  free(expected.highlight.data);
  free(expected.snippet.data);
  free(expected.z[0]);
  free(expected.z[1]);
  return !different;
}
