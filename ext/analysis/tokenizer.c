// One pass over the characters. A word is given when the next symbol shows that it has ended.
#include "analysis/tokenizer.h"

#include "analysis/hangul.h"
#include "analysis/joiner.h"
#include "analysis/numbers.h"
#include "base/hash.h"

enum {
  PARTS_MAX = 16,      // a word with more is no identifier, but a key or a hash
  DIGIT_PARTS_MAX = 8, // and so is one that turns to digits and back so often
};

typedef enum { RUN_NONE, RUN_LETTERS, RUN_DIGITS, RUN_UNSPACED, RUN_SIGN } RunKind;

typedef struct {
  size_t folded; // where it starts in the word
  size_t offset;
  WordTag tag;
} Part;

typedef struct {
  Host *host;
  Text text;
  WordReading reading;
  WordVisitor *visit;
  void *visitor;
  size_t place;
  Gap gap;     // since the last symbol
  size_t end;  // of that symbol's character
  RunKind run; // of the word's last part
  bool cut_off;
  Draft word;
  size_t part_count;
  size_t digit_parts;
  Part parts[PARTS_MAX + 1];
  Joiner joiner;
} WordReader;

// An accent counts with its place in the part, and in any order among those of one letter.
static void add_sign(WordReader *reader, Symbol sign, WordTag flags) {
  Part *part = &reader->parts[smaller(reader->part_count - 1, PARTS_MAX)];
  const WordTag hash = (WordTag)hash_step(hash_step(0, sign), reader->word.size - part->folded);
  const WordTag tag = ((hash & TAG_SIGNS) ? hash & TAG_SIGNS : TAG_SIGNS) | flags;
  part->tag = both_tags(part->tag, tag);
  reader->word.tag = both_tags(reader->word.tag, tag);
}

// As in C++ and F#, but not in a+b.
static void add_trailing_signs(WordReader *reader) {
  const Text text = reader->text;
  const size_t from = reader->word.bytes.to;
  size_t to = from;
  while (to < text.size && to < from + 2 && (text.bytes[to] == '+' || text.bytes[to] == '#'))
    to++;
  if (to == from || (to < text.size && is_ascii_word(text.bytes[to])))
    return;
  add_sign(reader, (Symbol)(text.bytes[from] << (to - from)), 0);
  reader->word.bytes.to = to;
}

static void give_parts(WordReader *reader) {
  const Draft *word = &reader->word;
  reader->parts[reader->part_count] = (Part){word->size, word->bytes.to, 0};
  for (const Part *part = reader->parts; part < reader->parts + reader->part_count; part++) {
    const Word given = {WORD_PART,
                        {word->folded + part->folded, part[1].folded - part->folded},
                        part->tag | TAG_PART,
                        {part->offset, larger(part[1].offset, part->offset + 1)},
                        {reader->place, reader->place + 1}};
    reader->visit(reader->visitor, &given);
    reader->place++;
  }
}

// `goes_on` if the next word follows without white space, in a script with spaces.
static void end_word(WordReader *reader, bool goes_on) {
  Draft *word = &reader->word;
  Joiner *joiner = &reader->joiner;
  const bool mixed = reader->part_count > 1 && reader->part_count <= PARTS_MAX &&
                     reader->digit_parts <= DIGIT_PARTS_MAX;
  if (reader->run == RUN_LETTERS)
    add_trailing_signs(reader);
  word->places.from = reader->place;
  if (mixed)
    give_parts(reader);
  word->places.to = reader->place += !mixed;
  if (reader->run == RUN_DIGITS || joiner->telephone.words)
    add_to_telephone(joiner, word, reader->run == RUN_DIGITS && reader->part_count == 1);
  if (reader->run == RUN_UNSPACED) {
    give_word(joiner, WORD_LETTER, word, 0);
    add_to_grams(joiner, word);
    return;
  }
  give_word(joiner, mixed ? WORD_MIXED : WORD_WHOLE, word, word->tag);
  goes_on = goes_on && reader->run != RUN_SIGN;
  if (goes_on || joiner->joined.words)
    add_to_joined(joiner, word);
  if (!goes_on && joiner->joined.words)
    end_joined(joiner);
}

// Nothing that follows can be joined to it.
static void end_last_word(WordReader *reader) {
  end_word(reader, false);
  end_telephone(&reader->joiner);
  reader->run = RUN_NONE;
}

