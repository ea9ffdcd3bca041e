-- The options of a search, its total, and the filters that reach the index.
CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, "the text" TEXT, owner INT);
INSERT INTO notes VALUES
  (1, 'Plum jam', 'Boil the fruit slowly', 1),
  (2, 'Plum cake', 'Bake for an hour', 2),
  (3, 'Harvest', 'One plum and a quince', 1),
  (4, 'Quince paste', 'Boil until thick', 2),
  (5, 'Garden planning', 'We keep plums, and send an e-mail', 1),
  (6, 'readPlumCount', 'Or not', 2);
CREATE VIRTUAL TABLE s USING zindex(notes, title, "the text");
CREATE TABLE asked(query, options);
CREATE VIEW listed AS SELECT query, options,
  (SELECT group_concat(key || ':' || missing, ' ') FROM (SELECT * FROM s(query, -1, options) ORDER BY key))
FROM asked;

INSERT INTO asked VALUES ('plum quince', ''), ('plum quince', 'all'), ('plum quince', 'ALL, unranked'),
  ('plum', 'exact'), ('plun', 'exact'), ('email', 'exact'), ('e-mail', 'exact'), ('gard plan', 'prefixes all'),
  ('gard plan ', 'prefixes all'), ('gard plan', 'all'), ('cake -jam', 'literal'), ('"plum jam" paste', 'literal'),
  ('plum', 'in=title'), ('plum', 'in="the text"'), ('boil harvest', 'in=TITLE in=[the text]'), ('"plum jam"', 'in="the text"');
SELECT * FROM listed;
--> plum quince||1:1 2:1 3:0 4:1 5:1 6:1
--> plum quince|all|3:0
--> plum quince|ALL, unranked|3:0
--> plum|exact|1:0 2:0 3:0
--> plun|exact|
--> email|exact|
--> e-mail|exact|5:0
--> gard plan|prefixes all|5:0
--> gard plan |prefixes all|5:0
--> gard plan|all|5:0
--> cake -jam|literal|1:1 2:1
--> "plum jam" paste|literal|1:1 2:2 3:2 4:2 5:2 6:2
--> plum|in=title|1:0 2:0 6:0
--> plum|in="the text"|3:0 5:0
--> boil harvest|in=TITLE in=[the text]|1:1 3:1 4:1
--> "plum jam"|in="the text"|3:1 5:1

DELETE FROM asked;
INSERT INTO asked SELECT value, 'operators' FROM json_each('["title:quince", "TITLE:\"plum cake\"", "plum -title:jam",
  "boil jam OR paste", "\"plum jam\" OR quince", "+boil plum", "+\"jam plum\" boil", "plum AND quince", "plum AND NOT cake",
  "quince NOT paste", "NOT paste", "harv* one", "plum or quince", "OR", "jam OR", "AND jam", "owner:1 jam", "title:", "+ * ("]');
INSERT INTO asked VALUES ('title:plum', 'operators in="the text"'), ('harv*', 'operators exact'), ('title:quince', '');
SELECT * FROM listed;
--> title:quince|operators|4:0
--> TITLE:"plum cake"|operators|2:0
--> plum -title:jam|operators|2:0 3:0 5:0 6:0
--> boil jam OR paste|operators|1:0 4:0
--> "plum jam" OR quince|operators|1:0 3:0 4:0
--> +boil plum|operators|1:0 4:1
--> +"jam plum" boil|operators|
--> plum AND quince|operators|3:0
--> plum AND NOT cake|operators|1:0 3:0 5:0 6:0
--> quince NOT paste|operators|3:0
--> NOT paste|operators|4:0
--> harv* one|operators|3:0
--> plum or quince|operators|1:2 2:2 3:1 4:2 5:2 6:1
--> OR|operators|6:0
--> jam OR|operators|1:1 6:1
--> AND jam|operators|1:1 3:1 5:1
--> owner:1 jam|operators|1:1
--> title:|operators|
--> + * (|operators|
--> title:plum|operators in="the text"|
--> harv*|operators exact|3:0
--> title:quince||3:1 4:1

-- The total counts what the search lists, whatever narrows it afterwards.
SELECT total FROM s('plum quince', 1);
--> 6
SELECT total FROM s('plum quince', 1, 'unranked');
--> 6
SELECT total FROM s('plum quince') WHERE missing = 0;
--> 6
SELECT total FROM s('plum quince', -1, 'all');
--> 1
SELECT total FROM s('plum -jam') WHERE key IN (2, 9);
--> 4
SELECT count(*), count(score) FROM s('plum', 2, 'unranked');
--> 2|0
SELECT z_top, z_options FROM s('jam', -1, 'all');
--> -1|all
SELECT count(*) FROM s('jam', 1, NULL);
--> 0

-- A filter changes neither the order nor the scores, and top comes before it.
SELECT group_concat(key) FROM s('plum');
--> 1,2,6,3,5
SELECT group_concat(key) FROM s('plum') WHERE key IN (SELECT id FROM notes WHERE owner = 1);
--> 1,3,5
SELECT group_concat(key) FROM s('plum', -1, 'unranked') WHERE key IN (5, 4, 1.0, '2', NULL);
--> 1,5
SELECT group_concat(key) FROM s('plum', 2) WHERE key IN (2, 3);
--> 2
SELECT (SELECT score FROM s('plum quince') WHERE key = 3) = (SELECT score FROM s('plum quince', 1));
--> 1
SELECT group_concat(key) FROM s('plum quince') WHERE missing < 1;
--> 3
SELECT count(*) FROM s('plum quince') WHERE missing <= 1;
--> 6
SELECT group_concat(rowid) FROM s('quince');
--> 4,3

-- Only so many phrases narrow a search. The next counts as its words.
SELECT group_concat(key) FROM s(replace(printf('%.15c', 'x'), 'x', '"plum" ') || '"plum jam"');
--> 1
SELECT count(*) FROM s(replace(printf('%.16c', 'x'), 'x', '"plum" ') || '"plum jam"');
--> 4

-- Bad options.
SELECT * FROM s('plum', -1, 'every');
--> error: zindex: unknown option 'every'; the options are all, unranked, exact, prefixes, literal, operators and in=column
SELECT * FROM s('plum', -1, 'in=owner');
--> error: zindex: in= names the unknown column 'owner'; the indexed columns are title, the text
SELECT * FROM s('plum', -1, 'in=');
--> error: zindex: in= names the unknown column ''; the indexed columns are title, the text
SELECT * FROM s('plum', -2);
--> error: zindex: top must be a whole number >= 0, not -2; -1 means no limit
SELECT * FROM s('plum', 'all');
--> error: zindex: top must be a whole number >= 0, not 'all'; the options come after it, and -1 means no limit

-- An index may have the name of a hidden column.
CREATE VIRTUAL TABLE total USING zindex(notes, title);
CREATE VIRTUAL TABLE z_options USING zindex(notes, title);
SELECT key, z_total FROM total('jam', -1, 'all');
--> 1|1
SELECT key, total FROM z_options('jam', -1, 'all');
--> 1|1
