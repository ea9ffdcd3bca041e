-- A motif with mismatches, on both strands of a circular genome.
CREATE TABLE plasmids(name TEXT, sequence TEXT);
INSERT INTO plasmids VALUES ('made-up', 'AATGCCGTTACGGTATGATCCGGCATTATAGGCCGCGTAT');

-- On the other strand the motif reads as its reverse complement.
WITH motifs(strand, motif) AS (VALUES ('+', 'TATAAT'), ('-', 'ATTATA'))
SELECT strand, pos, matched, distance
FROM plasmids, motifs, zmatches(sequence, motif, 1, 'cyclic nocase')
ORDER BY pos;
--> +|14|TATGAT|1
--> -|25|ATTATA|0
--> +|38|TATAAT|0
