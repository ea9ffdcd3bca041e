-- What zindex can be made of, and what it leaves behind. Also in UTF-16.
CREATE TABLE notes(id INTEGER PRIMARY KEY, title, body);
INSERT INTO notes VALUES (1, 'walnut', 'shell');
CREATE VIEW recent AS SELECT * FROM notes;
CREATE INDEX by_title ON notes(title);
CREATE TABLE pairs(a, b, words, PRIMARY KEY (a, b)) WITHOUT ROWID;
CREATE TABLE masked(rowid, _rowid_, oid);
CREATE TABLE unkeyed(id SERIAL PRIMARY KEY, words);
INSERT INTO unkeyed(words) VALUES ('walnut');
CREATE TABLE counted(n INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE TABLE taken_zchanges(mine);
CREATE VIRTUAL TABLE other USING zindex(notes, title);
CREATE TABLE known AS SELECT name FROM sqlite_master WHERE name IS NOT NULL UNION SELECT 'known';

-- A failure leaves nothing, also within a transaction. There SQLite 3.31 still knows the name
-- until it next reads a table, so each has its own.
BEGIN;
INSERT INTO notes VALUES (2, 'hazel', 'twig');
CREATE VIRTUAL TABLE s1 USING zindex;
--> error: zindex: a table and its columns are missing; write zindex(table, column [, column ...])
CREATE VIRTUAL TABLE s2 USING zindex(notes);
--> error: zindex: a table and its columns are missing; write zindex(table, column [, column ...])
CREATE VIRTUAL TABLE s3 USING zindex(nodes, title);
--> error: zindex: no such table: nodes, in the index's own database main
CREATE VIRTUAL TABLE temp.s USING zindex(notes, title);
--> error: zindex: no such table: notes, in the index's own database temp
CREATE VIRTUAL TABLE s4 USING zindex(notes, title, text);
--> error: zindex: no such column: text, in the table notes
CREATE VIRTUAL TABLE s5 USING zindex(notes, title, TITLE);
--> error: zindex: the column TITLE of notes is named twice
CREATE VIRTUAL TABLE s6 USING zindex(notes, "title" UNINDEXED);
--> error: zindex: "title" UNINDEXED is not a name; a column may be followed by one of html, markdown or json, and by weight and a number above 0, and the settings are synonyms = table and boost = column
CREATE VIRTUAL TABLE s7 USING zindex(recent, title);
--> error: zindex: recent is a view, and only an ordinary table tells of its changes
CREATE VIRTUAL TABLE s8 USING zindex(by_title, title);
--> error: zindex: by_title is an index, and only an ordinary table tells of its changes
CREATE VIRTUAL TABLE s9 USING zindex(other, found);
--> error: zindex: other is a virtual table, and only an ordinary table tells of its changes
CREATE VIRTUAL TABLE s10 USING zindex(pairs, words);
--> error: zindex: "pairs" has neither a primary key of one column nor a rowid that can be named, so no key could tell its rows; give it one
CREATE VIRTUAL TABLE s11 USING zindex(masked, oid);
--> error: zindex: "masked" has neither a primary key of one column nor a rowid that can be named, so no key could tell its rows; give it one
CREATE VIRTUAL TABLE s12 USING zindex(unkeyed, words);
--> error: zindex: "unkeyed" has a row whose primary key is NULL, which no search could list; run UPDATE "unkeyed" SET "id" = ... WHERE "id" IS NULL
CREATE VIRTUAL TABLE Score USING zindex(notes, title);
--> error: zindex: an index cannot be named Score, as one of its columns is
CREATE VIRTUAL TABLE taken USING zindex(notes, title);
--> error: zindex: the index needs the name taken_zchanges, which is taken; drop or rename what has it
CREATE VIRTUAL TABLE s13 USING zindex(sqlite_sequence, name);
--> error: cannot create trigger on system table
ALTER TABLE other RENAME TO found;
--> error: zindex: an index cannot be named found, as one of its columns is
ALTER TABLE other RENAME TO taken;
--> error: there is already another table or index with this name: taken_zchanges
COMMIT;
SELECT name FROM sqlite_master EXCEPT SELECT name FROM known;
SELECT name FROM known EXCEPT SELECT name FROM sqlite_master;
SELECT key FROM other('hazel');
--> 2

-- So does a rollback, and DROP TABLE.
BEGIN;
CREATE VIRTUAL TABLE s USING zindex(notes, body);
SELECT key FROM s('twig');
--> 2
ROLLBACK;
UPDATE unkeyed SET id = 'first';
CREATE VIRTUAL TABLE s USING zindex(unkeyed, words);
SELECT type, name FROM sqlite_master WHERE name NOT IN known AND sql IS NOT NULL ORDER BY 1, 2;
--> table|s
--> table|s_zblocks
--> table|s_zchanges
--> table|s_zkeys
--> table|s_zstate
--> trigger|s_zdelete
--> trigger|s_zinsert
--> trigger|s_zupdate
DROP TABLE s;
SELECT name FROM sqlite_master EXCEPT SELECT name FROM known;

-- Names stay names.
CREATE TABLE "it's ""x""; {db} %s"("a""b" PRIMARY KEY, "c]d", "e`f", "typeof(old.", "g'h", "");
INSERT INTO "it's ""x""; {db} %s" VALUES ('k', 'alder', 'birch', 'cedar', 'dogwood', 'elder');
CREATE VIRTUAL TABLE "s""; --{name}" USING zindex([it's "x"; {db} %s], "c]d", `e``f`, [typeof(old.], 'g''h', "");
SELECT key, missing FROM "s""; --{name}"('alder birch cedar dogwood elder');
--> k|0
UPDATE "it's ""x""; {db} %s" SET "a""b" = 'l', "" = 'poplar';
INSERT INTO "s""; --{name}"("s""; --{name}") VALUES ('optimize'), ('integrity-check');
ALTER TABLE "s""; --{name}" RENAME TO "'%d";
SELECT key FROM "'%d"('poplar');
--> l
DROP TABLE "'%d";

-- Each kind of key comes back as it is.
CREATE TABLE mixed(k PRIMARY KEY, words) WITHOUT ROWID;
INSERT INTO mixed VALUES (7, 'plum'), ('7', 'plum'), (x'37', 'plum'), (7.5, 'plum');
CREATE VIRTUAL TABLE s USING zindex(MIXED, WORDS);
INSERT INTO mixed VALUES ('', 'plum'), (x'', 'plum'), ('007', 'plum');
SELECT quote(key) FROM s('plum') ORDER BY key;
--> 7
--> 7.5
--> ''
--> '007'
--> '7'
--> X''
--> X'37'
SELECT count(*) FROM mixed CROSS JOIN s('plum') ON key = k;
--> 7
SELECT count(*) FROM s('plum') WHERE key = 'none';
--> 0
DROP TABLE s;
CREATE TABLE cased(k TEXT PRIMARY KEY COLLATE NOCASE, words);
INSERT INTO cased VALUES ('Ab', 'plum');
CREATE VIRTUAL TABLE s USING zindex(cased, words);
REPLACE INTO cased VALUES ('aB', 'pear');
SELECT key, (SELECT count(*) FROM s('plum')) FROM s('pear') WHERE key = 'AB' COLLATE NOCASE;
--> aB|0
DROP TABLE s;
CREATE TABLE wide(a, b, rowid, words, PRIMARY KEY (a, b));
INSERT INTO wide(_rowid_, words) VALUES (-9223372036854775808, 'plum'), (0, 'plum'), (9223372036854775807, 'plum');
CREATE VIRTUAL TABLE s USING zindex(wide, words);
SELECT key FROM s('plum');
--> -9223372036854775808
--> 0
--> 9223372036854775807
DROP TABLE s;

-- A key that becomes NULL is not passed over in silence.
CREATE VIRTUAL TABLE s USING zindex(unkeyed, words);
INSERT INTO unkeyed(words) VALUES ('pecan');
SELECT key FROM s('pecan');
--> error: zindex: "unkeyed" has a row whose primary key is NULL, which no search could list; run UPDATE "unkeyed" SET "id" = ... WHERE "id" IS NULL
INSERT INTO s(s) VALUES ('optimize'), ('rebuild');
INSERT INTO s(s) VALUES ('integrity-check');
--> error: zindex: "unkeyed" has a row whose primary key is NULL, which no search could list; run UPDATE "unkeyed" SET "id" = ... WHERE "id" IS NULL
UPDATE unkeyed SET id = 'second' WHERE id IS NULL;
SELECT key FROM s('pecan');
--> second
DROP TABLE s;

-- An empty table, generated columns, and many columns.
CREATE TABLE people(first, last, whole AS (first || ' ' || last), loud AS (upper(last) || ' esq') STORED);
CREATE VIRTUAL TABLE s USING zindex(people, whole, loud);
SELECT count(*) FROM s('ada');
--> 0
INSERT INTO people VALUES ('Ada', 'Byron');
INSERT INTO s(s) VALUES ('optimize');
UPDATE people SET last = 'Lovelace';
SELECT missing, (SELECT count(*) FROM s('byron')) FROM s('ada lovelace esq');
--> 0|0
DROP TABLE s;
CREATE TABLE ten(a, b, c, d, e, f, g, h, i, j);
INSERT INTO ten(j) VALUES ('plum');
INSERT INTO ten(h) VALUES ('plum');
CREATE VIRTUAL TABLE s USING zindex(ten, a, b, c, d, e, f, g, h, i, j);
SELECT count(*) FROM s('plum');
--> 2
DROP TABLE s;

-- Of a long word only the start counts.
CREATE TABLE long(words);
INSERT INTO long VALUES (printf('%.120c', '7') || '1'), (printf('%.120c', '7') || '2'), (printf('%.119c', '7') || '3');
CREATE VIRTUAL TABLE s USING zindex(long, words);
SELECT key FROM s(printf('%.120c', '7') || '2 ') ORDER BY key;
--> 1
--> 2
DROP TABLE s;

-- Other databases, with tables of the same names.
ATTACH ':memory:' AS "an other";
CREATE TABLE "an other".notes(title);
CREATE TEMP TABLE notes(title);
CREATE VIRTUAL TABLE "an other".other USING zindex(notes, title);
CREATE VIRTUAL TABLE temp.other USING zindex(notes, title);
INSERT INTO "an other".notes(rowid, title) VALUES (30, 'walnut');
INSERT INTO temp.notes(rowid, title) VALUES (40, 'walnut');
SELECT a.key, b.key, c.key FROM main.other('walnut') AS a, "an other".other('walnut') AS b, temp.other('walnut') AS c;
--> 1|30|40
DROP TRIGGER "an other".other_zinsert;
SELECT key FROM "an other".other('walnut');
--> error: zindex: "an other"."other" has lost its triggers on "notes", as happens when a table is made anew, so it may have missed changes; run INSERT INTO "an other"."other"("other") VALUES ('rebuild')
INSERT INTO "an other"."other"("other") VALUES ('rebuild');
SELECT key FROM "an other".other('walnut');
--> 30
DROP TABLE "an other".other;
DETACH "an other";
