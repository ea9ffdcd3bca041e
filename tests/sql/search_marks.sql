-- zsearch_marks. Also in UTF-16.
SELECT * FROM zsearch_marks('Zoë buys red tea', 'tea zoe');
--> 1|3|Zoë
--> 14|3|tea
SELECT pos, typeof(matched) FROM zsearch_marks(2026, 2026);
--> 1|text
SELECT (SELECT count(*) FROM zsearch_marks(NULL, 'tea')), (SELECT count(*) FROM zsearch_marks('tea', NULL)),
       (SELECT count(*) FROM zsearch_marks('', 'tea')), (SELECT count(*) FROM zsearch_marks('tea', ''));
--> 0|0|0|0
SELECT count(*) FROM zsearch_marks('tea', printf('%.60000c', 'a'));
--> error: zsearch_marks: the query has 60000 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it

-- Markers put in at the rows' offsets give the highlight, for each text and query made of these
-- words. The highlight is called between the rows, and must not disturb them.
CREATE TABLE words(word);
INSERT INTO words VALUES ('tea'), ('teapot'), ('Zoë'), ('zoe' || char(776)), ('recieve'), ('receive'),
  ('C++'), ('e-mail'), ('東京都'), ('京都'), ('getValue'), ('1,000'), ('👩‍🔬');
CREATE TABLE texts AS SELECT a.word || gap.column1 || b.word || ', ' || a.word AS body
  FROM words AS a, words AS b, (VALUES (' '), ('')) AS gap;
CREATE TABLE queries AS SELECT word AS query FROM words
  UNION ALL SELECT a.word || ' ' || b.word FROM words AS a JOIN words AS b ON b.rowid = a.rowid + 1;
CREATE TABLE spans AS SELECT texts.rowid AS t, queries.rowid AS q, pos, len,
    matched = substr(body, pos, len) AND instr(zsearch_highlight(body, query, '[', ']'), matched) AS is_right
  FROM texts, queries, zsearch_marks(body, query);
CREATE INDEX by_case ON spans(t, q, pos);
WITH RECURSIVE marked(t, q, query, body, done, result) AS (
  SELECT texts.rowid, queries.rowid, query, body, length(body) + 1, body FROM texts, queries
  UNION ALL
  SELECT t, q, query, body, pos,
    substr(result, 1, pos - 1) || '[' || substr(result, pos, len) || ']' || substr(result, pos + len)
  FROM marked JOIN spans USING (t, q)
  WHERE pos = (SELECT max(pos) FROM spans AS s WHERE s.t = marked.t AND s.q = marked.q AND s.pos < done))
SELECT count(*), sum(result IS zsearch_highlight(body, query, '[', ']'))
FROM (SELECT query, body, result, min(done) FROM marked GROUP BY t, q);
--> 8450|8450
SELECT count(*) > 3000, min(is_right) FROM spans;
--> 1|1
