// Packs a text: one byte for each folded character, so that the byte scans count in characters.
// Equal characters get equal bytes, and only ASCII gets a byte below 80. A vector is folded, and
// the lanes in which no character starts are squeezed out.
//
// pack_vector can do it all. The commonest kinds of text and folding have leaner loops.

// Where packing stands. The stores of packed bytes cannot change a copy like this.
typedef struct {
  size_t from;
  uint64_t spill; // of the last step
  LeadPair pair;
  uint8_t *bytes;
  size_t length;
  size_t length_limit;
  Piece *piece; // the next
  const Piece *piece_limit;
} Packer;

static ALWAYS_INLINE bool packer_has_room(const Packer *packer) {
  return packer->length < packer->length_limit && packer->piece < packer->piece_limit;
}

static ALWAYS_INLINE Packer packer_open(const Packed *packed, size_t from) {
  return (Packer){.from = from,
                  .bytes = packed->bytes,
                  .length = packed->length,
                  .length_limit = packed->length_limit,
                  .piece = packed->pieces + packed->piece_count,
                  .piece_limit = packed->pieces + packed->piece_limit};
}

// Returns the offset of the next character.
static ALWAYS_INLINE size_t packer_close(const Packer *packer, Packed *packed) {
  packed->length = packer->length;
  packed->piece_count = (size_t)(packer->piece - packed->pieces);
  return packer->from + count_bits(packer->spill);
}

// Adds the characters that start in the first lanes of a step.
static ALWAYS_INLINE PACK_TARGET void pack_append(Packer *packer, PackStep step, size_t lanes) {
  const uint64_t kept = step.characters & low_bits(lanes);
  if (step.characters == UINT64_MAX)
    vec_store(packer->bytes + packer->length, step.bytes);
  else
    vec_store_kept(packer->bytes + packer->length, step.bytes, kept);
  *packer->piece = (Piece){kept, (uint32_t)packer->from, (uint32_t)packer->length};
  packer->piece += kept != 0;
  packer->length += count_bits(kept);
  packer->from += lanes;
}

// Packs a vector of the text. False if it has stopped at a character that needs scalar code.
static ALWAYS_INLINE PACK_TARGET bool pack_vector(const PackRules *rules, const uint8_t *text,
                                                  size_t size, bool whole, Packer *packer) {
  Vec shifted[3];
  UNROLL for (size_t i = 0; i < 3; i++) {
    shifted[i] =
        whole ? vec_load(text + packer->from + i) : vec_load_from(text, size, packer->from + i);
  }
  const Vec ascii = rules->lowers_ascii ? to_lower_ascii(shifted[0]) : shifted[0];
  PackStep step = {ascii, UINT64_MAX, 0, 0, 0};
  if (vec_high_bits(shifted[0]) && !rules->plain_bytes)
    step = pack_step(rules, text + packer->from, shifted, ascii, packer->spill, &packer->pair);
  if (rules->drops_ascii)
    step.characters &= unseparated_bits(shifted[0]);
  if (rules->bases)
    step.bytes = to_bases(rules->bases, step.bytes);

  // A branch, so that the next load need not wait for this step's outcome.
  if (!LIKELY(!(step.irregular | step.postponed))) {
    const size_t lanes = lowest_bit(step.irregular | step.postponed);
    pack_append(packer, step, lanes);
    packer->spill = 0;
    return !(step.irregular >> lanes & 1);
  }
  pack_append(packer, step, whole ? VEC_SIZE : smaller(VEC_SIZE, size - packer->from));
  packer->spill = step.spill;
  return true;
}

// As pack_vector under `nocase` in fewer steps, if all but ASCII is of the LeadPair and has no
// PACKED_ code. Otherwise it packs nothing and is false. It is also false after ASCII alone.
static ALWAYS_INLINE PACK_TARGET bool pack_letters(Vec first, Vec second, size_t lanes,
                                                   bool drops_ascii, Packer *packer) {
  const LeadPair pair = packer->pair;
  const Lanes odd = vec_equal(first, vec_splat((uint8_t)(pair.lead + 1)));
  const Lanes in_pair = vec_equal(vec_or(first, vec_splat(1)), vec_splat((uint8_t)(pair.lead + 1)));
  const Vec letters =
      vec_select(odd, vec_lookup(pair.rows[1], second), vec_lookup(pair.rows[0], second));
  const uint64_t leads = lanes_bits(in_pair);
  PackStep step = {.bytes = vec_select(in_pair, letters, to_lower_ascii(first)),
                   .characters = ~(leads << 1 | packer->spill) & low_bits(lanes)};
  // A code has both top bits, and so has any other first byte.
  const uint64_t coded = vec_high_bits(vec_and(step.bytes, vec_add_words(step.bytes, step.bytes)));
  if (!LIKELY(!(coded | (continuation_bits(second) ^ leads))))
    return false;
  if (drops_ascii)
    step.characters &= unseparated_bits(first);
  pack_append(packer, step, lanes);
  packer->spill = leads >> (VEC_SIZE - 1);
  return leads != 0;
}

