// One pass over the characters. A token is emitted when the next symbol shows that it has ended.
#include "analysis/tokenizer.h"

#include "analysis/han.h"
#include "analysis/hangul.h"
#include "analysis/joiner.h"
#include "analysis/numbers.h"
#include "analysis/signs.h"
#include "base/hash.h"

enum {
  PARTS_MAX = TOKEN_SPAN_MAX, // a word with more is no identifier, but a key or a hash
  DIGIT_PARTS_MAX = 8,        // and so is one that turns to digits and back so often
};

typedef enum { RUN_NONE, RUN_LETTERS, RUN_DIGITS, RUN_UNSPACED, RUN_SIGN } RunKind;

typedef struct {
  size_t folded; // where it starts in the word
  size_t offset;
  Tag tag;
} Part;

typedef struct {
  Host *host;
  Text text;
  TextRole role;
  TokenVisitor *visit;
  void *visitor;
  size_t position;
  Gap gap;     // since the last symbol
  size_t end;  // of that symbol's character
  RunKind run; // of the word's last part
  bool cut_off;
  bool is_parted; // from the next word, by more than a hyphen or the like
  TokenBuffer word;
  size_t part_count;
  size_t digit_parts;
  Part parts[PARTS_MAX + 1];
  Joiner joiner;
} Tokenizer;

// An accent counts with its position in the part, and in any order among those of one letter.
static void add_accent(Tokenizer *tokenizer, Symbol sign, Tag flags) {
  Part *part = &tokenizer->parts[smaller(tokenizer->part_count - 1, PARTS_MAX)];
  const Tag hash = (Tag)hash_step(hash_step(0, sign), tokenizer->word.size - part->folded);
  const Tag tag = ((hash & TAG_ACCENTS) ? hash & TAG_ACCENTS : TAG_ACCENTS) | flags;
  part->tag = both_tags(part->tag, tag);
  tokenizer->word.tag = both_tags(tokenizer->word.tag, tag);
}

static bool is_mixed(const Tokenizer *tokenizer) {
  return tokenizer->part_count > 1 && tokenizer->part_count <= PARTS_MAX &&
         tokenizer->digit_parts <= DIGIT_PARTS_MAX;
}

static void emit_parts(Tokenizer *tokenizer) {
  const TokenBuffer *word = &tokenizer->word;
  tokenizer->parts[tokenizer->part_count] = (Part){word->size, word->bytes.to, 0};
  for (const Part *part = tokenizer->parts; part < tokenizer->parts + tokenizer->part_count;
       part++) {
    const Token given = {TOKEN_PART,
                         {word->folded + part->folded, part[1].folded - part->folded},
                         part->tag | TAG_PART,
                         {part->offset, larger(part[1].offset, part->offset + 1)},
                         {tokenizer->position, tokenizer->position + 1}};
    tokenizer->visit(tokenizer->visitor, &given);
    tokenizer->position++;
  }
}

// `goes_on` if the next word follows without white space, in a script with spaces.
static void end_word(Tokenizer *tokenizer, bool goes_on) {
  TokenBuffer *word = &tokenizer->word;
  Joiner *joiner = &tokenizer->joiner;
  const bool mixed = is_mixed(tokenizer);
  word->positions.from = tokenizer->position;
  if (mixed)
    emit_parts(tokenizer);
  word->positions.to = tokenizer->position += !mixed;
  if (tokenizer->run == RUN_DIGITS || joiner->telephone.words)
    add_to_telephone(joiner, word, tokenizer->run == RUN_DIGITS && tokenizer->part_count == 1);
  if (tokenizer->run == RUN_UNSPACED) {
    emit_token(joiner, TOKEN_LETTER, word, word->tag);
    add_to_grams(joiner, word);
    return;
  }
  emit_token(joiner, mixed ? TOKEN_MIXED : TOKEN_WHOLE, word, word->tag);
  goes_on = goes_on && tokenizer->run != RUN_SIGN;
  if (goes_on || joiner->joined.words)
    add_to_joined(joiner, word);
  if (!goes_on && joiner->joined.words)
    end_joined(joiner);
}

