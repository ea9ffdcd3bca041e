-- zsearch, zsearch_highlight and zsearch_snippet. Also in UTF-16.
CREATE TABLE cases(text, query, found);
INSERT INTO cases VALUES
  ('Tomato soup with basil', 'basil tomatoe', 1), ('Tomato soup', 'tomato basil', 0),
  ('e-mail me', 'email', 1), ('email me', 'e-mail', 1), ('an e mail', 'email', 1), ('sunflower', 'sun flo', 1),
  ('Hausmeisterwohnung', 'meister', 1), ('Hausmeisterwohnung', 'us', 0), ('the rapist', 'herap', 0),
  ('ภาษาไทยง่าย', 'ไทย', 1), ('ガイドブック', 'がいど', 1), ('ガギ', 'ガキ', 0), ('주간회의록', '회의', 1),
  ('감자탕', '감ㅈ', 1), ('감자탕', '가', 1),
  ('necessary', 'neccesary', 1), ('calendar', 'calen', 1), ('calendar', 'claen', 1), ('calendar', 'clae', 0),
  ('calendar notes', 'claen notes', 0), ('an ox', 'ax', 0), ('model a320', 'a321', 0),
  ('0.75 l', '75', 1), ('7.5 l', '75', 0), ('7 5', '75', 0), ('75', '7.5', 0), ('75', '7 5', 0), ('7,5', '7.5', 1),
  ('12,500', '12500', 1), ('12500', '12 500', 1), ('12,500', '12,5', 1), ('1,00,000', '100000', 1), ('0.125', '0125', 0),
  ('12345.67', '1234567', 0), ('3.14159265', '314159265', 0), ('١٢٫٥', '125', 0), ('１２．５', '12.5', 1),
  ('06 12 34 56 78', '0612 345 678', 1), ('0612345678', '06 12 34 56 78', 1), ('555.010.9999', '555-0109999', 1),
  ('555.0199', '5550199', 1), ('½', '12', 0), ('v3.7.14', '3.7', 1),
  ('1,234.567', '1234567', 0), ('192.168.1.11', '192.168.11.1', 0), ('+7 495 123-45-67', '+7 495 123 4567', 1),
  ('01 23 45 67 89', '012345 6789', 1), ('+442079460958', '20 7946 0958', 1), ('555-123-4567', '5551', 1),
  ('2 5 2019', '25', 0), ('the rapist', 'thera pist', 0), ('ist', 'iß', 0), ('Spaß', 'aß', 0),
  ('C# in depth', 'c#', 1), ('Cobol', 'c#', 0), ('new york', '"new york" "', 1), ('new yorker', '„new york“', 0),
  ('york, new', '"new york', 0), ('a "b', 'a"b', 1), ('anything', '- * ""', 0), (2024, 20, 1), (x'746561', x'746561', 1);
SELECT 'wrong: ' || text || ' / ' || query FROM cases WHERE (zsearch(text, query) > 0) <> found;

CREATE TABLE docs(title, body);
INSERT INTO docs VALUES ('Carpet', ''), ('Car', ''), ('Oscar', ''), ('Cat', ''), ('Car hire', ''), (NULL, 'by car'), ('Bus', '');
SELECT group_concat(ifnull(title, body)) FROM (SELECT * FROM docs WHERE zsearch(title, body, 'car') ORDER BY zsearch(title, body, 'car') DESC);
--> Car,Car hire,by car,Carpet,Cat,Oscar
-- Each row has a better text, a worse one, and the query.
SELECT 'wrong: ' || column1 FROM (VALUES
  ('configuration file', 'cone file', 'conf file'), ('international law', 'winter law', 'inter law'),
  ('take 5 mg', '2.5 mg', '5 mg'), ('take 500 mg', '2,500 mg', '500 mg'), ('take 2 mg', 'take 2.5 mg', 'mg 2'),
  ('Tom & Jerry', 'Tom Jerry', 'tom & jerry '), ('bind', 'binding', 'bin'), ('1 2 3', '1 2 x 3', '1 2 3'),
  ('cafécrème', 'cafecreme', 'café crème'), ('élephent', 'elephent', 'élephant'))
