-- Degenerate primers on both strands, and the product between two of them.
CREATE TABLE sequences(name TEXT, bases TEXT);
INSERT INTO sequences VALUES ('made-up', 'TTAGCCTACGGGAGGCAGCAGTTCAAGTCGATTAGATACCCTGGTAGACCAA');
CREATE TABLE primers(primer TEXT, letters TEXT);
INSERT INTO primers VALUES ('341F', 'CCTACGGGNGGCWGCAG'), ('806R', 'GGACTACNVGGGTWTCTAAT');

-- On the other strand a primer reads as its reverse complement. pos counts along the stored strand.
-- For a plasmid, add 'cyclic'; to allow gaps, add 'edits'.
CREATE VIEW hits AS
SELECT name, primer, strand, pos, len, distance
FROM sequences, primers, (SELECT '+' AS strand UNION ALL SELECT '-'),
     zmatches(bases, CASE strand WHEN '+' THEN letters ELSE zrevcomp(letters) END, 2, 'iupac');

SELECT name, primer, strand, pos, distance FROM hits ORDER BY name, pos;
--> made-up|341F|+|5|0
--> made-up|806R|-|31|1

-- A product runs from a hit on + to a later one on -, here within 5,000 bases.
SELECT name, forward.pos, substr(bases, forward.pos, reverse.pos + reverse.len - forward.pos)
FROM hits AS forward JOIN hits AS reverse USING (name) JOIN sequences USING (name)
WHERE forward.strand = '+' AND reverse.strand = '-' AND forward.primer <> reverse.primer
  AND reverse.pos BETWEEN forward.pos + forward.len AND forward.pos + 5000;
--> made-up|5|CCTACGGGAGGCAGCAGTTCAAGTCGATTAGATACCCTGGTAGACC
