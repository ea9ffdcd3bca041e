-- What zindex finds and shows, and how it goes with the rest of SQL. Also in UTF-16.
CREATE TABLE shop(id INTEGER PRIMARY KEY, name TEXT, about TEXT, shelf INT);
INSERT INTO shop VALUES
  (1, 'Copper kettle', 'Whistles on the hob', 1),
  (2, 'Berry jam', 'Boiled in the orchard kitchen', 2),
  (3, 'Garden hose', 'Twenty metres, with the nozzle', 1),
  (4, 'Garden chair', 'Folds flat for the winter', 2),
  (5, 'Winterhandschuhe', 'Aus Wolle gestrickt', 1),
  (6, 'Лампа настольная', 'Светит ярко', 2),
  (7, '不锈钢的厨房水壶', '容量两升', 1),
  (8, 'Drill DW745X', 'Calls setTorqueLimit over the air', 2),
  (9, 'Diary 1987', NULL, 1),
  (10, 'Chair garden sign', 'Write by e-mail, at -5 degrees', 2),
  (11, 'Kitaplar', '도서관에서', 1),
  (12, 4711, x'7065707065726d696e74', 2),
  (13, NULL, NULL, 1),
  (14, 'Crème brûlée torch', 'Burns the sugar', 2);
CREATE VIRTUAL TABLE s USING zindex(shop, name, about);
CREATE TABLE asked(query);
CREATE VIEW firsts AS SELECT query, key, missing FROM asked LEFT JOIN s(query, 1) ORDER BY asked.rowid;

-- The ways to find a term.
INSERT INTO asked VALUES ('KETTLE'), ('creme brulee'), ('dw-745 x'), ('noz zle'), ('berries'), ('лампами'),
  ('kitaplarda'), ('handschuhe'), ('torque'), ('orch'), ('nozle'), ('copper whsitl'), ('厨房不锈钢'), ('도서관'),
  (4711), ('peppermint'), ('1987'), ('1988'), ('kettle submarine'), ('email');
SELECT query, key FROM firsts;
--> KETTLE|1
--> creme brulee|14
--> dw-745 x|8
--> noz zle|3
--> berries|2
--> лампами|6
--> kitaplarda|11
--> handschuhe|5
--> torque|8
--> orch|2
--> nozle|3
--> copper whsitl|1
--> 厨房不锈钢|7
--> 도서관|11
--> 4711|12
--> peppermint|12
--> 1987|9
--> 1988|
--> kettle submarine|1
--> email|10
SELECT key, missing FROM s('garden hose submarine') ORDER BY key;
--> 3|1
--> 4|2
--> 10|2
SELECT key FROM s('garden chair') WHERE missing = 0 ORDER BY key;
--> 4
--> 10
SELECT count(*) FROM s('garden hose submarine') WHERE missing < 2;
--> 1
SELECT count(*) FROM s('garden hose submarine') WHERE missing <= 2.5;
--> 3
SELECT count(*) FROM s('garden hose') WHERE missing = -1;
--> 0
SELECT key FROM s('garden hose') WHERE missing > 0 ORDER BY key;
--> 4
--> 10

-- Phrases and minus.
SELECT key FROM s('"garden chair"');
--> 4
SELECT count(*) FROM s('"hose garden"');
--> 3
SELECT key FROM s('garden -chair');
--> 3
SELECT key FROM s('garden -"garden chair"') ORDER BY key;
--> 3
--> 10
SELECT key FROM s('-kettle');
--> 1
SELECT (SELECT count(*) FROM s('sign e-mail') WHERE key = 10), (SELECT count(*) FROM s('sign -5') WHERE key = 10),
  (SELECT count(*) FROM s('garden "-sign"') WHERE key = 10);
--> 1|1|1

-- Nothing that is typed is an error.
DELETE FROM asked;
INSERT INTO asked VALUES (NULL), (''), (' '), ('"'), ('""'), ('-'), ('-"'), ('(*)'), (x''), (x'00');
SELECT count(*), count(key) FROM firsts;
--> 10|0
SELECT key FROM s('NEAR(kettle* AND "copper', 1);
--> 1

-- The columns.
SELECT typeof(key), typeof(score), score > 0, typeof(missing), typeof(found), typeof(corrected) FROM s('kettle');
--> integer|real|1|integer|text|null
SELECT s, z_top IS NULL, rowid FROM s('1987');
--> 1987|1|9
SELECT typeof(s), z_top FROM s(1987, '2');
--> integer|2
SELECT zsearch_highlight(name, found, '[', ']') FROM s('berries', 1) JOIN shop ON id = key;
--> [Berry] jam
SELECT zsearch_snippet(about, found, '[', ']', 80) FROM s('the nozle', 1) JOIN shop ON id = key;
--> Twenty metres, with the [nozzle]
SELECT DISTINCT corrected FROM s('gadren chair');
--> garden chair
SELECT count(corrected) FROM s('garden chair');
--> 0
SELECT key FROM s WHERE s = 'kettle';
--> 1
SELECT key FROM s WHERE s MATCH 'kettle' AND z_top IS 1;
--> 1
SELECT key FROM s WHERE s = 'kettle' OR s = 'jam' ORDER BY key;
--> 1
--> 2
SELECT key FROM s WHERE s IN ('kettle', 'jam') ORDER BY key;
--> 1
--> 2

-- A row whose first column is the query comes first, and `top` does not change the order.
SELECT key FROM s('garden chair', 1);
--> 4
SELECT (SELECT count(*) FROM s('garden', 0)), (SELECT count(*) FROM s('garden', NULL)),
  (SELECT count(*) FROM s('garden', 2)), (SELECT count(*) FROM s('garden', 1e30));
