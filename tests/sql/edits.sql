-- Edits, typos and the best-first rule. Also in UTF-16.
SELECT * FROM zmatches('colour, color, colr', 'color', 2, 'edits');
--> 1|6|1|colour
--> 9|5|0|color
--> 16|4|1|colr
SELECT zdistance('teh end', 'the end', 9, 'edits'), zdistance('teh end', 'the end', 9, 'typos'),
       zdistance('teh end', 'the end', 9, 'typos edits'), zdistance('teh end', 'the end');
--> 2|1|1|2

-- Exact occurrences all count, overlaps too, and nothing inexact hides one.
SELECT group_concat(pos || ':' || distance) FROM zmatches('lalalal', 'lal', 2, 'edits');
--> 1:0,3:0,5:0
SELECT group_concat(pos || ':' || matched) FROM zmatches('lalalal', 'lal', 2, 'edits nooverlap');
--> 1:lal,4:a,5:lal

-- Spaces and punctuation are shed, unless they help.
SELECT matched FROM zmatches('«nife», ok', 'knife', 1, 'edits');
--> nife
SELECT matched FROM zmatches('a new-york cab', 'new york', 1, 'edits');
--> new-york
SELECT group_concat('[' || matched || ']', '') FROM zmatches('. .', 'xy', 2, 'edits');
--> [.][ ][.]

-- Each copy overlaps the next, and is nearer. The last letter of all decides the first row.
SELECT group_concat(pos || ':' || distance) FROM zmatches('xb#d#f#hxb#d#fghxb#defghxbcdefghx', 'xbcdefghx', 3, 'nooverlap');
--> 9:2,25:0
SELECT group_concat(pos || ':' || distance) FROM zmatches('xb#d#f#hxb#d#fghxb#defghxbcdefgh#', 'xbcdefghx', 3, 'nooverlap');
--> 1:3,17:1

-- A swap across the boundary between two words of the bit vectors.
WITH lengths(m) AS (VALUES (63), (64), (65), (128), (500))
SELECT m, zdistance('.' || before || 'ба' || after, before || 'аб' || after, 5, 'typos'),
          zdistance('.' || before || 'ба' || after, before || 'аб' || after, 5, 'edits')
FROM (SELECT m, printf('%.*c', min(63, m - 3), 'x') AS before,
             printf('%.*c', max(m - 65, 1), 'y') AS after FROM lengths);
--> 63|1|2
--> 64|1|2
--> 65|1|2
--> 128|1|2
--> 500|1|2
