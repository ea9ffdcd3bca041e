-- Types, NULL and NUL. Also in UTF-16.
SELECT zfind_near(x'c5bc77', x'77', 0), zfind_near(x'c5bc77', 'w', 0), zfind_near('żw', x'77', 0);
--> 3|2|2
SELECT typeof(matched), hex(matched) FROM zmatches(x'00ff00', x'ff00');
--> blob|FF00
SELECT typeof(matched), matched FROM zmatches(x'c5bc77', 'żw');
--> text|żw
SELECT zcount(x'', x''), zcount(x'', 'a'), zcount(zeroblob(5), zeroblob(2)), zperiod(x'c5bcc5bc');
--> 0|0|4|2
SELECT group_concat(z, '') FROM zarray(x'c5bcc5');
--> 001
SELECT (SELECT count(*) FROM zarray(x'c5bc', x'c5')), (SELECT count(*) FROM zarray(x'c5bc', 'ż'));
--> 2|1
SELECT hex(z_options) FROM zmatches('a', 'a', 0, x'68746d6c');
--> 68746D6C

-- In bytes only ASCII folds, results are BLOBs, and markers decide nothing.
SELECT hex(zfold(x'41c389')), typeof(zfold(x'')), zcount(x'41c389', x'61c3a9', 0, 'nocase noaccent');
--> 61C389|blob|0
SELECT hex(zsnippet(x'010203', x'02', 'é', x'ff', 0)), typeof(zhighlight(x'01', x'01', '', ''));
--> E280A6C3A902FFE280A6|blob
SELECT zhighlight('ab', 'a', x'c3a9', x'21'), zcount('A', 'a', 0, x'6e6f63617365');
--> éa!b|1

-- A constant BLOB stays one, while the text's type changes from row to row.
SELECT group_concat(zfind_near(column1, x'77', 0)) FROM (VALUES ('żw'), (x'c5bc77'), ('żw'), ('żw'), (x'c5bc77'), (x'c5bc77'), ('żw'));
--> 2,3,2,2,3,3,2

SELECT zcount(1001, 0), zfind_near(-2.5, '.', 0), (SELECT matched || typeof(z_text) FROM zmatches(1.5, 5));
--> 2|3|5real
SELECT zcount('abc', 'xx', 2), zcount('abc', 'xx', 2.0), zcount('abc', 'xx', '2'), zcount('abc', 'xx', 1e300);
--> 2|2|2|2

SELECT zcount('a' || char(0) || 'a' || char(0), char(0)), zfind_near('a' || char(0) || 'b', 'b', 0);
--> 2|3

SELECT coalesce(zcount(NULL, 'a'), zcount('a', NULL), zcount('a', 'a', NULL), zcount('a', 'a', 0, NULL),
                zfind_near(NULL, 'a', -1), zdistance('a', 'a', 'bad', NULL), zperiod(NULL),
                zfold(NULL), zfold('a', NULL), zhighlight('a', 'a', NULL, ''), zhighlight('a', 'a', '', NULL),
                zsnippet('a', 'a', '', '', NULL), zsnippet('a', 'a', '', '', 1, NULL), 'all NULL');
--> all NULL
SELECT (SELECT count(*) FROM zmatches(NULL, 'a')) + (SELECT count(*) FROM zmatches('a', NULL))
     + (SELECT count(*) FROM zmatches('a', 'a', NULL)) + (SELECT count(*) FROM zmatches('a', 'a', 0, NULL))
     + (SELECT count(*) FROM zarray(NULL)) + (SELECT count(*) FROM zarray('a', NULL));
--> 0

-- Any argument may change from row to row, beside others that do not.
CREATE TABLE calls(pattern, k, options);
INSERT INTO calls VALUES ('ab', 0, ''), ('ab', 0, ''), ('ab', 0, ''), ('ab', 1, ''), ('ab', 0, 'nocase'),
                         ('AB', 0, ''), ('ab', NULL, ''), ('ab', 0, '');
SELECT group_concat(zcount('ab AB ax', pattern, k, options)), group_concat(zcount('ab AB ax', 'ab', k)),
       group_concat(zcount('ab AB ax', 'ab', 0, options)), group_concat(zcount(pattern, 'ab', 0, 'nocase'))
FROM calls;
--> 1,1,1,2,2,1,1|1,1,1,2,1,1,1|1,1,1,1,2,1,1,1|1,1,1,1,1,1,1,1
-- Each call keeps its own constant k and options, while the pattern and its type change.
SELECT group_concat(zcount('ab AB ax', column1, 1)), group_concat(zcount('ab AB ax', column1, 0, 'nocase')),
       group_concat(zcount('ab AB ax', column1, '0', printf('%.300cnocase', ' '))),
       group_concat(zfind_near(x'c5bc6162', column1, 0.0))
FROM (VALUES ('ab'), ('ax'), ('AB'), (x'6162'), (NULL), ('zz'), ('ab'));
--> 2,2,1,2,0,2|2,1,2,2,0,2|2,1,2,2,0,2|2,0,0,3,0,2

-- More patterns than the cache holds, short and long, that differ only in the middle.
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000),
words(word) AS (SELECT printf('%.*c', i % 3 * 90, '<') || (i % 500) || printf('%.*c', i % 3 * 90, '>') FROM n)
SELECT sum(zfind_near('...' || word, word, 0)), sum(zdistance(word, word, 2, 'edits')) FROM words;
--> 8000|0
