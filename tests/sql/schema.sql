-- Use in a schema that is not trusted. Also in UTF-16.
PRAGMA trusted_schema = OFF;
CREATE TABLE notes(
  body TEXT CHECK (zcount(body, 'secret', 1, 'typos') = 0),
  folded AS (zfold(body)) STORED,
  marked AS (zhighlight(body, 'tea', '*', '*', 0, 'nocase')),
  excerpt AS (zsnippet(body, 'tea', '', '', 1)),
  period AS (zperiod(body)));
CREATE INDEX by_distance ON notes(zdistance(body, 'coffee', 3, 'edits')) WHERE zfind_near(body, 'cof');
CREATE VIEW teas AS SELECT notes.rowid AS note, pos FROM notes, zmatches(folded, 'tea');
CREATE TABLE log(repeats);
CREATE TRIGGER on_note AFTER INSERT ON notes BEGIN
  INSERT INTO log SELECT max(z) + zcount(new.body, 'f') FROM zarray(new.body);
END;
INSERT INTO notes(body) VALUES ('Téa or TEA'), ('cofee, cof'), ('coffee');
SELECT marked FROM notes LIMIT 1;
--> Téa or *TEA*
SELECT group_concat(note || ':' || pos) FROM teas;
--> 1:1,1:8
SELECT group_concat(repeats) FROM log;
--> 1,5,2
SELECT body FROM notes INDEXED BY by_distance
WHERE zfind_near(body, 'cof') AND zdistance(body, 'coffee', 3, 'edits') = 1;
--> cofee, cof
INSERT OR IGNORE INTO notes(body) VALUES ('a secert');
SELECT count(*) FROM notes;
--> 3
PRAGMA integrity_check;
--> ok
CREATE INDEX by_kernel ON notes(zfunc_kernel());
--> error: non-deterministic functions prohibited in index expressions
CREATE TABLE drinks(name CHECK (zsearch(name, 'tea')));
INSERT OR IGNORE INTO drinks VALUES ('green tea'), ('milk');
SELECT name FROM drinks;
--> green tea

-- With STAT4, the planner itself calls a function whose arguments are constant.
CREATE TABLE numbers(n, other);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 200)
INSERT INTO numbers SELECT i % 7, i % 11 FROM c;
CREATE INDEX by_n ON numbers(n);
CREATE INDEX by_other ON numbers(other);
ANALYZE;
SELECT count(*) FROM numbers WHERE n = zcount('aXa', 'a') AND other > zfind_near('abcdefgh', 'gg', 1, 'edits');
--> 10
