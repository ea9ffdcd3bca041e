// What each HTML element means for the text in and around it.
#ifndef ZFUNC_ELEMENTS_H
#define ZFUNC_ELEMENTS_H

#include "base/text.h"

enum {
  ELEMENT_BLOCK = 1,
  ELEMENT_BOX = 1 << 1,       // stands within a line, but parts words
  ELEMENT_ALT = 1 << 2,       // shows its `alt` attribute
  ELEMENT_RAW = 1 << 3,       // has no tags within it
  ELEMENT_ESCAPABLE = 1 << 4, // is raw, but has references
  ELEMENT_HIDDEN = 1 << 5,    // is raw, and not shown
  ELEMENT_TEMPLATE = 1 << 6,
  ELEMENT_FOREIGN = 1 << 7, // holds XML, with its empty tags and CDATA sections
  // These start an HTML block in Markdown, which goes on to a blank line or to the end tag.
  ELEMENT_ENDS_PARAGRAPH = 1 << 8,
  ELEMENT_VERBATIM = 1 << 9,
};

typedef struct {
  char name[sizeof "blockquote"];
  uint16_t traits;
} Element;

// In any letter case. An inline or unknown element has no traits and an empty name.
PRIVATE const Element *element_named(Text name);

#endif