// Nothing that follows can be joined to it.
static void end_last_word(Tokenizer *tokenizer) {
  end_word(tokenizer, false);
  end_telephone(&tokenizer->joiner);
  tokenizer->run = RUN_NONE;
}

static void add_symbol(Tokenizer *tokenizer, Symbol symbol) {
  TokenBuffer *word = &tokenizer->word;
  const size_t size = word->size + write_symbol(symbol, word->folded + word->size);
  tokenizer->cut_off |= size > TOKEN_SIZE_MAX;
  word->size = tokenizer->cut_off ? word->size : size;
}

static void start_part(Tokenizer *tokenizer, RunKind run, size_t offset) {
  if (tokenizer->word.size + 4 > TOKEN_SIZE_MAX) // it might stay empty
    return;
  tokenizer->digit_parts += run != tokenizer->run;
  tokenizer->parts[smaller(tokenizer->part_count++, PARTS_MAX)] =
      (Part){tokenizer->word.size, offset, 0};
}

static void start_word(Tokenizer *tokenizer, RunKind run, size_t offset) {
  const bool spaced = run == RUN_LETTERS || run == RUN_DIGITS;
  if (tokenizer->run != RUN_NONE)
    end_word(tokenizer, spaced && !(tokenizer->gap & GAP_SPACE) && !tokenizer->is_parted);
  if (tokenizer->gap || run != RUN_UNSPACED)
    tokenizer->joiner.pair.words = 0;
  tokenizer->word.size = tokenizer->word.tag = 0;
  tokenizer->word.bytes.from = offset;
  tokenizer->cut_off = false;
  tokenizer->part_count = tokenizer->digit_parts = 1;
  tokenizer->parts[0] = (Part){0, offset, 0};
  if (run == RUN_DIGITS && has_leading_point(tokenizer->text, offset)) {
    tokenizer->word.bytes.from = tokenizer->parts[0].offset =
        character_start(tokenizer->text, offset - 1, true);
    add_symbol(tokenizer, '0');
    add_symbol(tokenizer, '.');
  }
}

// Whether a digit belongs to the number before it. Adds the decimal point, if one is between them.
static bool number_continues(Tokenizer *tokenizer, size_t offset) {
  if (!tokenizer->gap)
    return !starts_own_number(tokenizer->text, offset);
  if ((tokenizer->gap & GAP_SPACE) || offset < tokenizer->end)
    return false;
  const unsigned role = joint_at(tokenizer->text, (Range){tokenizer->end, offset}) & JOINT_ROLE;
  if (role == JOINT_DECIMAL)
    add_symbol(tokenizer, '.');
  return role == JOINT_DECIMAL || role == JOINT_THOUSANDS;
}

// RUN_NONE for a symbol that belongs to the one before it.
static RunKind run_of(const Tokenizer *tokenizer, Symbol symbol) {
  if (symbol < 0x80)
    return is_digit(symbol) ? RUN_DIGITS : RUN_LETTERS;
  const Traits traits = traits_of(symbol);
  const bool follows = tokenizer->run != RUN_NONE && !tokenizer->gap;
  if (follows &&
      ((traits & TRAIT_MARK) || (tokenizer->run == RUN_UNSPACED && continues_letter(symbol))))
    return RUN_NONE;
  if (!(traits & TRAIT_WORD))
    return RUN_SIGN;
  return (traits & TRAIT_UNSPACED) || is_hangul_part(symbol) ? RUN_UNSPACED : RUN_LETTERS;
}

