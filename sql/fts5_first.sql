-- zfunc reads every row that it is given. In a large table, let an FTS5 index choose the rows by a
-- word that is spelt right, and search only those for the doubtful one.
CREATE VIRTUAL TABLE mail USING fts5(body);
INSERT INTO mail VALUES
  ('Invoice AB-17: accomodation in Lyon'),
  ('Invoice AB-18: train tickets'),
  ('The accommodation was fine');

-- MATCH has a syntax, in which AB-17, O'Neil and NOT are errors. In double quotes, with its own
-- quotes doubled, a person's text is only a phrase to look for.
.parameter set :sure "'AB-17'"
.parameter set :q "'AB-17 accommodation'"
SELECT rowid, zsearch_highlight(body, :q, '[', ']')
FROM mail
WHERE mail MATCH '"' || replace(:sure, '"', '""') || '"' AND zsearch(body, :q);
--> 1|Invoice [AB-17]: [accomodation] in Lyon

-- The same for other texts that MATCH would refuse.
WITH typed(text) AS (VALUES ('O''Neil'), ('NOT'), ('"Lyon'), ('AB-18:'), ('(train'), (''))
SELECT text, (SELECT count(*) FROM mail WHERE mail MATCH '"' || replace(text, '"', '""') || '"')
FROM typed;
--> O'Neil|0
--> NOT|0
--> "Lyon|1
--> AB-18:|1
--> (train|1
--> |0