static void add_symbol(WordReader *reader, Symbol symbol) {
  Draft *word = &reader->word;
  const size_t size = word->size + write_symbol(symbol, word->folded + word->size);
  reader->cut_off |= size > WORD_SIZE_MAX;
  word->size = reader->cut_off ? word->size : size;
}

static void start_part(WordReader *reader, RunKind run, size_t offset) {
  if (reader->word.size + 4 > WORD_SIZE_MAX) // it might stay empty
    return;
  reader->digit_parts += run != reader->run;
  reader->parts[smaller(reader->part_count++, PARTS_MAX)] = (Part){reader->word.size, offset, 0};
}

static void start_word(WordReader *reader, RunKind run, size_t offset) {
  const bool spaced = run == RUN_LETTERS || run == RUN_DIGITS;
  if (reader->run != RUN_NONE)
    end_word(reader, spaced && !(reader->gap & GAP_SPACE));
  if (reader->gap || run != RUN_UNSPACED)
    reader->joiner.pair.words = 0;
  reader->word.size = reader->word.tag = 0;
  reader->word.bytes.from = offset;
  reader->cut_off = false;
  reader->part_count = reader->digit_parts = 1;
  reader->parts[0] = (Part){0, offset, 0};
  if (run == RUN_DIGITS && has_leading_point(reader->text, offset)) {
    reader->word.bytes.from = reader->parts[0].offset =
        character_start(reader->text, offset - 1, true);
    add_symbol(reader, '0');
    add_symbol(reader, '.');
  }
}

// Whether a digit belongs to the number before it. Adds the decimal point, if one is between them.
static bool number_continues(WordReader *reader, size_t offset) {
  if (!reader->gap)
    return !starts_own_number(reader->text, offset);
  if ((reader->gap & GAP_SPACE) || offset < reader->end)
    return false;
  const unsigned role = joint_at(reader->text, (Range){reader->end, offset}) & JOINT_ROLE;
  if (role == JOINT_DECIMAL)
    add_symbol(reader, '.');
  return role == JOINT_DECIMAL || role == JOINT_THOUSANDS;
}

// RUN_NONE for a symbol that belongs to the one before it.
static RunKind run_of(const WordReader *reader, Symbol symbol) {
  if (symbol < 0x80)
    return is_digit(symbol) ? RUN_DIGITS : RUN_LETTERS;
  const Traits traits = traits_of(symbol);
  const bool follows = reader->run != RUN_NONE && !reader->gap;
  if (follows &&
      ((traits & TRAIT_MARK) || (reader->run == RUN_UNSPACED && continues_letter(symbol))))
    return RUN_NONE;
  if (!(traits & TRAIT_WORD))
    return RUN_SIGN;
  return (traits & TRAIT_UNSPACED) || is_hangul_part(symbol) ? RUN_UNSPACED : RUN_LETTERS;
}

static bool continues_word(WordReader *reader, RunKind run, size_t offset) {
  if (run == RUN_DIGITS && reader->run == RUN_DIGITS)
    return number_continues(reader, offset);
  if (reader->gap || run > RUN_DIGITS || reader->run == RUN_NONE || reader->run > RUN_DIGITS)
    return false;
  if (run != reader->run || (reader->reading == READ_AS_ROW && offset >= reader->end &&
                             starts_part(reader->text, offset)))
    start_part(reader, run, offset);
  return true;
}

static void take_symbol(WordReader *reader, Symbol symbol, Range character) {
  const RunKind run = run_of(reader, symbol);
  if (run != RUN_NONE && !continues_word(reader, run, character.from))
    start_word(reader, run, character.from);
  reader->run = run == RUN_NONE ? reader->run : run;
  add_symbol(reader, symbol);
  reader->gap = 0;
  reader->end = character.to;
  reader->word.bytes.to = reader->cut_off ? reader->word.bytes.to : character.to;
}

// What noaccent has changed or dropped of a character.
static void take_accents(WordReader *reader, Symbol character, Range bytes) {
  if (reader->run != RUN_LETTERS || reader->gap || reader->cut_off)
    return;
  reader->word.bytes.to = reader->end = bytes.to;
  if (fold_simply(character, OPTION_NOACCENT | OPTION_NOVARIANT) == character)
    return;
  enum { DIAERESIS = 0xCC88, RING = 0xCC8A, SLASHED_O = 0xC3B8 };
  Folded accented;
  fold_symbol(character, OPTION_NOVARIANT | OPTION_NOCASE, &accented);
  for (const Symbol *sign = accented.symbols; sign < accented.symbols + accented.count; sign++) {
    const bool spellable = *sign == DIAERESIS || *sign == RING || *sign == SLASHED_O;
    if (*sign >= 0x80 && fold_simply(*sign, OPTION_NOACCENT) != *sign)
      add_sign(reader, *sign, spellable ? TAG_SPELLABLE : 0);
  }
}

