-- Sorts reads by the barcode near their start, with up to one mismatch.
CREATE TABLE samples(sample TEXT, barcode TEXT PRIMARY KEY);
INSERT INTO samples VALUES ('soil', 'ACGTTGCA'), ('lake', 'GGATCCTA'), ('reef', 'GGATCCGT');
CREATE TABLE reads(id INTEGER PRIMARY KEY, bases TEXT);
INSERT INTO reads(bases) VALUES
  ('ACGTTGCATTTTCAGCAGTC'), ('TACGATGCATTTCAGCAGTC'), ('GGATCCTATTTTCAGCAGTC'),
  ('GGATCCGATTTTCAGCAGTC'), ('CCCCCCCCTTTTACGTTGCA');

CREATE VIRTUAL TABLE temp.barcodes USING zpatterns(samples, barcode);

-- The barcode lies within the first 12 bases. A read goes to the nearest one, unless two are as near.
CREATE TEMP VIEW sorted AS
SELECT id, (SELECT CASE count(DISTINCT sample) WHEN 1 THEN sample ELSE 'ambiguous' END
            FROM barcodes(substr(bases, 1, 12), 1) JOIN samples ON barcode = pattern
            GROUP BY distance ORDER BY distance LIMIT 1) AS sample
FROM reads;

SELECT id, ifnull(sample, 'none') FROM sorted;
--> 1|soil
--> 2|soil
--> 3|lake
--> 4|ambiguous
--> 5|none
