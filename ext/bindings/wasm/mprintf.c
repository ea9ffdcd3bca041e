// sqlite3_mprintf, which SQLite's WebAssembly build does not export, as far as messages need it:
// %s %q %Q with a precision, %d %u %x %X with l, ll, a width and the 0 flag, %c and %%.
#include <sqlite3.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Without `bytes` it only measures.
typedef struct {
  char *bytes;
  size_t size;
} Message;

// What stands between a % and its letter.
typedef struct {
  bool zeros;
  size_t width;
  size_t precision;
  unsigned longs;
} Modifiers;

static void put(Message *message, char byte) {
  if (message->bytes)
    message->bytes[message->size] = byte;
  message->size++;
}

static void put_text(Message *message, const char *text, size_t most, bool double_quotes) {
  for (size_t i = 0; i < most && text[i]; i++) {
    if (double_quotes && text[i] == '\'')
      put(message, '\'');
    put(message, text[i]);
  }
}

static void put_string(Message *message, char letter, Modifiers modifiers, const char *text) {
  if (!text) {
    put_text(message, letter == 'Q' ? "NULL" : letter == 'q' ? "(NULL)" : "", SIZE_MAX, false);
    return;
  }
  if (letter == 'Q')
    put(message, '\'');
  put_text(message, text, modifiers.precision, letter != 's');
  if (letter == 'Q')
    put(message, '\'');
}

static void put_number(Message *message, char letter, Modifiers modifiers, uint64_t bits) {
  const bool negative = letter == 'd' && bits > INT64_MAX;
  const unsigned base = letter == 'x' || letter == 'X' ? 16 : 10;
  const char *digits = letter == 'x' ? "0123456789abcdef" : "0123456789ABCDEF";
  char reversed[20];
  size_t count = 0;
  for (uint64_t rest = negative ? -bits : bits; rest || !count; rest /= base)
    reversed[count++] = digits[rest % base];
  if (negative && modifiers.zeros)
    put(message, '-');
  for (size_t used = count + negative; used < modifiers.width; used++)
    put(message, modifiers.zeros ? '0' : ' ');
  if (negative && !modifiers.zeros)
    put(message, '-');
  while (count)
    put(message, reversed[--count]);
}

static uint64_t next_number(va_list *arguments, unsigned longs, bool is_signed) {
  if (longs > 1)
    return va_arg(*arguments, unsigned long long);
  if (longs)
    return is_signed ? (uint64_t)va_arg(*arguments, long) : va_arg(*arguments, unsigned long);
  return is_signed ? (uint64_t)va_arg(*arguments, int) : va_arg(*arguments, unsigned);
}

static const char *read_count(const char *format, va_list *arguments, size_t *count) {
  if (*format == '*') {
    *count = (size_t)va_arg(*arguments, int);
    return format + 1;
  }
  for (*count = 0; *format >= '0' && *format <= '9'; format++)
    *count = *count * 10 + (size_t)(*format - '0');
  return format;
}

// Writes the conversion that follows a %, and returns its end, or NULL if it is none of ours.
static const char *put_conversion(Message *message, const char *format, va_list *arguments) {
  Modifiers modifiers = {.zeros = *format == '0', .precision = SIZE_MAX};
  format = read_count(format, arguments, &modifiers.width);
  if (*format == '.')
    format = read_count(format + 1, arguments, &modifiers.precision);
  for (; *format == 'l'; format++)
    modifiers.longs++;
  const char letter = *format;
  if (letter == 's' || letter == 'q' || letter == 'Q')
    put_string(message, letter, modifiers, va_arg(*arguments, const char *));
  else if (letter == 'd' || letter == 'u' || letter == 'x' || letter == 'X')
    put_number(message, letter, modifiers, next_number(arguments, modifiers.longs, letter == 'd'));
  else if (letter == 'c')
    put(message, (char)va_arg(*arguments, int));
  else if (letter == '%')
    put(message, '%');
  else
    return NULL;
  return format + 1;
}

// As in SQLite, an unknown conversion ends the message.
static void put_all(Message *message, const char *format, va_list *arguments) {
  while (format && *format) {
    if (*format == '%')
      format = put_conversion(message, format + 1, arguments);
    else
      put(message, *format++);
  }
  put(message, '\0');
}

char *sqlite3_mprintf(const char *format, ...) {
  va_list arguments;
  Message measured = {NULL, 0};
  va_start(arguments, format);
  put_all(&measured, format, &arguments);
  va_end(arguments);

  Message message = {sqlite3_malloc64(measured.size), 0};
  va_start(arguments, format);
  put_all(&message, format, &arguments);
  va_end(arguments);
  return message.bytes;
}
