-- How zindex follows its table, and what it says where it cannot. Also in UTF-16.
PRAGMA trusted_schema = OFF;
PRAGMA foreign_keys = ON;
CREATE TABLE kinds(name PRIMARY KEY);
CREATE TABLE pets(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, kind REFERENCES kinds ON UPDATE CASCADE ON DELETE CASCADE, tag UNIQUE);
INSERT INTO kinds VALUES ('rabbit'), ('parrot');
INSERT INTO pets VALUES (1, 'Thumper', 'rabbit', 'a'), (2, 'Polly', 'parrot', 'b'), (3, 'Hazel', 'rabbit', 'c');
CREATE VIRTUAL TABLE s USING zindex(pets, name, kind);
CREATE VIEW rabbits AS SELECT group_concat(key) FROM (SELECT key FROM s('rabbit') ORDER BY key);

-- Triggers and commands leave the counters alone, but for total_changes().
INSERT INTO pets VALUES (40, 'Clover', 'rabbit', 'd');
SELECT * FROM rabbits;
--> 1,3,40
SELECT changes(), last_insert_rowid();
--> 1|40
INSERT INTO s(s) VALUES ('optimize'), ('rebuild');
CREATE VIRTUAL TABLE second USING zindex(pets, name);
SELECT last_insert_rowid();
--> 40
DROP TABLE second;

-- Only a change to what is indexed is noted.
UPDATE pets SET tag = upper(tag), name = name;
SELECT count(*) FROM s_zchanges;
--> 0
UPDATE pets SET name = 'cLover' WHERE id = 40;
SELECT key FROM s('c lover') WHERE missing = 0;
--> 40
INSERT INTO s(s) VALUES ('integrity-check');
UPDATE OR ABORT pets SET rowid = 4 WHERE id = 40;
INSERT INTO pets VALUES (2, '', 'rabbit', 'x') ON CONFLICT (id) DO UPDATE SET kind = excluded.kind;
SELECT * FROM rabbits;
--> 1,2,3,4
REPLACE INTO pets VALUES (5, 'Kiwi', 'parrot', 'A');
SELECT * FROM rabbits;
--> 2,3,4
UPDATE kinds SET name = 'macaw' WHERE name = 'parrot';
SELECT key FROM s('macaw');
--> 5
DELETE FROM kinds WHERE name = 'macaw';
SELECT count(*) FROM s('kiwi');
--> 0

-- A change that takes the place in the log of one that was rolled back.
BEGIN;
UPDATE pets SET name = 'Strawberry' WHERE id = 4;
SELECT key FROM s('strawberry');
--> 4
ROLLBACK;
UPDATE pets SET name = 'Blackavar' WHERE id = 2;
SELECT key FROM s('strawberry blackavar');
--> 2

-- A row that was evicted without a note, and comes back.
INSERT INTO pets VALUES (6, 'Bigwig', 'rabbit', 'F');
BEGIN;
UPDATE OR REPLACE pets SET tag = 'F' WHERE id = 2;
SELECT * FROM rabbits;
--> 2,3,4
SELECT * FROM rabbits;
--> 2,3,4
ROLLBACK;
BEGIN;
SELECT * FROM rabbits;
--> 2,3,4,6
COMMIT;

-- A search that sees a change before the index's own trigger does, and then stops it.
CREATE TEMP TRIGGER no_twins AFTER UPDATE ON pets WHEN EXISTS (SELECT 1 FROM s(new.name) WHERE key <> new.id)
BEGIN SELECT RAISE(ABORT, 'that name is taken'); END;
INSERT INTO pets VALUES (7, 'Fiver', 'rabbit', 'G');
UPDATE pets SET name = 'Hazel' WHERE id = 7;
--> error: that name is taken
SELECT key FROM s('fiver');
--> 7
DROP TRIGGER no_twins;

-- A statement that writes what it finds.
UPDATE pets SET tag = tag || '!' WHERE id IN (SELECT key FROM s('fiver'));
UPDATE pets SET name = name || ' junior' WHERE id IN (SELECT key FROM s('fiver bigwig'));
DELETE FROM pets WHERE id IN (SELECT key FROM s('junior'));
SELECT * FROM rabbits;
--> 2,3,4
PRAGMA count_changes = ON;
INSERT INTO s(s) VALUES ('optimize'), ('rebuild');
--> 2
PRAGMA count_changes = OFF;
PRAGMA query_only = ON;
SELECT * FROM rabbits;
--> 2,3,4
PRAGMA query_only = OFF;
DROP VIEW rabbits;
PRAGMA foreign_keys = OFF;

