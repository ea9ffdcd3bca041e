-- The rows of zpatterns, and its arguments. Also in UTF-16.
CREATE TABLE terms(term TEXT COLLATE NOCASE);
INSERT INTO terms VALUES ('ice'), ('ice cream'), ('cream'), ('cream'), ('Cream'), ('cream cake'),
  ('crème'), ('東京'), ('京都'), (''), (NULL);
CREATE VIRTUAL TABLE temp.found USING zpatterns(terms, term);

SELECT * FROM found('nice cream cake');
--> ice cream|2|9|0|ice cream
--> ice|2|3|0|ice
--> cream cake|6|10|0|cream cake
--> cream|6|5|0|cream
SELECT pattern, pos FROM found('東京都');
--> 東京|1
--> 京都|2
SELECT pattern, matched FROM found('CREAM', 0, 'nocase');
--> Cream|CREAM
--> cream|CREAM
SELECT pattern, pos FROM found('nice cream', 0, 'words');
--> cream|6
SELECT pattern, distance, matched FROM found('a CRMEE', 1, 'typos nocase noaccent words');
--> crème|1|CRMEE
SELECT pattern, pos, len, matched FROM found('cei', 0, 'cyclic');
--> ice|3|3|ice
SELECT count(*) FROM found('') UNION ALL SELECT count(*) FROM found(NULL)
UNION ALL SELECT count(*) FROM found('ice', NULL) UNION ALL SELECT count(*) FROM found('ice', 0, NULL);
--> 0
--> 0
--> 0
--> 0

-- Under nooverlap the patterns compete: the nearest, the leftmost, the longest, the first by bytes.
SELECT pattern FROM found('ice cream cake', 0, 'nooverlap');
--> ice cream
SELECT pattern, distance FROM found('ace cream cake', 1, 'nooverlap');
--> ice|1
--> cream cake|0
SELECT pattern FROM found('CREAM', 0, 'nooverlap nocase');
--> Cream
-- A match that has lost makes way for a worse one of the same pattern.
CREATE VIEW rivals(name) AS VALUES ('abc'), ('cdefg');
CREATE VIRTUAL TABLE rivalry USING zpatterns(rivals, name);
SELECT pattern, distance, matched FROM rivalry('abcdefg', 1, 'edits nooverlap');
--> abc|0|abc
--> cdefg|1|defg

-- The hidden columns, and arguments that change from row to row.
SELECT z_text, z_k, quote(z_options) FROM found WHERE z_text = 'ice';
--> ice|0|''
SELECT z_k, z_options FROM found('ICE', '0', 'nocase');
--> 0|nocase
WITH calls(k, options) AS (VALUES (0, ''), (1, ''), (0, 'nocase'), (1.0, 'words'), (0, ''))
SELECT group_concat((SELECT count(*) FROM found('ICE dice', k, options))) FROM calls;
--> 1,1,2,0,1
WITH RECURSIVE n(k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM n WHERE k < 23)
SELECT count(*) - (SELECT count(*) FROM n, (SELECT DISTINCT term COLLATE BINARY AS term FROM terms),
  zmatches('ice cream cake', term, k % 12)) FROM n, found('ice cream cake', k % 12);
--> 0
SELECT a.pattern, b.pattern FROM found('ice cream', 0, 'nooverlap') AS a, found(a.matched, 0, 'words') AS b;
--> ice cream|ice cream
--> ice cream|ice
--> ice cream|cream
SELECT count(*) FROM found WHERE z_text = 'ice' OR (z_text = 'rice' AND z_k = 0);
--> 2
SELECT group_concat(pos) FROM (SELECT pos FROM found('ice, ice') ORDER BY pos DESC);
--> 6,1
SELECT group_concat(pattern) FROM (SELECT pattern FROM found('ice, cream') ORDER BY pattern);
--> cream,ice

-- A number is searched for as its text, and comes back as it was. Of equal bytes, TEXT is kept.
CREATE TABLE codes(code);
INSERT INTO codes VALUES (12), (2.5), (7), ('7');
CREATE VIRTUAL TABLE coded USING zpatterns(codes, code);
SELECT quote(pattern), pos FROM coded(712.5);
--> '7'|1
--> 12|2
--> 2.5|3
UPDATE codes SET code = 2.5000000000000004 WHERE code = 2.5;
SELECT count(*) FROM coded(2.5) WHERE pattern = 2.5;
--> 0

-- Two BLOBs count bytes, and any other pair characters.
DELETE FROM codes;
INSERT INTO codes VALUES (x'62'), ('c'), (x'a9');
SELECT quote(pattern), pos, quote(matched) FROM coded(x'c3a9c3a96263');
--> X'A9'|2|X'A9'
--> 'c'|4|'c'
--> X'A9'|4|X'A9'
--> X'62'|5|X'62'
SELECT quote(pattern), pos, quote(matched) FROM coded('éébc');
--> X'62'|3|'b'
--> 'c'|4|'c'

SELECT * FROM found;
--> error: zpatterns: the text is missing; write found(text [, k [, options]])
SELECT * FROM found('ice', -1);
--> error: zpatterns: found: k must be a whole number >= 0, not -1
SELECT * FROM found('ice', 'nocase');
--> error: zpatterns: found: the options 'nocase' are in the place of k; write found(text, 0, 'nocase')
SELECT * FROM found('ice', 0, 5);
--> error: zpatterns: found: unknown option '5'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT * FROM found('ice', 0, 'loose');
--> error: zpatterns: found: unknown option 'loose'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT * FROM found('ice', 0, 'cyclic words');
--> error: zpatterns: found: 'cyclic' cannot be combined with 'words'; leave one out
INSERT INTO terms VALUES (printf('%.50001c', 'x'));
SELECT * FROM found('ice', 2);
--> error: zpatterns: found: the pattern has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it, or pass a k of 1
SELECT pos, len, distance FROM found(printf('ice%.50000cy', 'x'), 1);
--> 1|3|0
--> 3|50001|1
--> 4|50001|1
INSERT INTO found(pattern) VALUES ('tea');
--> error: table found may not be modified
