-- Loads a FASTA file with wrapped lines, in the sqlite3 shell. First, a small one to load:
SELECT writefile('input.fasta', replace('>one first gene|ACGTAC|GTNN||>two|ggcc|ta', '|', char(13, 10)));
--> 47

-- One row for each line. In ascii mode, no | or " in a header means anything.
CREATE TEMP TABLE lines(line TEXT);
.mode ascii
.separator "\037" "\n"
.import input.fasta lines
.mode list

-- A record runs from one header to the next. nopunct drops the CR of Windows, and any - or *.
CREATE TABLE sequences AS
SELECT rtrim(substr(header, 2), char(13)) AS name,
       (SELECT zfold(group_concat(line, ''), 'nopunct') FROM lines
        WHERE rowid > first AND rowid < next) AS bases
FROM (SELECT ztext(line, 'latin1') AS header, rowid AS first, lead(rowid, 1, 9e18) OVER (ORDER BY rowid) AS next
      FROM lines WHERE ltrim(line, char(65279)) GLOB '>*');

SELECT * FROM sequences;
--> one first gene|ACGTACGTNN
--> two|ggccta