-- What passes the triggers by, integrity-check finds.
CREATE TEMP TRIGGER hush AFTER UPDATE ON pets BEGIN SELECT RAISE(IGNORE); END;
UPDATE pets SET name = 'Pipkin' WHERE id = 3;
DROP TRIGGER hush;
INSERT INTO s(s) VALUES ('integrity-check');
--> error: zindex: "s" has missed a change to "pets"; run INSERT INTO "s"("s") VALUES ('rebuild')
INSERT INTO s(s) VALUES ('rebuild');

-- New names.
ALTER TABLE pets RENAME TO "the animals";
ALTER TABLE "the animals" RENAME name TO "called ""so""";
ALTER TABLE "the animals" RENAME id TO number;
ALTER TABLE "the animals" ADD name;
ALTER TABLE s RENAME TO t;
INSERT INTO "the animals" VALUES (8, 'Silver', NULL, NULL, 'Pipkin');
SELECT key FROM t('pipkin silver') ORDER BY key;
--> 3
--> 8
INSERT INTO t(t) VALUES ('rebuild'), ('integrity-check');
DROP TABLE "the animals";
SELECT key FROM t('silver');
--> error: zindex: no such table: pets, in the index's own database main; run DROP TABLE "t", and create it again
INSERT INTO t(t) VALUES ('rebuild');
--> error: zindex: no such table: pets, in the index's own database main; run DROP TABLE "t", and create it again
DROP TABLE t;

-- A migration that drops the triggers, and one that leaves them on the old table.
CREATE TABLE pets(id INTEGER PRIMARY KEY, name);
INSERT INTO pets VALUES (1, 'Thumper');
CREATE VIRTUAL TABLE s USING zindex(pets, name);
CREATE TABLE fresh(id TEXT PRIMARY KEY, name);
INSERT INTO fresh SELECT 'p' || id, name FROM pets;
DROP TABLE pets;
ALTER TABLE fresh RENAME TO pets;
ALTER TABLE s RENAME TO t;
SELECT key FROM t('thumper');
--> error: zindex: "t" has lost its triggers on "pets", as happens when a table is made anew, so it may have missed changes; run INSERT INTO "t"("t") VALUES ('rebuild')
INSERT INTO t(t) VALUES ('optimize');
SELECT key FROM t('thumper');
--> p1
ALTER TABLE pets RENAME TO old_pets;
CREATE TABLE pets(id INTEGER PRIMARY KEY, name);
INSERT INTO pets VALUES (2, 'Thumper');
SELECT key FROM t('thumper');
--> error: zindex: "t" has lost its triggers on "pets", as happens when a table is made anew, so it may have missed changes; run INSERT INTO "t"("t") VALUES ('rebuild')
INSERT INTO t(t) VALUES ('rebuild');
SELECT key FROM t('thumper');
--> 2
DROP TABLE t;
DROP TABLE old_pets;
DROP TABLE pets;
SELECT name FROM sqlite_master WHERE sql IS NOT NULL;
--> kinds

-- Without a primary key, VACUUM closes the gaps between rowids.
CREATE TABLE lines(words);
INSERT INTO lines VALUES ('amber'), ('beryl'), ('coral');
CREATE VIRTUAL TABLE s USING zindex(lines, words);
VACUUM;
SELECT key FROM s('coral');
--> 3
INSERT INTO s(s) VALUES ('optimize');
SELECT rowid FROM s_zstate;
--> 2
DELETE FROM lines WHERE words = 'amber';
VACUUM;
SELECT key FROM s('coral');
--> error: zindex: the rowids of "lines" were renumbered, as VACUUM and dumps do where there is no primary key of one column; run INSERT INTO "s"("s") VALUES ('rebuild')
INSERT INTO s(s) VALUES ('optimize');
SELECT key FROM s('coral');
--> 2

-- Damage, and a later format.
UPDATE s_zstate SET format = 99;
SELECT key FROM s('coral');
--> error: zindex: "s" has the format of a later zfunc, which this one cannot read; run INSERT INTO "s"("s") VALUES ('rebuild')
DROP TABLE s_zchanges;
SELECT key FROM s('coral');
--> error: zindex: "s" is damaged; run INSERT INTO "s"("s") VALUES ('rebuild')
INSERT INTO s(s) VALUES ('rebuild');
UPDATE s_zblocks SET block = zeroblob(length(block));
INSERT INTO s(s) VALUES ('integrity-check');
--> error: zindex: "s" is damaged; run INSERT INTO "s"("s") VALUES ('rebuild')
INSERT INTO s(s) VALUES ('rebuild');
SELECT key FROM s('coral');
--> 2
PRAGMA integrity_check;
--> ok
