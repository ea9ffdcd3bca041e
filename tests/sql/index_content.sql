-- Columns with markup and weights, a boost, synonyms, and suggestions.
CREATE TABLE pages(id INTEGER PRIMARY KEY, name TEXT, page TEXT, notes TEXT, tags TEXT, stars);
INSERT INTO pages VALUES
  (1, 'Ink', '<p class="bold">A <b>bold</b>er</p><p>line</p>', 'See [the pens](https://shop.example/quill)', '["blue ink", "well"]', 3),
  (2, 'Pens', '<p>A bolder line</p>', 'A *quill*', '{"kind": "ink well"}', NULL),
  (3, 'Map viewer', '', '', '[]', 20240101), (4, 'Map viewer', '', '', '[]', 20240102), (5, 'Map viewer', '', '', '[]', -4),
  (6, 'Map viewer', '', '', '[]', 'many'), (7, 'Rooms in San Francisco', '', '', '[]', 0), (8, 'SF rooms', '', '', '[]', 0),
  (9, 'Mapping the Côte', '', 'With PostgreSQL and a map', '[]', 1e308);
CREATE TABLE "other words"(typed, finds);
INSERT INTO "other words" VALUES ('SF', 'san francisco'), ('fountain pen', 'ink'), ('nothing', NULL), (NULL, 'map');
CREATE VIRTUAL TABLE s USING zindex(pages, name weight 2.5, page HTML, notes weight 5e-1 markdown, "tags" json,
  synonyms = "other words", boost=stars);

SELECT count(*) FROM s('class kind');
--> 0
SELECT group_concat(key) FROM s('quill');
--> 2
SELECT group_concat(key) FROM s('"bolder line"');
--> 2
SELECT group_concat(key) FROM s('"ink well"');
--> 2
SELECT zsearch_highlight(zplain(page, 'html'), found, '[', ']') FROM s('bolder') JOIN pages ON id = key WHERE key = 2;
--> A [bolder] line

-- A higher boost wins, however little higher. A change to it alone is a change to the row.
SELECT group_concat(key) FROM s('map viewer', -1, 'all');
--> 4,3,5,6
UPDATE pages SET stars = 20240103 WHERE id = 6;
SELECT group_concat(key) FROM s('map viewer', -1, 'all');
--> 6,4,3,5
INSERT INTO s(s) VALUES ('integrity-check');

SELECT group_concat(key) FROM s('sf rooms', -1, 'all');
--> 8,7
SELECT group_concat(key) FROM s('san francisco', -1, 'all');
--> 7
SELECT group_concat(key) FROM s('sf', -1, 'exact');
--> 8
SELECT group_concat(key) FROM s('Fountain-pen', -1, 'all');
--> 1,2
SELECT found FROM s('sf') WHERE key = 7;
--> "San Francisco"
BEGIN;
INSERT INTO "other words" VALUES ('atlas', 'maps');
SELECT count(*) FROM s('atlas');
--> 5
ROLLBACK;
SELECT count(*) FROM s('atlas');
--> 0

SELECT * FROM zcomplete('s', 'ma');
--> map|5
--> Mapping|1
SELECT * FROM zcomplete('main.S', 'Map v');
--> Map viewer|4
SELECT * FROM zcomplete('s', 'the co');
--> the Côte|1
SELECT * FROM zcomplete('s', 'map postg');
--> map PostgreSQL|1
SELECT *, z_top FROM zcomplete('s', 'ma', 1);
--> map|5|1
SELECT count(*) FROM zcomplete('s', 'ink ma');
--> 0
SELECT count(*) FROM (SELECT '' AS text UNION SELECT '?' UNION SELECT NULL), zcomplete('s', text);
--> 0
SELECT * FROM zcomplete('pages', 'ma');
--> error: zcomplete: no such index: 'pages'; SELECT name FROM zindexes lists them
SELECT * FROM zcomplete('s', 'ma', 'some');
--> error: zcomplete: top must be a whole number >= 0, not 'some'; -1 means no limit

CREATE TABLE pair(a, b);
INSERT INTO pair VALUES ('otter', 'river'), ('river', 'otter');
CREATE VIRTUAL TABLE first_counts USING zindex(pair, a, b);
CREATE VIRTUAL TABLE second_counts USING zindex(pair, a weight 1, b weight 3);
CREATE VIRTUAL TABLE both_count USING zindex(pair, a weight 1, b weight 1);
SELECT (SELECT key FROM first_counts('otter')), (SELECT key FROM second_counts('otter')), count(DISTINCT score) FROM both_count('otter');
--> 1|2|1

-- Bad declarations, and a list that has gone.
CREATE VIRTUAL TABLE bad USING zindex(pair, a htlm);
--> error: zindex: no such column: a htlm, in the table pair; a column may be followed by one of html, markdown or json, and by weight and a number above 0, and the settings are synonyms = table and boost = column
CREATE VIRTUAL TABLE bad USING zindex(pair, a weight 0);
--> error: zindex: no such column: a weight 0, in the table pair; a column may be followed by one of html, markdown or json, and by weight and a number above 0, and the settings are synonyms = table and boost = column
CREATE VIRTUAL TABLE bad USING zindex(pair, "a" html json);
--> error: zindex: "a" html json is not a name; a column may be followed by one of html, markdown or json, and by weight and a number above 0, and the settings are synonyms = table and boost = column
CREATE VIRTUAL TABLE bad USING zindex(pair, a, synonym = pair);
--> error: zindex: no such column: synonym = pair, in the table pair; a column may be followed by one of html, markdown or json, and by weight and a number above 0, and the settings are synonyms = table and boost = column
CREATE VIRTUAL TABLE bad USING zindex(pair, a, boost = c);
--> error: zindex: no such column: c, in the table pair
CREATE VIRTUAL TABLE bad USING zindex(pair, a, boost = a, boost = b);
--> error: zindex: boost = b is a second such setting; leave one out
CREATE VIRTUAL TABLE bad USING zindex(pair, boost = b);
--> error: zindex: a table and its columns are missing; write zindex(table, column [, column ...])
CREATE VIRTUAL TABLE bad USING zindex(pair, a, synonyms = nowhere);
--> error: zindex: cannot read the synonyms in nowhere: no such table: main.nowhere
CREATE VIEW narrow AS SELECT a FROM pair;
CREATE VIRTUAL TABLE bad USING zindex(pair, a, synonyms = narrow);
--> error: zindex: the synonyms in narrow need two columns: what is typed, and what that also finds
DROP TABLE "other words";
SELECT * FROM s('ink');
--> error: zindex: cannot read the synonyms in other words: no such table: main.other words
SELECT problem FROM zindexes WHERE name = 's';
--> zindex: cannot read the synonyms in other words: no such table: main.other words
