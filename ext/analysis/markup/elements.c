// The table of elements.
#include "analysis/markup/elements.h"

#include "analysis/markup/syntax.h"

enum { ELEMENT_SECTION = ELEMENT_BLOCK | ELEMENT_ENDS_PARAGRAPH };

// Sorted by name.
static const Element ELEMENTS[] = {
    {"address", ELEMENT_SECTION},
    {"area", ELEMENT_BOX | ELEMENT_ALT},
    {"article", ELEMENT_SECTION},
    {"aside", ELEMENT_SECTION},
    {"audio", ELEMENT_BOX},
    {"base", ELEMENT_ENDS_PARAGRAPH},
    {"basefont", ELEMENT_ENDS_PARAGRAPH},
    {"blockquote", ELEMENT_SECTION},
    {"body", ELEMENT_SECTION},
    {"br", ELEMENT_BLOCK},
    {"button", ELEMENT_BOX},
    {"canvas", ELEMENT_BOX},
    {"caption", ELEMENT_SECTION},
    {"center", ELEMENT_SECTION},
    {"col", ELEMENT_ENDS_PARAGRAPH},
    {"colgroup", ELEMENT_ENDS_PARAGRAPH},
    {"dd", ELEMENT_SECTION},
    {"details", ELEMENT_SECTION},
    {"dialog", ELEMENT_SECTION},
    {"dir", ELEMENT_SECTION},
    {"div", ELEMENT_SECTION},
    {"dl", ELEMENT_SECTION},
    {"dt", ELEMENT_SECTION},
    {"embed", ELEMENT_BOX},
    {"fieldset", ELEMENT_SECTION},
    {"figcaption", ELEMENT_SECTION},
    {"figure", ELEMENT_SECTION},
    {"footer", ELEMENT_SECTION},
    {"form", ELEMENT_SECTION},
    {"frame", ELEMENT_ENDS_PARAGRAPH},
    {"frameset", ELEMENT_ENDS_PARAGRAPH},
    {"h1", ELEMENT_SECTION},
    {"h2", ELEMENT_SECTION},
    {"h3", ELEMENT_SECTION},
    {"h4", ELEMENT_SECTION},
    {"h5", ELEMENT_SECTION},
    {"h6", ELEMENT_SECTION},
    {"head", ELEMENT_SECTION},
    {"header", ELEMENT_SECTION},
    {"hgroup", ELEMENT_BLOCK},
    {"hr", ELEMENT_SECTION},
    {"html", ELEMENT_SECTION},
    {"iframe", ELEMENT_SECTION},
    {"img", ELEMENT_BOX | ELEMENT_ALT},
    {"input", ELEMENT_BOX | ELEMENT_ALT},
    {"legend", ELEMENT_SECTION},
    {"li", ELEMENT_SECTION},
    {"link", ELEMENT_ENDS_PARAGRAPH},
    {"listing", ELEMENT_BLOCK},
    {"main", ELEMENT_SECTION},
    {"math", ELEMENT_FOREIGN},
    {"menu", ELEMENT_SECTION},
    {"menuitem", ELEMENT_ENDS_PARAGRAPH},
    {"nav", ELEMENT_SECTION},
    {"noframes", ELEMENT_SECTION},
    {"object", ELEMENT_BOX},
    {"ol", ELEMENT_SECTION},
    {"optgroup", ELEMENT_SECTION},
    {"option", ELEMENT_SECTION},
    {"p", ELEMENT_SECTION},
    {"param", ELEMENT_ENDS_PARAGRAPH},
    {"plaintext", ELEMENT_BLOCK | ELEMENT_RAW},
    {"pre", ELEMENT_BLOCK | ELEMENT_VERBATIM},
    {"rt", ELEMENT_BOX},
    {"script", ELEMENT_RAW | ELEMENT_HIDDEN | ELEMENT_VERBATIM},
    {"search", ELEMENT_SECTION},
    {"section", ELEMENT_SECTION},
    {"select", ELEMENT_BLOCK},
    {"style", ELEMENT_RAW | ELEMENT_HIDDEN | ELEMENT_VERBATIM},
    {"summary", ELEMENT_SECTION},
    {"svg", ELEMENT_BOX | ELEMENT_FOREIGN},
    {"table", ELEMENT_SECTION},
    {"tbody", ELEMENT_SECTION},
    {"td", ELEMENT_SECTION},
    {"template", ELEMENT_TEMPLATE},
    {"text", ELEMENT_BOX},
    {"textarea", ELEMENT_BLOCK | ELEMENT_RAW | ELEMENT_ESCAPABLE | ELEMENT_VERBATIM},
    {"tfoot", ELEMENT_SECTION},
    {"th", ELEMENT_SECTION},
    {"thead", ELEMENT_SECTION},
    {"title", ELEMENT_BLOCK | ELEMENT_RAW | ELEMENT_ESCAPABLE | ELEMENT_ENDS_PARAGRAPH},
    {"tr", ELEMENT_SECTION},
    {"track", ELEMENT_ENDS_PARAGRAPH},
    {"ul", ELEMENT_SECTION},
    {"video", ELEMENT_BOX},
    {"xmp", ELEMENT_BLOCK | ELEMENT_RAW},
};

// Most names differ in their first letter, which is too little work for a call of strcmp.
static int compare_element_names(const char *a, const char *b) {
  size_t at = 0;
  while (a[at] && a[at] == b[at])
    at++;
  return a[at] - b[at];
}

const Element *element_named(Text name) {
  static const Element INLINE = {"", 0};
  char lower[sizeof INLINE.name] = {0};
  if (name.size >= sizeof lower)
    return &INLINE;
  for (size_t i = 0; i < name.size; i++) {
    if (!is_ascii_alphanumeric(name.bytes[i]))
      return &INLINE;
    lower[i] = (char)(name.bytes[i] | 0x20);
  }
  const Element *element = ELEMENTS;
  for (size_t count = COUNT_OF(ELEMENTS); count > 1; count -= count / 2)
    element += compare_element_names(element[count / 2].name, lower) <= 0 ? count / 2 : 0;
  return compare_element_names(element->name, lower) == 0 ? element : &INLINE;
}