--> 0|0|2|3
CREATE TABLE many(n INTEGER PRIMARY KEY, words);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 900)
INSERT INTO many SELECT i, 'oak ' || substr('elm ash fir yew bay box', 1, i % 7 * 4) FROM c;
CREATE VIRTUAL TABLE m USING zindex(many, words);
CREATE TABLE ranked AS SELECT key, score FROM m('oak fir');
SELECT count(*), count(DISTINCT key) FROM ranked;
--> 900|900
SELECT count(*) FROM ranked AS a JOIN ranked AS b ON b.rowid = a.rowid + 1 WHERE b.score > a.score;
--> 0
SELECT column1 FROM (VALUES (1), (7), (60), (850))
WHERE (SELECT group_concat(key) FROM m('oak fir', column1)) = (SELECT group_concat(key) FROM ranked WHERE rowid <= column1)
  AND (SELECT key FROM m('oak fir') LIMIT 1 OFFSET 70) = (SELECT key FROM ranked WHERE rowid = 71);
--> 1
--> 7
--> 60
--> 850

-- Joins, whichever table is read first.
SELECT id FROM shop JOIN s('garden') ON key = id WHERE shelf = 1;
--> 3
SELECT id FROM shop CROSS JOIN s('garden') ON key = id;
--> 3
--> 4
--> 10
SELECT count(*), count(score) FROM shop LEFT JOIN s('garden') ON key = id;
--> 14|3
SELECT id FROM shop WHERE EXISTS (SELECT 1 FROM s('garden chair', 1) WHERE key = id);
--> 4
SELECT key FROM s('garden') WHERE key = 3.0;
--> 3
SELECT key FROM s('garden hose') WHERE key IN (4, 3) ORDER BY score DESC LIMIT 1;
--> 3
SELECT key FROM s('garden hose') WHERE key IN (4, 3) ORDER BY score LIMIT 1;
--> 4
SELECT (SELECT count(*) FROM s('garden', column1)), (SELECT count(*) FROM s('garden hose') WHERE missing <= column1 - 1)
FROM (VALUES (1), (2), (2));
--> 1|1
--> 2|3
--> 2|3
SELECT count(*) FROM s('garden', 2) WHERE z_top > 1 AND s > 'a';
--> 2
SELECT a.key FROM s('garden') AS a JOIN s('winter') AS b USING (key);
--> 4

-- The search is the outer loop, also beside a filter with an index, and needs no sort.
CREATE INDEX by_shelf ON shop(shelf);
.once plan.txt
EXPLAIN QUERY PLAN SELECT name FROM shop JOIN s('garden') ON key = id WHERE shelf = 1 ORDER BY score DESC LIMIT 10;
SELECT zfind_near(lines, 'VIRTUAL TABLE', 0) BETWEEN 1 AND zfind_near(lines, 'shop USING', 0), zcount(lines, 'B-TREE')
FROM (SELECT readfile('plan.txt') AS lines);
--> 1|0
.once plan.txt
EXPLAIN QUERY PLAN SELECT key FROM s('garden') ORDER BY score DESC, key;
SELECT zcount(readfile('plan.txt'), 'B-TREE');
--> 1

-- Bad searches.
SELECT * FROM s;
--> error: zindex: the query is missing; write "s"(query [, top [, options]]), and to change rows, write to "shop"
SELECT * FROM s('jam', -3);
--> error: zindex: top must be a whole number >= 0, not -3; -1 means no limit
SELECT * FROM s('jam', 1.5);
--> error: zindex: top must be a whole number >= 0, not 1.5; -1 means no limit
SELECT * FROM s('jam', 'ten');
--> error: zindex: top must be a whole number >= 0, not 'ten'; the options come after it, and -1 means no limit
SELECT * FROM s('jam', 1, '', 3, 4);
--> error: too many arguments on s() - max 4
SELECT key FROM s(replace(printf('%.1000c', 'x'), 'x', 'jam '));
--> 2
SELECT key FROM s(replace(printf('%.1001c', 'x'), 'x', 'jam '));
--> error: zindex: the query has more than 1000 terms; shorten it
SELECT key FROM s(printf('%.50001c', 'x'));
--> error: zindex: the query has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it

-- Bad writes.
INSERT INTO s(s) VALUES ('optimise');
--> error: zindex: 'optimise' is not a command; they are optimize, rebuild, integrity-check, manual and automatic
INSERT INTO s(key, s) VALUES (1, 'optimize');
--> error: zindex: "s" follows its table by itself; write to "shop", and not to the index
INSERT INTO s(s) VALUES (NULL);
--> error: zindex: "s" follows its table by itself; write to "shop", and not to the index
UPDATE s SET score = 1 WHERE s = 'jam';
--> error: zindex: "s" follows its table by itself; write to "shop", and not to the index
DELETE FROM s WHERE s = 'jam';
--> error: zindex: "s" follows its table by itself; write to "shop", and not to the index
DELETE FROM s;
--> error: zindex: the query is missing; write "s"(query [, top [, options]]), and to change rows, write to "shop"
INSERT INTO s(s) VALUES ('integrity-check');

-- A common piece is marked where it goes on with a rare one, so that no word is marked in part.
CREATE TABLE faq(body);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 9)
INSERT INTO faq SELECT 'パッケージ' || i FROM c UNION ALL SELECT 'パッケージを削除';
CREATE VIRTUAL TABLE faq_search USING zindex(faq, body);
SELECT zsearch_highlight(body, found, '[', ']') FROM faq_search('パッケージを削除する', 1) JOIN faq ON faq.rowid = key;
--> [パッケージを削除]
