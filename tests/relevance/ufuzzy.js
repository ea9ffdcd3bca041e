// The peer uFuzzy. It has no fields and no score, so the better kinds of match are asked for first.
"use strict";

// Each order of the terms is a regular expression that backtracks: more can take minutes a query.
const MOST_PERMUTED = 3;
const NEAR_GAP = 8;

// By default a term's first letter must be right, and one of four letters has few kinds of typo.
function intraRules(term) {
  const typo = term.length >= 4 && /\D/.test(term) ? 1 : 0;
  const kinds = { intraIns: typo, intraSub: typo, intraTrn: typo, intraDel: typo };
  return { intraSlice: [0, Infinity], ...kinds };
}

const OPTIONS = {
  intraMode: 1, // one typo in a term
  intraRules,
  interLft: 1, // a term starts where a word does
  compare: (a, b) => a.length - b.length, // the sort is stable, so ids break the remaining ties
};

function ranked(matcher, texts, query, permuted) {
  const [unranked, info, order] = matcher.search(texts, query, permuted, Infinity);
  return order ? order.map((place) => info.idx[place]) : (unranked ?? []);
}

module.exports = (packageFolder, documents) => {
  const uFuzzy = require(packageFolder);
  const near = new uFuzzy({ ...OPTIONS, interIns: NEAR_GAP });
  const anywhere = new uFuzzy(OPTIONS);
  const titles = uFuzzy.latinize(documents.map(({ title }) => title));
  const wholes = uFuzzy.latinize(documents.map(({ title, body }) => `${title} ${body}`));

  return (typed) => {
    const query = uFuzzy.latinize(typed);
    const ids = [
      ...ranked(near, titles, query, 0),
      ...ranked(near, wholes, query, 0),
      ...ranked(anywhere, wholes, query, MOST_PERMUTED),
    ];
    return [...new Set(ids)];
  };
};
