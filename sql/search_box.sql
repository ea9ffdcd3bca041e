-- A search box: words in any order, misspelt or unfinished; the best row first; safe HTML.
CREATE TABLE docs(title TEXT, body TEXT);
INSERT INTO docs VALUES
  ('Menu', 'Starters & mains at the Restaurant du Marché, open daily'),
  ('Restaurants', 'The best ones are near the <old> marché'),
  ('Hours', 'The restaurant is closed on Sundays');

-- An application binds :q to whatever was typed. Put the title before the body.
.parameter set :q "marche restuara"
SELECT zsearch_highlight(title, :q, '<b>', '</b>', 'html'), zsearch_snippet(body, :q, '<b>', '</b>', 36, 'html')
FROM docs
WHERE zsearch(title, body, :q)
ORDER BY zsearch(title, body, :q) DESC
LIMIT 10;
--> <b>Restaurants</b>|…best ones are near the &lt;old&gt; <b>marché</b>
--> Menu|…the <b>Restaurant</b> du <b>Marché</b>, open daily
