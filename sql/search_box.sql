-- A search box: forgives typos, case and accents, ranks by distance, and gives safe HTML.
CREATE TABLE docs(title TEXT, body TEXT);
INSERT INTO docs VALUES
  ('Menu', 'Starters & mains at the Restaurant du Marché, open daily'),
  ('Review', 'The best restarant in town, says <anonymous>'),
  ('Hours', 'Closed on Sundays');

-- An application binds :q. Short queries get a smaller k, or they would match everything.
.parameter set :q restaurant
WITH query(q, k) AS (SELECT :q, CASE WHEN length(:q) < 4 THEN 0 WHEN length(:q) < 8 THEN 1 ELSE 2 END)
SELECT title, zsnippet(body, q, '<b>', '</b>', 16, k, 'typos nocase noaccent html')
FROM query, docs
WHERE zfind_near(body, q, k, 'typos nocase noaccent')
ORDER BY zdistance(body, q, k, 'typos nocase noaccent')
LIMIT 10;
--> Menu|… &amp; mains at the <b>Restaurant</b> du Marché, open…
--> Review|The best <b>restarant</b> in town, says &lt;…