static ALWAYS_INLINE PACK_TARGET void pack_letters_on(const uint8_t *text, size_t size,
                                                      bool drops_ascii, Packer *packer) {
  while (packer->from + VEC_SIZE < size) {
    const uint8_t *at = text + packer->from;
    if (!pack_letters(vec_load(at), vec_load(at + 1), VEC_SIZE, drops_ascii, packer) ||
        !packer_has_room(packer))
      return;
  }
  pack_letters(vec_load_from(text, size, packer->from), vec_load_from(text, size, packer->from + 1),
               size - packer->from, drops_ascii, packer);
}

// Goes on with pack_letters for as long as that will do. Its loop needs the registers to itself.
static NEVER_INLINE PACK_TARGET size_t pack_alphabet(const PackRules *rules, const uint8_t *text,
                                                     size_t size, size_t from, Packed *packed) {
  Packer packer = packer_open(packed, from);
  packer.pair = pair_of(rules, packed->alphabet);
  if (rules->drops_ascii)
    pack_letters_on(text, size, true, &packer);
  else
    pack_letters_on(text, size, false, &packer);
  return packer_close(&packer, packed);
}

// As pack_vector under `nocase` and `nopunct`, which the search box has, if all is ASCII. Otherwise
// it packs nothing and is false. NULs past the text's end are dropped like any punctuation.
static ALWAYS_INLINE PACK_TARGET bool pack_ascii_vector(Vec bytes, Packer *packer) {
  if (vec_high_bits(bytes))
    return false;
  const Vec lowered = vec_or(bytes, vec_splat(0x20)); // digits have that bit already
  const Vec kept =
      vec_or(flag_ascii_between(lowered, 'a', 'z'), flag_ascii_between(bytes, '0', '9'));
  pack_append(packer, (PackStep){.bytes = lowered, .characters = vec_high_bits(kept)}, VEC_SIZE);
  return true;
}

static NEVER_INLINE PACK_TARGET size_t pack_ascii_words(const uint8_t *text, size_t size,
                                                        size_t from, Packed *packed) {
  Packer packer = packer_open(packed, from);
  while (size - packer.from > VEC_SIZE) {
    if (!pack_ascii_vector(vec_load(text + packer.from), &packer) || !packer_has_room(&packer))
      return packer_close(&packer, packed);
  }
  pack_ascii_vector(vec_load_from(text, size, packer.from), &packer);
  return smaller(packer_close(&packer, packed), size);
}

// Goes on with pack_vector until that stops, or until pack_alphabet would do.
static ALWAYS_INLINE PACK_TARGET bool pack_vectors(const PackRules *rules, const uint8_t *text,
                                                   size_t size, bool nocase, Packer *packer) {
  bool regular = true;
  do {
    regular = size - packer->from >= VEC_SIZE + 2 ? pack_vector(rules, text, size, true, packer)
                                                  : pack_vector(rules, text, size, false, packer);
  } while (regular && packer->from < size && packer_has_room(packer) &&
           !(packer->pair.is_alphabet && nocase));
  return regular;
}

// With constant rules, most of pack_vector falls away.
static NEVER_INLINE PACK_TARGET size_t pack_unfolded(const uint8_t *text, size_t size, size_t from,
                                                     Packed *packed) {
  static const PackRules NO_FOLDING = {.blocks = NULL};
  Packer packer = packer_open(packed, from);
  pack_vectors(&NO_FOLDING, text, size, false, &packer);
  return packer_close(&packer, packed);
}

static NEVER_INLINE PACK_TARGET size_t pack_folded(const PackRules *rules, const uint8_t *text,
                                                   size_t size, size_t from, Packed *packed) {
  const bool nocase = rules->lowers_ascii && !rules->plain_bytes && !rules->bases;
  for (bool regular = true; regular && from < size && !packed_is_full(packed);) {
    // pack_letters checks each byte against the one before, so not the first.
    if (nocase && packed->alphabet && (text[from] & 0xC0) != 0x80) {
      from = pack_alphabet(rules, text, size, from, packed);
      if (from == size || packed_is_full(packed))
        break;
    }
    Packer packer = packer_open(packed, from);
    regular = pack_vectors(rules, text, size, nocase, &packer);
    from = packer_close(&packer, packed);
    packed->alphabet = packer.pair.is_alphabet ? (uint8_t)packer.pair.lead : 0;
  }
  return from;
}

static PACK_TARGET size_t kernel_pack(const PackRules *rules, const uint8_t *text, size_t size,
                                      size_t from, Packed *packed) {
  uint8_t pad[2 * VEC_SIZE];
  if (size < VEC_SIZE)
    text = vec_readable(text, size, pad);
  if (!rules->blocks && !rules->bases && !rules->plain_bytes)
    return pack_unfolded(text, size, from, packed);
  if (rules->lowers_ascii && rules->drops_ascii && !rules->bases &&
      !vec_high_bits(vec_load_from(text, size, from)))
    from = pack_ascii_words(text, size, from, packed);
  return from == size ? from : pack_folded(rules, text, size, from, packed);
}
