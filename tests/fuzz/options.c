// The options parser against strtok and strcasecmp.
#include "base/options.h"
#include "support/bytes.h"

#include <strings.h>

static Options option_called(const char *word) {
  for (Options option = 1; option_word(option); option <<= 1) {
    if (strcasecmp(word, option_word(option)) == 0)
      return option;
  }
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes copy = bytes_of(data, size);
  for (size_t i = 0; i < size; i++)
    copy.data[i] = data[i] ? data[i] : '?'; // no word has either
  Options expected = 0;
  char *word = strtok((char *)copy.data, " ,\t\n\v\f\r");
  for (; word && option_called(word); word = strtok(NULL, " ,\t\n\v\f\r"))
    expected |= option_called(word);

  Options options = 0;
  Text unknown = {NULL, 0};
  if (options_parse((Text){data, size}, &options, &unknown))
    require(!word && options == expected, "the same options");
  else
    require(word && unknown.bytes - data == word - (char *)copy.data &&
                unknown.size == strlen(word),
            "the same unknown word");
  free(copy.data);
  return 0;
}
