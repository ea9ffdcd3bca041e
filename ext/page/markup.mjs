// Guesses which markup a column holds. The reader can overrule it.
/** @import { Markup } from "./messages.mjs" */

const HTML_TAG = /<\/(?:p|div|li|td|h[1-6]|a|span|b|i|em|strong)>|<br ?\/?>/i;
// A heading, a fence, a link or strong emphasis.
const MARKDOWN_MARKER = /^#{1,6} \S|^```|\]\(https?:|\*\*\w[^*\n]{0,80}\*\*/m;
// Many values of such a column are short, and have no markup.
const SHARE_WITH_MARKERS = 1 / 3;

/** @param {string} text */
function isJsonContainer(text) {
  try {
    return /^\s*[[{]/.test(text) && !!JSON.parse(text);
  } catch {
    return false;
  }
}

/**
 * @param {string[]} texts some of the column's values
 * @returns {Markup}
 */
export function guessMarkup(texts) {
  const filled = texts.filter(Boolean);
  /** @param {(text: string) => boolean} holds */
  const shareOf = (holds) => filled.filter(holds).length / (filled.length || 1);
  if (shareOf(isJsonContainer) >= 0.5) return "json";
  // Markdown first, as its reader takes the HTML within it too.
  if (shareOf((text) => MARKDOWN_MARKER.test(text)) >= SHARE_WITH_MARKERS) return "markdown";
  return shareOf((text) => HTML_TAG.test(text)) >= SHARE_WITH_MARKERS ? "html" : "";
}
