-- Several words at once, in any order, each with its own typos.
CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO docs(body) VALUES
  ('Connection timeout while reading the database'),
  ('Databse backup finished'),
  ('database: conection refused');
CREATE TABLE words(word TEXT);
INSERT INTO words VALUES ('database'), ('connection');

-- The rows that have every word, nearest first.
SELECT id, sum(distance) AS total
FROM (SELECT id, zdistance(body, word, 1, 'typos nocase') AS distance FROM docs, words)
GROUP BY id
HAVING count(distance) = (SELECT count(*) FROM words)
ORDER BY total;
--> 1|0
--> 3|1

-- Where each word stands in one row.
SELECT pos, word, matched
FROM docs, words, zmatches(body, word, 1, 'typos nocase')
WHERE id = 3
ORDER BY pos;
--> 1|database|database
--> 11|connection|conection
