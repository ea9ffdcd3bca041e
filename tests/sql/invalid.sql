-- Invalid UTF-8: each bad byte is a character that equals only itself.
CREATE TABLE broken(body);
INSERT INTO broken SELECT CAST(column1 AS TEXT) FROM (VALUES
  (x'806f6b'), (x'80806f6b'), (x'61806f6b'), (x'c36f6b'), (x'e6976f6b80'), (x'f09f986f6b'),
  (x'ff6f6b'), (x'c1af6b6f6b'), (x'eda0806f6b'), (x'c3a9a96f6b'), (x'6f806b'));
SELECT group_concat(zfind_near(body, 'ok', 0)), sum(zfind_near(body, 'ok', 0) != instr(body, 'ok')),
       sum(zfind_near(body, 'OK', 0, 'nocase noaccent') != instr(body, 'ok')) FROM broken;
--> 2,2,2,2,2,2,2,3,2,2,0|0|0
SELECT sum(zfold(body, 'nocase') = body), sum(zhighlight(body, 'ok', '', '', 1, 'typos') = body) FROM broken;
--> 11|11

-- Half a character does not match inside a whole one, except in bytes.
SELECT zcount('é', x'c3'), zcount('é', x'a9'), zcount(x'c3a9', x'a9'), zcount(CAST(x'c341' AS TEXT), x'c3');
--> 0|0|1|1

-- A Latin-1 letter is one substitution from the real one.
SELECT zdistance(CAST(x'636166e9' AS TEXT), 'café'), zdistance(CAST(x'a335' AS TEXT), '£5');
--> 1|1

-- A stray byte 80-BF shares the position before it.
SELECT pos, len FROM zmatches(CAST(x'61808062' AS TEXT), x'8062');
--> 1|2
SELECT group_concat(pos || ':' || z), zperiod(z_text) FROM zarray(CAST(x'61806180' AS TEXT));
--> 1:0,2:1|1
