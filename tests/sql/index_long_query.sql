-- In a long query on a large table, the commonest words only break ties. They still list and count.
CREATE TABLE words(n INTEGER PRIMARY KEY, word);
WITH RECURSIVE c(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM c WHERE n < 59)
INSERT INTO words SELECT n, 'z' || char(97 + n / 8, 97 + n % 8) || 'x' FROM c;
-- The higher a word's number, the more rows have it. Row 20,000 + n has only word n.
CREATE TABLE docs(id INTEGER PRIMARY KEY, body);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 11000)
INSERT INTO docs SELECT i, (SELECT group_concat(word, ' ') FROM words WHERE (i * 37 + n * n * i / 7) % 128 < n + 36) FROM c;
INSERT INTO docs SELECT 20000 + n, word FROM words;
CREATE VIRTUAL TABLE s USING zindex(docs, body);
CREATE TABLE asked AS SELECT group_concat(word, ' ') AS query FROM words;
CREATE TABLE hits AS SELECT key, score, missing FROM asked, s(query, 20000, 'exact');

SELECT count(*) = (SELECT count(body) FROM docs), min(score) > 0 FROM hits;
--> 1|1
SELECT count(*) FROM hits JOIN docs ON id = key WHERE missing <> 60 - (length(body) + 1) / 5;
--> 0
SELECT key, score * 100 > (SELECT score FROM hits WHERE key = 20000) FROM hits WHERE key IN (20010, 20059);
--> 20010|1
--> 20059|0
SELECT (SELECT group_concat(key) FROM asked, s(query, 10, 'exact')) =
  (SELECT group_concat(key) FROM (SELECT key FROM hits ORDER BY score DESC, key LIMIT 10));
--> 1
