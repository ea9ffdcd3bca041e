// Finds the phrases that a query asks for.

const QUOTES = '"“-‟＂';
// As in zindex, only a quote at the start of a term opens a phrase.
const TERM = new RegExp(`(-?)[${QUOTES}]([^${QUOTES}]*)([${QUOTES}]?)|\\S+`, "g");

/**
 * Leaves out those that are excluded, and one that is still being typed.
 * @param {string} query
 */
export function phrasesOf(query) {
  const phrases = [...query.matchAll(TERM)]
    .filter(([, minus, words, closing]) => !minus && closing && /[\p{L}\p{N}]/u.test(words))
    .map(([, , words]) => words.trim());
  return [...new Set(phrases)];
}
