-- A tour of zfunc. Run it with sql/demo.sh. The lines that start with --> show the output.
CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
INSERT INTO docs(title, body) VALUES
  ('Lunch', 'A banana and a bandana'),
  ('Spare battery', 'Keep it separate from the drill'),
  ('Post', 'Did you receive the letter from Việt Nam?');

.print zcount counts ana, overlaps included:
SELECT id, zcount(body, 'ana') FROM docs;
--> zcount counts ana, overlaps included:
--> 1|3
--> 2|0
--> 3|0

.print zmatches lists where it is, with one wrong letter allowed:
SELECT id, pos, matched, distance FROM docs, zmatches(body, 'ana', 1) WHERE id = 1;
--> zmatches lists where it is, with one wrong letter allowed:
--> 1|4|ana|0
--> 1|6|ana|0
--> 1|8|a a|1
--> 1|10|and|1
--> 1|17|and|1
--> 1|20|ana|0

.print zfind_near finds the misspelt word seperate:
SELECT id, body FROM docs WHERE zfind_near(body, 'seperate');
--> zfind_near finds the misspelt word seperate:
--> 2|Keep it separate from the drill

.print zsearch filters by veit recieve let, with swaps, no accents and an unfinished word:
SELECT zsearch_snippet(body, 'veit recieve let', '[', ']', 32) FROM docs
WHERE zsearch(body, 'veit recieve let') ORDER BY zsearch(body, 'veit recieve let') DESC;
--> zsearch filters by veit recieve let, with swaps, no accents and an unfinished word:
--> …[receive] the [let]ter from [Việt] Nam…

.print zindex ranks the table for cheap batteries for a dril, after one statement:
.print CREATE VIRTUAL TABLE docs_search USING zindex(docs, title, body);
CREATE VIRTUAL TABLE docs_search USING zindex(docs, title, body);
SELECT zsearch_highlight(title, hit.found, '[', ']'), zsearch_snippet(body, hit.found, '[', ']', 120)
FROM docs_search('cheap batteries for a dril') AS hit JOIN docs ON docs.id = hit.key
ORDER BY hit.score DESC LIMIT 1;
--> zindex ranks the table for cheap batteries for a dril, after one statement:
--> CREATE VIRTUAL TABLE docs_search USING zindex(docs, title, body);
--> Spare [battery]|Keep it separate from the [drill]

.print It sees a new row by itself, and corrects harbuor map:
INSERT INTO docs(title) VALUES ('Harbour map');
SELECT key, corrected FROM docs_search('harbuor map', 1);
--> It sees a new row by itself, and corrects harbuor map:
--> 4|harbour map