WHERE zsearch(column1, column3) <= zsearch(column2, column3) OR NOT zsearch(column2, column3);
SELECT typeof(zsearch('a', 'b')), quote(zsearch(NULL, 'a')), quote(zsearch('a', NULL)), zsearch(1, 2, 3, 4, 5, 6, 7, 8, 9, '9 1') > 0;
--> real|0.0|NULL|1
SELECT zsearch('ＰＤＦ’s', 'pdf''s') = zsearch('PDF''s', 'pdf''s'), zsearch('résumé', 'resume') < zsearch('resume', 'resume');
--> 1|1

SELECT zsearch_highlight('<Salt> & pepper', 'peper salt', '<b>', '</b>', 'html nocase cyclic');
--> &lt;<b>Salt</b>&gt; &amp; <b>pepper</b>
SELECT zsearch_highlight('The WiFi in a cart; art (C#)', 'wi fi art c#', '[', ']'), zsearch_highlight('restaurants', 'resta', '[', ']'), zsearch_highlight('restaurants', 'retsa', '[', ']');
--> The [WiFi] in a cart; [art] ([C#])|[resta]urants|[restaurants]
SELECT zsearch_highlight('किताबें', 'किताब', '[', ']'), zsearch_highlight('tea', '', '[', ']'), typeof(zsearch_highlight(x'61', x'61', '', '')), quote(zsearch_highlight('a', 'a', NULL, ''));
--> [किताबें]|tea|text|NULL
SELECT column1, zsearch_snippet('Salt the water. It doesn''t take 2.5 hours: add salt and pepper, then serve it warm.', 'pepper salt', '[', ']', column1)
FROM (VALUES (0), (3), (12), (15), (30), (52), (64), (99));
--> 0|…
--> 3|[Sal]…
--> 12|[Salt] the…
--> 15|…[salt] and [pepper]…
--> 30|…add [salt] and [pepper], then…
--> 52|…2.5 hours: add [salt] and [pepper], then serve it warm.
--> 64|…doesn't take 2.5 hours: add [salt] and [pepper], then serve it warm.
--> 99|[Salt] the water. It doesn't take 2.5 hours: add [salt] and [pepper], then serve it warm.
SELECT zsearch_snippet('从前有座山，山里有座庙，庙里有个老和尚', '座庙', '[', ']', 8), zsearch_snippet('Donaudampfschiff fährt', 'x', '[', ']', 5), zsearch_snippet('Donaudampfschiff fährt', 'dampf', '[', ']', 9);
--> …里有[座庙]，庙里有…|Donau…|…u[dampf]sch…

SELECT zsearch_snippet('        Notes on all things', 'x', '', '', 9), zsearch_snippet(' Notes on all', 'x', '', '', 9), zsearch_snippet('a b c', 'b', '', '', 0);
--> …Notes on…| Notes on…|…
SELECT zsearch_highlight('2026-12-21, or 20261221', '2026 12 21', '[', ']');
--> [2026]-[12]-[21], or [20261221]

SELECT zsearch('a');
--> error: zsearch: a text or the query is missing; write zsearch(text [, text ...], query)
SELECT zsearch('a', replace(printf('%.100c', 'a'), 'a', 'a - ')) > 0;
--> 1
SELECT zsearch('a', replace(printf('%.101c', 'a'), 'a', 'a '));
--> error: zsearch: the query has more than 100 terms; shorten it, or put quotes round words that belong together
SELECT zsearch_highlight('a', printf('%.50001c', 'a'), '', '');
--> error: zsearch_highlight: the query has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it
SELECT zsearch_snippet('a', 'a', '', '', -1);
--> error: zsearch_snippet: size must be a whole number >= 0, not -1
SELECT zsearch_highlight('a', 'a', '', '', 'htm');
--> error: zsearch_highlight: unknown option 'htm'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT zfunc_version(1);
--> error: wrong number of arguments to function zfunc_version()

-- No index can hold a score, but an untrusted schema may use one.
PRAGMA trusted_schema = OFF;
CREATE VIEW scores AS SELECT zsearch(title, 'bus') AS score, zsearch_snippet(title, 'bus', '', '', 9) FROM docs;
SELECT count(*) FROM scores WHERE score;
--> 1
CREATE INDEX by_score ON docs(zsearch(title, 'bus'));
--> error: non-deterministic functions prohibited in index expressions
