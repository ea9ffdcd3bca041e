// The peer MiniSearch, for real queries: the rows with any term.
"use strict";

const searchOptions = {
  fuzzy: 0.2, // edits for each letter of a term
  prefix: (term, place, terms) => place === terms.length - 1,
};

module.exports = (packageFolder, documents) => {
  const MiniSearch = require(`${packageFolder}/dist/cjs/index.cjs`);
  const index = new MiniSearch({ fields: ["title", "body"], searchOptions });
  index.addAll(documents.map((document, id) => ({ id, ...document })));

  return (query) =>
    index
      .search(query)
      .sort((a, b) => b.score - a.score || a.id - b.id)
      .map(({ id }) => id);
};
