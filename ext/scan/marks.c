// Leaves out the finds that better ones hide, and picks the stretch for a snippet.
#include "scan/marks.h"

#include "highlight/snippet.h"
#include "scan/as_typed.h"
#include "scan/score.h"
#include "text/position.h"

static void rewind_finds(void *source) {
  const ShownFinds *finds = source;
  const size_t terms = finds->scanner->verifier.query->count;
  scanner_start(finds->scanner, finds->text, 0, 0, terms);
  scanner_skip_to(finds->scanner, finds->from);
  for (size_t term = 0; term < terms; term++) {
    if (finds->has_good_find[term])
      scanner_forget_typos(finds->scanner, term);
  }
}

static bool next_shown(const ShownFinds *finds, Find *find) {
  const Verifier *verifier = &finds->scanner->verifier;
  do {
    if (!verifier->query->count || !scanner_next(finds->scanner, find))
      return false;
  } while (find->kind == FIND_PIECE ||
           (!is_good_find(find->kind) && finds->has_good_find[find->first_term]));
  if (find->kind == FIND_MISSPELT_START) // part of a misspelling would look like an accident
    find->bytes.to = find->word_end;
  widen_as_typed(verifier, find);
  return true;
}

static bool next_find_mark(void *source, Range *mark) {
  Find find;
  if (!next_shown(source, &find))
    return false;
  *mark = find.bytes;
  return true;
}

MarkupJob markup_of_finds(ShownFinds *finds, Scanner *scanner, Text text, Options options) {
  *finds = (ShownFinds){.scanner = scanner, .text = text};
  scanner_new_row(scanner);
  rewind_finds(finds);
  size_t lacking = scanner->verifier.query->count;
  for (size_t term = 0; term < lacking; term++)
    scanner_forget_typos(scanner, term);
  for (Find find; lacking && scanner_next(scanner, &find);) {
    for (size_t term = find.first_term; term <= find.last_term && is_good_find(find.kind); term++) {
      lacking -= !finds->has_good_find[term];
      finds->has_good_find[term] = true;
    }
  }
  return (MarkupJob){.text = text,
                     .options = options & OPTION_HTML,
                     .shown = {0, text.size},
                     .marks = {finds, rewind_finds, next_find_mark}};
}

// A find, or several together.
typedef struct {
  Range bytes;
  Range positions;
  size_t terms;
  double quality;
} Sighting;

// The latest finds of all terms that fit into `size` characters with one that has just been made.
static Sighting gather_sightings(const Sighting *latest, size_t count, Sighting newest,
                                 uint64_t size) {
  Sighting all = {newest.bytes, newest.positions, 0, 0};
  for (const Sighting *other = latest; other < latest + count; other++) {
    const size_t from = smaller(other->positions.from, all.positions.from);
    const size_t to = larger(other->positions.to, all.positions.to);
    const bool adds_nothing = from == all.positions.from && to == all.positions.to;
    if (other->terms && (adds_nothing || to - from <= size)) {
      all = (Sighting){
          {smaller(other->bytes.from, all.bytes.from), larger(other->bytes.to, all.bytes.to)},
          {from, to},
          all.terms + 1,
          all.quality + other->quality};
    }
  }
  return all;
}

static bool shows_more(Sighting a, Sighting b) {
  if (a.terms != b.terms)
    return a.terms > b.terms;
  if (a.quality > b.quality || a.quality < b.quality)
    return a.quality > b.quality;
  return a.terms > 1 && a.positions.to - a.positions.from < b.positions.to - b.positions.from;
}

// An odometer may only be read at rising offsets, and a find that was widened can start earlier.
static size_t position_near(const Verifier *verifier, Odometer *odometer, size_t offset) {
  if (offset >= odometer->offset)
    return (size_t)odometer_read(verifier->host, odometer, verifier->text, 0, offset);
  return odometer->passed + 2 -
         count_positions(verifier->host, text_between(verifier->text, offset, odometer->offset + 1),
                         0);
}

void show_most_terms(MarkupJob *job, uint64_t size) {
  ShownFinds *finds = job->marks.source;
  const Verifier *verifier = &finds->scanner->verifier;
  Sighting latest[TERMS_MAX];
  memset(latest, 0, verifier->query->count * sizeof *latest);
  Sighting best = {.terms = 0};
  Odometer odometer = {0};
  size_t typed = 0; // characters, with a space between terms
  for (size_t term = 0; term < verifier->query->count; term++)
    typed += (term > 0) + count_positions(verifier->host, verifier->query->terms[term].typed, 0);
  rewind_finds(finds);
  for (Find find; next_shown(finds, &find);) {
    const size_t from = position_near(verifier, &odometer, find.bytes.from);
    const size_t to = position_near(verifier, &odometer, find.bytes.to - 1) + 1;
    const Sighting newest = {find.bytes, {from, to}, 1, find_quality(&find)};
    for (size_t term = find.first_term; term <= find.last_term; term++)
      latest[term] = newest;
    const Sighting all = gather_sightings(latest, verifier->query->count, newest, size);
    best = shows_more(all, best) ? all : best;
    // Whole words that stand as close as they were typed are as good as it gets.
    if (best.quality >= (double)verifier->query->count &&
        best.positions.to - best.positions.from <= typed)
      break;
  }
  job->shown = snippet_of_size(verifier->host, job->text, best.bytes, size);
  // Only a find that reaches into the snippet matters now. It may have more punctuation than was
  // typed, and up to four bytes a character.
  const size_t reach = 16 * typed + 256;
  finds->from = character_start(job->text, job->shown.from - smaller(job->shown.from, reach), true);
}
