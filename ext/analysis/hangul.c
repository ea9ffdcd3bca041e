// Goes by the keys of each vowel and final. All are in U+1100 to 11FF, and named by their last
// byte.
#include "analysis/hangul.h"

typedef struct {
  uint8_t jamo;
  uint8_t before; // what its first key gives alone, or 0 if it has one key
  uint8_t moved;  // of a final: its last key, as the first consonant of the next syllable
} Keys;

enum { NOT_MOVED = 0xFF };

static const Keys JAMO_KEYS[] = {
    {0x6A, 0x69, NOT_MOVED}, // ㅘ
    {0x6B, 0x69, NOT_MOVED}, // ㅙ
    {0x6C, 0x69, NOT_MOVED}, // ㅚ
    {0x6F, 0x6E, NOT_MOVED}, // ㅝ
    {0x70, 0x6E, NOT_MOVED}, // ㅞ
    {0x71, 0x6E, NOT_MOVED}, // ㅟ
    {0x74, 0x73, NOT_MOVED}, // ㅢ
    {0xA8, 0, 0x00},         // ㄱ
    {0xA9, 0, 0x01},         // ㄲ
    {0xAA, 0xA8, 0x09},      // ㄳ
    {0xAB, 0, 0x02},         // ㄴ
    {0xAC, 0xAB, 0x0C},      // ㄵ
    {0xAD, 0xAB, 0x12},      // ㄶ
    {0xAE, 0, 0x03},         // ㄷ
    {0xAF, 0, 0x05},         // ㄹ
    {0xB0, 0xAF, 0x00},      // ㄺ
    {0xB1, 0xAF, 0x06},      // ㄻ
    {0xB2, 0xAF, 0x07},      // ㄼ
    {0xB3, 0xAF, 0x09},      // ㄽ
    {0xB4, 0xAF, 0x10},      // ㄾ
    {0xB5, 0xAF, 0x11},      // ㄿ
    {0xB6, 0xAF, 0x12},      // ㅀ
    {0xB7, 0, 0x06},         // ㅁ
    {0xB8, 0, 0x07},         // ㅂ
    {0xB9, 0xB8, 0x09},      // ㅄ
    {0xBA, 0, 0x09},         // ㅅ
    {0xBB, 0, 0x0A},         // ㅆ
    {0xBC, 0, 0x0B},         // ㅇ
    {0xBD, 0, 0x0C},         // ㅈ
    {0xBE, 0, 0x0E},         // ㅊ
    {0xBF, 0, 0x0F},         // ㅋ
    {0xC0, 0, 0x10},         // ㅌ
    {0xC1, 0, 0x11},         // ㅍ
    {0xC2, 0, 0x12},         // ㅎ
};

static Symbol jamo_symbol(uint8_t jamo) {
  return symbol_of(0x1100U + jamo);
}

size_t hangul_endings(Symbol last, HangulEnding endings[HANGUL_ENDINGS_MAX]) {
  size_t count = 0;
  if (!is_hangul_part(last))
    return 0;
  for (const Keys *keys = JAMO_KEYS; keys < JAMO_KEYS + COUNT_OF(JAMO_KEYS); keys++) {
    const Symbol moved = jamo_symbol(keys->moved);
    if (keys->before && jamo_symbol(keys->before) == last)
      endings[count++] = (HangulEnding){{jamo_symbol(keys->jamo)}, 1};
    else if (keys->moved != NOT_MOVED && jamo_symbol(keys->jamo) == last)
      endings[count++] = keys->before ? (HangulEnding){{jamo_symbol(keys->before), moved}, 2}
                                      : (HangulEnding){{moved}, 1};
  }
  return count;
}
