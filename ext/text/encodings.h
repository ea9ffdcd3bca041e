// The encodings that files come in, and how ztext tells them apart.
#ifndef ZFUNC_ENCODINGS_H
#define ZFUNC_ENCODINGS_H

#include "base/host.h"
#include "base/text.h"

typedef enum {
  ENCODING_UNKNOWN,
  ENCODING_UTF8,
  ENCODING_UTF16LE,
  ENCODING_UTF16BE,
  ENCODING_UTF32LE,
  ENCODING_UTF32BE,
  ENCODING_WINDOWS_1252,
} Encoding;

enum { REPLACEMENT_CHARACTER = 0xFFFD };

// For messages.
#define ENCODINGS_LISTED "utf-8, utf-16le, utf-16be, windows-1252 and latin1"

// Takes any label that a browser has for these encodings, in any case and with space around it.
PRIVATE Encoding encoding_named(Text name);

// The encoding that a byte-order mark declares, if any. Takes the mark off the bytes.
PRIVATE Encoding take_byte_order_mark(Text *bytes);

// How many of the bytes are valid UTF-8 without a NUL.
PRIVATE size_t clean_utf8_prefix(Host *host, Text bytes);

// Reads a character, or REPLACEMENT_CHARACTER for the longest start of a broken one, and returns
// its size.
PRIVATE size_t decode_character(Text bytes, size_t offset, Encoding encoding, uint32_t *code);

// What bytes that are not clean UTF-8 probably are, and how to mend that, as a sentence.
PRIVATE const char *diagnose_encoding(Text bytes, size_t first_bad);

#endif
