// A passage is weighed once for each place at which one may end.
#include "rank/density.h"

static double distance_back(const Density *density, const Mention *mention) {
  return ((double)density->place - (double)mention->place) * mention->per_place;
}

// Also forgets what has fallen out of the passage.
static void weigh_passage(Density *density) {
  double sum = 0;
  size_t kept = 0;
  for (size_t i = 0; i < density->count; i++) {
    const Mention mention = density->recent[i];
    const double distance = distance_back(density, &mention);
    if (distance >= 1)
      continue;
    sum += mention.weight * in_passage(distance);
    density->position[mention.clause] = (uint32_t)kept;
    density->recent[kept++] = mention;
  }
  density->count = kept;
  density->most = sum > density->most ? sum : density->most;
}

void density_add(Density *density, const Occurrence *occurrence) {
  if (occurrence->column != density->column || occurrence->places.to > density->place) {
    weigh_passage(density);
    density->count = occurrence->column == density->column ? density->count : 0;
    density->column = occurrence->column;
    density->place = occurrence->places.to;
  }
  const Sense *sense = occurrence->sense;
  uint32_t *position = &density->position[sense->clause];
  if (*position < density->count && density->recent[*position].clause == sense->clause) {
    const Mention *earlier = &density->recent[*position];
    if (sense->weight < earlier->weight * (1 - distance_back(density, earlier)))
      return;
  } else {
    *position = (uint32_t)density->count++;
  }
  const bool is_of_letters = density->request->clauses.at[sense->clause].kind >= WORD_LETTER;
  density->recent[*position] =
      (Mention){sense->clause, sense->weight, 1 / (is_of_letters ? PASSAGE_LETTERS : PASSAGE_WORDS),
                occurrence->places.to};
}

double density_end(Density *density) {
  weigh_passage(density);
  return density->most;
}
