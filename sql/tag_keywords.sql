-- Tags texts with a list of keywords, in one pass over each.
CREATE TABLE keywords(word TEXT, tag TEXT);
INSERT INTO keywords VALUES
  ('Mexico', 'country'), ('Mexico City', 'city'), ('São Paulo', 'city'), ('Peru', 'country');
CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO docs(body) VALUES ('From MEXICO CITY to Sao Paulo'), ('Peruse this'), ('Sao Pualo, then Mexico');

CREATE VIRTUAL TABLE temp.spotted USING zpatterns(keywords, word);

-- 'words' keeps Peru out of Peruse, and 'nooverlap' keeps Mexico out of Mexico City.
SELECT docs.id, word, tag
FROM docs, spotted(docs.body, 0, 'nocase noaccent words nooverlap') AS m
JOIN keywords ON word = m.pattern
ORDER BY docs.id, m.pos;
--> 1|Mexico City|city
--> 1|São Paulo|city
--> 3|Mexico|country

-- With a typo, short keywords are near too much. A view leaves them out.
CREATE TEMP VIEW long_keywords AS SELECT word FROM keywords WHERE length(word) >= 5;
CREATE VIRTUAL TABLE temp.misspelt USING zpatterns(long_keywords, word);
SELECT docs.id, m.pattern, m.matched
FROM docs, misspelt(docs.body, 1, 'typos nocase noaccent words') AS m WHERE m.distance > 0;
--> 3|São Paulo|Sao Pualo