// These two return the offset after what they have taken.

static size_t take_character(WordReader *reader, size_t offset) {
  Symbol character = 0;
  const Range bytes = {offset, offset + read_character(reader->text, offset, true, &character)};
  Folded folded;
  fold_symbol(character, TERM_FOLDING, &folded);
  for (unsigned part = 0; part < folded.count; part++) {
    reader->gap |= gap_before(&folded, part);
    take_symbol(reader, folded.symbols[part], bytes);
  }
  reader->gap |= gap_before(&folded, folded.count);
  take_accents(reader, character, bytes);
  return bytes.to;
}

static size_t take_ascii(WordReader *reader, size_t offset) {
  const uint8_t *bytes = reader->text.bytes;
  take_symbol(reader, fold_ascii(bytes[offset], TERM_FOLDING), (Range){offset, offset + 1});
  offset++;
  if (reader->run != RUN_LETTERS || reader->cut_off)
    return offset;
  // Small letters change nothing but the word's length.
  Draft *word = &reader->word;
  size_t size = word->size;
  const size_t limit = smaller(reader->text.size, offset + WORD_SIZE_MAX - size);
  while (offset < limit && (unsigned)bytes[offset] - 'a' < 26)
    word->folded[size++] = bytes[offset++];
  word->size = size;
  return word->bytes.to = reader->end = offset;
}

// The size of a word of ASCII letters of which only the first may be a capital, or 0. Finding its
// end eight bytes at a time spares a mispredicted branch.
static ALWAYS_INLINE size_t plain_word_size(Text text, size_t offset) {
  const uint64_t each = UINT64_MAX / 0xFF;
  for (size_t size = 0; size < WORD_SIZE_MAX && offset + size + 8 <= text.size; size += 8) {
    const uint64_t bytes = load_word(text.bytes + offset + size) | (size ? 0 : 0x20);
    const uint64_t ascii = bytes & 0x7F * each;
    const uint64_t others =
        (bytes | ~(ascii + (0x80 - 'a') * each) | (ascii + (0x7F - 'z') * each)) & 0x80 * each;
    if (others)
      return size + lowest_bit(others) / 8;
  }
  return 0;
}

// Most words are plain, and stand between spaces, where no other rule can apply to them.
static size_t take_plain_words(WordReader *reader, size_t offset) {
  const Text text = reader->text;
  uint8_t lowered[WORD_SIZE_MAX];
  for (size_t size = 0; (size = plain_word_size(text, offset));) {
    const uint8_t *bytes = text.bytes + offset;
    const size_t end = offset + size;
    const bool has_stop = bytes[size] == ',' || bytes[size] == '.' || bytes[size] == ':';
    const size_t space = end + has_stop;
    if (space == text.size || (text.bytes[space] != ' ' && text.bytes[space] != '\n') ||
        !host_spend(reader->host, 8))
      break;
    if (reader->run != RUN_NONE)
      end_last_word(reader);
    if (bytes[0] < 'a') {
      bytes = memcpy(lowered, bytes, size);
      lowered[0] |= 0x20;
    }
    const Word word = {
        WORD_WHOLE, {bytes, size}, 0, {offset, end}, {reader->place, reader->place + 1}};
    reader->visit(reader->visitor, &word);
    reader->place++;
    reader->gap = GAP_SPACE;
    offset = space + 1;
  }
  return offset;
}

void read_words(Host *host, Text text, WordReading reading, WordVisitor *visit, void *visitor) {
  WordReader reader = {.host = host,
                       .text = text,
                       .reading = reading,
                       .visit = visit,
                       .visitor = visitor,
                       .joiner = {.text = text, .visit = visit, .visitor = visitor}};
  for (size_t offset = 0; offset < text.size;) {
    const uint8_t byte = text.bytes[offset];
    if (!host_spend(host, 8))
      return;
    if (byte >= 0x80) {
      offset = take_character(&reader, offset);
    } else if (is_ascii_word(byte)) {
      const size_t next =
          !offset || (reader.gap & GAP_SPACE) ? take_plain_words(&reader, offset) : offset;
      offset = next > offset ? next : take_ascii(&reader, offset);
    } else {
      reader.gap |= gap_of_ascii(byte);
      offset++;
    }
  }
  if (reader.run != RUN_NONE)
    end_last_word(&reader);
}
