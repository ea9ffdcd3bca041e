// The peer MiniSearch: the rows with all terms, or if there are none, those with any.
"use strict";

const searchOptions = {
  boost: { title: 2 },
  fuzzy: 0.3, // edits for each letter of a term
  prefix: (term, place, terms) => place === terms.length - 1,
};

module.exports = (packageFolder, documents) => {
  const MiniSearch = require(`${packageFolder}/dist/cjs/index.cjs`);
  const index = new MiniSearch({ fields: ["title", "body"], searchOptions });
  index.addAll(documents.map((document, id) => ({ id, ...document })));

  return (query) => {
    const withAll = index.search(query, { combineWith: "AND" });
    const found = withAll.length > 0 ? withAll : index.search(query, { combineWith: "OR" });
    return found.sort((a, b) => b.score - a.score || a.id - b.id).map(({ id }) => id);
  };
};
