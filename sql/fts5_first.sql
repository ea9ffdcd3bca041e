-- zfunc reads every row that it is given. In a large table, let an FTS5 index choose the rows by a
-- word that is spelt right, and search only those for the doubtful one.
CREATE VIRTUAL TABLE mail USING fts5(body);
INSERT INTO mail VALUES
  ('Invoice 17: accomodation in Lyon'),
  ('Invoice 18: train tickets'),
  ('The accommodation was fine');

SELECT rowid, zsearch_highlight(body, 'invoice accommodation', '[', ']')
FROM mail
WHERE mail MATCH 'invoice' AND zsearch(body, 'invoice accommodation');
--> 1|[Invoice] 17: [accomodation] in Lyon
