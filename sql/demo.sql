-- A tour of zfunc. Run it with sql/demo.sh. The lines that start with --> show the output.
CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO docs(body) VALUES
  ('A banana and a bandana'),
  ('Keep the two lists separate'),
  ('Did you receive the letter from Việt Nam?');

.print Count ana, overlaps included:
SELECT id, zcount(body, 'ana') FROM docs;
--> Count ana, overlaps included:
--> 1|3
--> 2|0
--> 3|0

.print List where it is, with one wrong letter allowed:
SELECT id, pos, matched, distance FROM docs, zmatches(body, 'ana', 1) WHERE id = 1;
--> List where it is, with one wrong letter allowed:
--> 1|4|ana|0
--> 1|6|ana|0
--> 1|8|a a|1
--> 1|10|and|1
--> 1|17|and|1
--> 1|20|ana|0

.print Find the misspelt word seperate:
SELECT id, body FROM docs WHERE zfind_near(body, 'seperate');
--> Find the misspelt word seperate:
--> 2|Keep the two lists separate

.print Search as a person types, with swaps, no accents and an unfinished word:
SELECT zsearch_snippet(body, 'veit recieve let', '[', ']', 32) FROM docs
WHERE zsearch(body, 'veit recieve let') ORDER BY zsearch(body, 'veit recieve let') DESC;
--> Search as a person types, with swaps, no accents and an unfinished word:
--> …[receive] the [let]ter from [Việt] Nam…
