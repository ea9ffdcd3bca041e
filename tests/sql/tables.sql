-- zmatches and zarray as tables. Also in UTF-16.
CREATE TABLE docs(id INTEGER PRIMARY KEY, text, pattern, k);
INSERT INTO docs VALUES (1, 'abcab', 'ab', 0), (2, 'none', 'ab', 0), (3, 'xbab', 'ab', 1), (4, NULL, 'a', 0);

SELECT group_concat(id || ':' || pos) FROM docs, zmatches(text, pattern);
--> 1:1,1:4,3:3
SELECT group_concat(id || ':' || pos) FROM zmatches(docs.text, 'ab', docs.k), docs;
--> 1:1,1:4,3:1,3:3
SELECT group_concat(id || ':' || pos) FROM zmatches('xbab', 'ab', docs.k), docs WHERE id > 2;
--> 3:1,3:3,4:3
SELECT group_concat(id || ':' || ifnull(pos, '-')) FROM docs LEFT JOIN zmatches(text, pattern);
--> 1:1,1:4,2:-,3:3,4:-
SELECT group_concat((SELECT ifnull(max(pos), 0) FROM zmatches(text, pattern, k))) FROM docs;
--> 4,0,3,0
SELECT group_concat(a.pos || '-' || b.pos)
FROM zmatches('a.b.a.b', 'a') AS a JOIN zmatches('a.b.a.b', 'b') AS b ON b.pos > a.pos;
--> 1-3,1-7,5-7
SELECT group_concat(inner_match.pos)
FROM zmatches('aab aab', 'aab') AS outer_match, zmatches(outer_match.matched, 'a') AS inner_match;
--> 1,2,1,2
SELECT group_concat(pos) FROM zmatches('aaaaaa', 'a') WHERE pos < 2 OR pos = 4 OR len = 2;
--> 1,4
SELECT group_concat(pos) FROM docs, zmatches(text, 'b') WHERE id = 3 OR pos = 5;
--> 5,2,4
SELECT pos FROM zmatches('aaaaaa', 'a') LIMIT 2 OFFSET 3;
--> 4
--> 5
SELECT pos FROM zmatches('aaa', 'a') ORDER BY pos DESC LIMIT 1;
--> 3
SELECT group_concat(pos) FROM (SELECT pos FROM docs, zmatches(text, 'b') ORDER BY pos);
--> 2,2,4,5
SELECT pos FROM zmatches('xbab', 'ab', 1) ORDER BY distance, pos;
--> 3
--> 1

-- Arguments as constraints, and the hidden columns.
SELECT pos FROM zmatches WHERE z_options = 'nocase' AND z_pattern = 'B' AND z_text = 'ab';
--> 2
SELECT z_text, z_pattern, z_k, quote(z_options) FROM zmatches('ab', 'b');
--> ab|b|0|''
SELECT quote(z_text), quote(z_pattern), quote(z_k), z_options FROM zmatches(x'3132', 2, 0.0, 'html');
--> X'3132'|2|0.0|html
SELECT DISTINCT z_text, quote(z_pattern) FROM zarray('ab');
--> ab|NULL
SELECT group_concat(z) FROM zarray WHERE z_text = 'aab' AND z_pattern = 'ab';
--> 1,2,0
SELECT pos, z_pattern FROM zmatches WHERE z_text = 'ba' AND z_pattern IN ('a', 'b') ORDER BY pos;
--> 1|b
--> 2|a

-- The sides of an OR may have different arguments, or the same ones.
SELECT count(*) FROM zmatches WHERE (z_text = 'aa' AND z_pattern = 'a') OR (z_text = 'bb' AND z_pattern = 'b');
--> 4
SELECT count(*) FROM zmatches
WHERE (z_text = 'aaa' AND z_pattern = 'a' AND pos < 3) OR (z_text = 'aaa' AND z_pattern = 'a' AND pos > 1);
--> 3

SELECT count(*) FROM zmatches WHERE (z_text = 'a28da88ac' AND z_pattern = 'a') OR (z_text = 'aed02082' AND z_pattern = 'a');
--> 4

-- ORDER BY pos needs no sort. The second query shows that a sort would be seen.
.once plan.txt
EXPLAIN QUERY PLAN SELECT * FROM zmatches('aa', 'a') ORDER BY pos;
SELECT zcount(readfile('plan.txt'), 'VIRTUAL TABLE'), zcount(readfile('plan.txt'), 'B-TREE');
--> 1|0
.once plan.txt
EXPLAIN QUERY PLAN SELECT * FROM zmatches('aa', 'a') ORDER BY len;
SELECT zcount(readfile('plan.txt'), 'B-TREE');
--> 1

-- Only =, IS and IN pass an argument. Any other test is a filter on the hidden column.
SELECT count(*) FROM zmatches('aa', 'a') WHERE z_k > 0;
--> 0
SELECT pos FROM zmatches('ab', 'xb') WHERE z_k IS 1;
--> 1

-- Text that looks like a number stays text.
SELECT pos, matched FROM zmatches WHERE z_text = 'agent 007 paid 1.50' AND z_pattern IN ('007', '1.50') ORDER BY pos;
--> 7|007
--> 16|1.50
SELECT count(*) FROM zarray WHERE z_text IN ('0012', '1e3') AND z_pattern IN ('00', '1.0');
--> 14

-- SQLite never shows us an argument from a table that must be read later. The reference has the mend.
CREATE TABLE settings(k);
INSERT INTO settings VALUES (1);
SELECT count(*) FROM zmatches('ab', 'xb', k) CROSS JOIN settings;
--> 0
SELECT count(*) FROM settings CROSS JOIN zmatches('ab', 'xb', k);
--> 1
SELECT count(*) FROM settings CROSS JOIN zmatches
WHERE z_k = k AND (z_text = 'ab' AND z_pattern = 'xb' OR z_text = 'cd' AND z_pattern = 'xd');
--> 2