static bool continues_word(Tokenizer *tokenizer, RunKind run, size_t offset) {
  if (run == RUN_DIGITS && tokenizer->run == RUN_DIGITS)
    return number_continues(tokenizer, offset);
  if (tokenizer->gap || run > RUN_DIGITS || tokenizer->run == RUN_NONE ||
      tokenizer->run > RUN_DIGITS)
    return false;
  if (run != tokenizer->run || (tokenizer->role == TEXT_OF_ROW && offset >= tokenizer->end &&
                                starts_part(tokenizer->text, offset)))
    start_part(tokenizer, run, offset);
  return true;
}

static void take_symbol(Tokenizer *tokenizer, Symbol symbol, Range character) {
  const RunKind run = run_of(tokenizer, symbol);
  if (run != RUN_NONE && !continues_word(tokenizer, run, character.from))
    start_word(tokenizer, run, character.from);
  tokenizer->run = run == RUN_NONE ? tokenizer->run : run;
  const Symbol simplified = run == RUN_UNSPACED ? simplified_han(symbol) : symbol;
  tokenizer->word.tag |= simplified != symbol ? TAG_TRADITIONAL : 0;
  add_symbol(tokenizer, simplified);
  tokenizer->gap = 0;
  tokenizer->is_parted = false;
  tokenizer->end = character.to;
  tokenizer->word.bytes.to = tokenizer->cut_off ? tokenizer->word.bytes.to : character.to;
}

// What noaccent has changed or dropped of a character.
static void take_accents(Tokenizer *tokenizer, Symbol character, Range bytes) {
  if (tokenizer->run != RUN_LETTERS || tokenizer->gap || tokenizer->cut_off)
    return;
  tokenizer->word.bytes.to = tokenizer->end = bytes.to;
  if (fold_simply(character, OPTION_NOACCENT | OPTION_NOVARIANT) == character)
    return;
  enum { DIAERESIS = 0xCC88, RING = 0xCC8A, SLASHED_O = 0xC3B8 };
  Folded accented;
  fold_symbol(character, OPTION_NOVARIANT | OPTION_NOCASE, &accented);
  for (const Symbol *sign = accented.symbols; sign < accented.symbols + accented.count; sign++) {
    const bool spellable = *sign == DIAERESIS || *sign == RING || *sign == SLASHED_O;
    if (*sign >= 0x80 && fold_simply(*sign, OPTION_NOACCENT) != *sign)
      add_accent(tokenizer, *sign, spellable ? TAG_SPELLABLE : 0);
  }
}

// These three return the offset after what they have taken.

static size_t take_character(Tokenizer *tokenizer, size_t offset) {
  Symbol character = 0;
  const Range bytes = {offset, offset + read_character(tokenizer->text, offset, true, &character)};
  Folded folded;
  fold_symbol(character, TERM_FOLDING, &folded);
  for (unsigned part = 0; part < folded.count; part++) {
    tokenizer->gap |= gap_before(&folded, part);
    take_symbol(tokenizer, folded.symbols[part], bytes);
  }
  tokenizer->gap |= gap_before(&folded, folded.count);
  take_accents(tokenizer, character, bytes);
  return bytes.to;
}

static size_t take_ascii(Tokenizer *tokenizer, size_t offset) {
  const uint8_t *bytes = tokenizer->text.bytes;
  take_symbol(tokenizer, fold_ascii(bytes[offset], TERM_FOLDING), (Range){offset, offset + 1});
  offset++;
  if (tokenizer->run != RUN_LETTERS || tokenizer->cut_off)
    return offset;
  // Small letters change nothing but the word's length.
  TokenBuffer *word = &tokenizer->word;
  size_t size = word->size;
  const size_t limit = smaller(tokenizer->text.size, offset + TOKEN_SIZE_MAX - size);
  while (offset < limit && (unsigned)bytes[offset] - 'a' < 26)
    word->folded[size++] = bytes[offset++];
  word->size = size;
  return word->bytes.to = tokenizer->end = offset;
}

