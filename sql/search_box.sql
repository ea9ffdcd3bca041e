-- A search box: the best row first, safe HTML, and "did you mean".
CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO docs(title, body) VALUES
  ('Menu', 'Starters & mains at the Restaurant du Marché, open daily'),
  ('Parking', 'Behind the <old> marché'),
  ('Hours', 'We are closed on Sundays');

-- Put the title before the body.
CREATE VIRTUAL TABLE docs_search USING zindex(docs, title, body);

-- An application binds :q to whatever was typed. missing counts the terms that a row lacks.
.parameter set :q "resturant marché"
SELECT zsearch_highlight(title, hit.found, '<b>', '</b>', 'html'),
       zsearch_snippet(body, hit.found, '<b>', '</b>', 36, 'html'), hit.missing
FROM docs_search(:q) AS hit JOIN docs ON docs.id = hit.key
ORDER BY hit.score DESC
LIMIT 10;
--> Menu|…the <b>Restaurant</b> du <b>Marché</b>, open daily|0
--> Parking|Behind the &lt;old&gt; <b>marché</b>|1

-- This is plain text, so escape it before it goes into a page.
SELECT corrected FROM docs_search(:q, 1);
--> restaurant marché
