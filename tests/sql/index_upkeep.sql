-- zindexes, the commands manual and automatic, and optimize after migrations. Also in UTF-16.
PRAGMA trusted_schema = OFF;
SELECT count(*) FROM zindexes();
--> 0
CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT);
CREATE VIRTUAL TABLE s USING zindex(docs, title);
SELECT * FROM zindexes;
--> main|s|docs|0|0|2|

-- A row that changes twice waits once.
INSERT INTO docs VALUES (1, 'walrus'), (2, 'quartz');
UPDATE docs SET title = 'fjord' WHERE id = 2;
SELECT waiting, bytes FROM zindexes;
--> 2|0
CREATE TABLE many AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1200)
SELECT 'walnut ' || i AS title FROM n;
INSERT INTO docs(title) SELECT title FROM many;
SELECT changes(), last_insert_rowid(), waiting, bytes > 0 FROM zindexes;
--> 1200|1202|0|1

-- The setting outlasts the other commands and a new name.
INSERT INTO s(s) VALUES ('manual');
INSERT INTO s(s) VALUES ('optimize'), ('rebuild'), ('integrity-check'), ('manual');
ALTER TABLE s RENAME TO t;
ALTER TABLE t RENAME TO s;
DELETE FROM docs WHERE id > 3;
SELECT waiting, (SELECT group_concat(key) FROM s('walnut')) FROM zindexes;
--> 1199|3
INSERT INTO s(s) VALUES ('automatic');
SELECT waiting, (SELECT group_concat(key) FROM s('walnut')) FROM zindexes;
--> 0|3

-- Each database, any spelling, and no other module's tables.
ATTACH ':memory:' AS "an other";
CREATE TABLE "an other"."my notes"(name TEXT PRIMARY KEY, body);
CREATE VIRTUAL TABLE "an other"."using" /* USING fts5 */ USING [ZINDEX] ("my notes", body);
CREATE TEMP TABLE scraps(body);
CREATE VIRTUAL TABLE temp.s USING zindex(scraps, body);
INSERT INTO "my notes" SELECT title, title FROM many;
INSERT INTO scraps SELECT title FROM many;
SELECT schema, name, source, waiting, bytes > 0, problem FROM zindexes ORDER BY schema;
--> an other|using|my notes|0|1|
--> main|s|docs|0|1|
--> temp|s|scraps|0|1|
DROP TABLE temp.s;
DETACH "an other";

-- One optimize is enough after a migration: a copy that takes the table's place,
CREATE TABLE remade(id INTEGER PRIMARY KEY, title TEXT, year INT);
INSERT INTO remade SELECT id, title || ' amber', 0 FROM docs;
DROP TABLE docs;
SELECT source, problem FROM zindexes;
--> docs|zindex: no such table: docs, in the index's own database main; run DROP TABLE "s", and create it again
ALTER TABLE remade RENAME TO docs;
SELECT problem LIKE 'zindex: "s" has lost its triggers%' FROM zindexes;
--> 1
INSERT INTO s(s) VALUES ('optimize');
UPDATE docs SET title = 'coral' WHERE id = 1;
SELECT problem IS NULL, (SELECT count(*) FROM s('amber')), (SELECT key FROM s('coral')) FROM zindexes;
--> 1|2|1

-- the old table moved aside, and dropped later, all in one transaction,
BEGIN;
INSERT INTO docs(title) SELECT title FROM many;
ALTER TABLE docs RENAME TO old_docs;
CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT);
INSERT INTO docs SELECT id + 10, title FROM old_docs WHERE id <= 3;
INSERT INTO s(s) VALUES ('optimize');
DROP TABLE old_docs;
UPDATE docs SET title = 'birch' WHERE id = 12;
COMMIT;
SELECT source, problem IS NULL, (SELECT key FROM s('coral')), (SELECT key FROM s('birch')) FROM zindexes;
--> docs|1|11|12

-- another kind of key, and back,
CREATE TABLE remade(name TEXT PRIMARY KEY, title TEXT) WITHOUT ROWID;
INSERT INTO remade SELECT 'k' || id, title FROM docs;
DROP TABLE docs;
ALTER TABLE remade RENAME TO docs;
INSERT INTO s(s) VALUES ('optimize');
SELECT key FROM s('birch');
--> k12
CREATE TABLE remade AS SELECT title FROM docs ORDER BY name;
DROP TABLE docs;
ALTER TABLE remade RENAME TO docs;
INSERT INTO s(s) VALUES ('optimize');
SELECT key FROM s('birch');
--> 2

-- renumbered rowids,
DELETE FROM docs WHERE rowid = 1;
VACUUM;
SELECT problem LIKE 'zindex: the rowids of "docs" were renumbered%' FROM zindexes;
--> 1
INSERT INTO s(s) VALUES ('optimize');
SELECT key FROM s('birch');
--> 1

-- one lost trigger,
DROP TRIGGER s_zupdate;
UPDATE docs SET title = 'maple' WHERE rowid = 1;
INSERT INTO s(s) VALUES ('optimize');
SELECT key FROM s('maple birch');
--> 1

-- and new names, which need none.
ALTER TABLE docs RENAME title TO heading;
ALTER TABLE docs RENAME TO papers;
SELECT source, problem IS NULL FROM zindexes;
--> papers|1
INSERT INTO s(s) VALUES ('optimize'), ('integrity-check');

-- What cannot be read of an index is NULL, and its problem is the error of a search.
UPDATE s_zstate SET format = 99;
SELECT format, problem FROM zindexes;
--> 99|zindex: "s" has the format of a later zfunc, which this one cannot read; run INSERT INTO "s"("s") VALUES ('rebuild')
DROP TABLE s_zstate;
DROP TABLE s_zblocks;
DROP TABLE s_zchanges;
SELECT * FROM zindexes;
--> main|s|papers||||zindex: "s" is damaged; run INSERT INTO "s"("s") VALUES ('rebuild')
INSERT INTO s(s) VALUES ('rebuild');
CREATE VIEW health AS SELECT name, problem IS NULL FROM zindexes;
SELECT * FROM health;
--> s|1