// Signs come before the token of the word that they follow, since a number may still go on.
static size_t take_separator(Tokenizer *tokenizer, size_t offset) {
  const Text text = tokenizer->text;
  const bool follows_word = tokenizer->run != RUN_NONE && !tokenizer->gap;
  tokenizer->is_parted |= !follows_word || !joins_words(text.bytes[offset]);
  tokenizer->gap |= gap_of_ascii(text.bytes[offset]);
  if (!is_sign(text.bytes[offset]))
    return offset + 1;
  const size_t suffix =
      follows_word && tokenizer->run == RUN_LETTERS ? language_suffix_size(text, offset) : 0;
  for (size_t at = offset; at < offset + suffix; at++)
    add_symbol(tokenizer, text.bytes[at]);
  if (suffix)
    return tokenizer->word.bytes.to = tokenizer->end = offset + suffix;
  const SignRun run = sign_run_at(text, offset, follows_word);
  tokenizer->is_parted |= run.end > offset + 1;
  if (run.signs.size) {
    const size_t pending = is_mixed(tokenizer) ? tokenizer->part_count : 1;
    const size_t position = tokenizer->position + (tokenizer->run == RUN_NONE ? 0 : pending);
    const Token token = {
        TOKEN_SIGNS, run.signs, run.tag, {offset, offset + run.signs.size}, {position, position}};
    tokenizer->visit(tokenizer->visitor, &token);
  }
  return run.end;
}

// The size of a word of ASCII letters of which only the first may be a capital, or 0. Finding its
// end eight bytes at a time spares a mispredicted branch.
static ALWAYS_INLINE size_t plain_word_size(Text text, size_t offset) {
  const uint64_t each = UINT64_MAX / 0xFF;
  for (size_t size = 0; size < TOKEN_SIZE_MAX && offset + size + 8 <= text.size; size += 8) {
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
static size_t take_plain_words(Tokenizer *tokenizer, size_t offset) {
  const Text text = tokenizer->text;
  uint8_t lowered[TOKEN_SIZE_MAX];
  for (size_t size = 0; (size = plain_word_size(text, offset));) {
    const uint8_t *bytes = text.bytes + offset;
    const size_t end = offset + size;
    const bool has_stop = bytes[size] == ',' || bytes[size] == '.' || bytes[size] == ':';
    const size_t space = end + has_stop;
    if (space == text.size || (text.bytes[space] != ' ' && text.bytes[space] != '\n') ||
        !host_spend(tokenizer->host, 8))
      break;
    if (tokenizer->run != RUN_NONE)
      end_last_word(tokenizer);
    if (bytes[0] < 'a') {
      bytes = memcpy(lowered, bytes, size);
      lowered[0] |= 0x20;
    }
    const Token word = {TOKEN_WHOLE,
                        {bytes, size},
                        0,
                        {offset, end},
                        {tokenizer->position, tokenizer->position + 1}};
    tokenizer->visit(tokenizer->visitor, &word);
    tokenizer->position++;
    tokenizer->gap = GAP_SPACE;
    offset = space + 1;
  }
  return offset;
}

void tokenize(Host *host, Text text, TextRole role, TokenVisitor *visit, void *visitor) {
  Tokenizer tokenizer = {.host = host,
                         .text = text,
                         .role = role,
                         .visit = visit,
                         .visitor = visitor,
                         .joiner = {.text = text, .visit = visit, .visitor = visitor}};
  for (size_t offset = 0; offset < text.size;) {
    const uint8_t byte = text.bytes[offset];
    if (!host_spend(host, 8))
      return;
    if (byte >= 0x80) {
      offset = take_character(&tokenizer, offset);
    } else if (is_ascii_word(byte)) {
      const size_t next =
          !offset || (tokenizer.gap & GAP_SPACE) ? take_plain_words(&tokenizer, offset) : offset;
      offset = next > offset ? next : take_ascii(&tokenizer, offset);
    } else {
      offset = take_separator(&tokenizer, offset);
    }
  }
  if (tokenizer.run != RUN_NONE)
    end_last_word(&tokenizer);
}
