-- Where zpatterns takes its list from, and when.
CREATE TABLE fruit(name);
INSERT INTO fruit VALUES ('fig');
CREATE VIRTUAL TABLE picks USING zpatterns(fruit, name);
CREATE VIEW picked AS SELECT group_concat(pattern) FROM picks('fig kiwi lime pear');
SELECT * FROM picked;
--> fig

-- Changes count at once, and no longer when they are rolled back.
BEGIN;
INSERT INTO fruit VALUES ('kiwi');
SAVEPOINT more;
INSERT INTO fruit VALUES ('lime');
SELECT * FROM picked;
--> fig,kiwi,lime
ROLLBACK TO more;
SELECT * FROM picked;
--> fig,kiwi
ROLLBACK;
SELECT * FROM picked;
--> fig
UPDATE fruit SET name = 'pear';
SELECT * FROM picked;
--> pear
DELETE FROM fruit;
SELECT count(*) FROM picks('pear') UNION ALL SELECT count(*) FROM picks(x'70656172', 1, 'nooverlap');
--> 0
--> 0

-- A statement does not see what it adds itself.
INSERT INTO fruit VALUES ('fig');
INSERT INTO fruit SELECT 'kiwi' FROM picks('fig') UNION ALL SELECT 'lime' FROM picks('kiwi');
SELECT * FROM picked;
--> fig,kiwi
UPDATE fruit SET name = (SELECT 'x' || max(pattern) FROM picks(name || ' fig'));
SELECT group_concat(name) FROM fruit;
--> xfig,xkiwi

-- The table may go, and come back as something else.
DROP TABLE fruit;
SELECT * FROM picked;
--> error: zpatterns: no such table: fruit, in the list of picks
CREATE TABLE fruit(kind);
SELECT * FROM picked;
--> error: zpatterns: no such column: fruit.name, in the list of picks
DROP TABLE fruit;
CREATE VIEW fruit(name) AS SELECT CASE WHEN last_insert_rowid() = 77 THEN 'lime' ELSE 'pear' END;
SELECT * FROM picked;
--> pear
CREATE TEMP TABLE elsewhere(id INTEGER PRIMARY KEY);
INSERT INTO elsewhere VALUES (77);
SELECT * FROM picked;
--> lime
DROP VIEW picked;
DROP VIEW fruit;
DROP TABLE picks;

-- In temp it looks where SQLite would, or in the database that is named.
ATTACH ':memory:' AS "far away";
CREATE TABLE "far away".[my "list"]("a.b");
INSERT INTO [my "list"] VALUES ('fig');
CREATE VIRTUAL TABLE temp.anywhere USING zpatterns('MY "LIST"', `a.b`);
CREATE VIRTUAL TABLE temp.far USING zpatterns("far away".[my "list"], "a.b");
CREATE TEMP VIEW both AS
  SELECT a.pattern, b.pattern FROM anywhere('fig kiwi lime') AS a, far('fig kiwi lime') AS b;
SELECT * FROM both;
--> fig|fig
CREATE TEMP TABLE [my "list"] AS SELECT 'kiwi' AS "a.b";
SELECT * FROM both;
--> kiwi|fig
DETACH "far away";
ATTACH ':memory:' AS "far away";
CREATE TABLE "far away".[my "list"]("a.b");
INSERT INTO "far away".[my "list"] VALUES ('lime');
UPDATE temp.[my "list"] SET "a.b" = 'fig';
SELECT * FROM both;
--> fig|lime
DROP VIEW both;

CREATE TABLE fruit AS SELECT 'fig' AS name;
CREATE VIRTUAL TABLE picks USING zpatterns(main.fruit, name);
ALTER TABLE picks RENAME TO chosen;
SELECT pattern FROM chosen('fig');
--> fig

CREATE VIRTUAL TABLE bad1 USING zpatterns(fruit);
--> error: zpatterns: bad1 takes two names; write zpatterns(table, column)
CREATE VIRTUAL TABLE bad2 USING zpatterns(fruit, "name" || 'x');
--> error: zpatterns: bad2 takes two names; write zpatterns(table, column)
CREATE VIRTUAL TABLE bad3 USING zpatterns("fruit" AS f, name);
--> error: zpatterns: bad3 takes two names; write zpatterns(table, column)
CREATE VIRTUAL TABLE temp.bad4 USING zpatterns(fruits, name);
--> error: zpatterns: no such table: fruits, in the list of bad4
CREATE VIRTUAL TABLE bad5 USING zpatterns(fruit, names);
--> error: zpatterns: no such column: fruit.names, in the list of bad5

-- A list may come from another list, but not from itself, nor through too many.
CREATE VIEW circle AS SELECT pattern FROM bad6('fig');
CREATE VIRTUAL TABLE bad6 USING zpatterns(circle, pattern);
--> error: zpatterns: the list of bad6, circle, reads that table itself
DROP VIEW circle;
CREATE VIEW v1 AS SELECT pattern FROM chosen('fig');
CREATE VIRTUAL TABLE t1 USING zpatterns(v1, pattern);
CREATE VIEW v2 AS SELECT pattern FROM t1('fig');
CREATE VIRTUAL TABLE t2 USING zpatterns(v2, pattern);
CREATE VIEW v3 AS SELECT pattern FROM t2('fig');
CREATE VIRTUAL TABLE t3 USING zpatterns(v3, pattern);
CREATE VIEW v4 AS SELECT pattern FROM t3('fig');
CREATE VIRTUAL TABLE t4 USING zpatterns(v4, pattern);
SELECT pattern FROM t3('fig');
--> fig
SELECT pattern FROM t4('fig');
--> error: zpatterns: over 4 lists read one another, down to that of chosen
DROP VIEW v1;
CREATE VIEW v1 AS SELECT pattern FROM t2('fig');
SELECT pattern FROM t1('fig');
--> error: zpatterns: the list of t1, v1, reads that table itself

-- A table that is stored in a file has the rights of a view there.
CREATE VIRTUAL TABLE bad7 USING zpatterns(temp.elsewhere, id);
--> error: zpatterns: bad7 cannot read the database temp; create it in temp
CREATE VIRTUAL TABLE bad8 USING zpatterns(elsewhere, id);
--> error: zpatterns: no such table: elsewhere, in the list of bad8
CREATE VIRTUAL TABLE bad9 USING zpatterns(pragma_database_list, file);
--> error: zpatterns: no such table: pragma_database_list, in the list of bad9
CREATE VIRTUAL TABLE bad10 USING zpatterns(chosen, pattern);
--> error: zpatterns: bad10 cannot read the virtual table chosen; name a view of it, or create it in temp
PRAGMA trusted_schema = OFF;
CREATE TABLE notes(body);
CREATE TABLE labels(label);
CREATE TRIGGER label AFTER INSERT ON notes BEGIN
  INSERT INTO labels SELECT pattern FROM chosen(new.body);
END;
INSERT INTO notes VALUES ('a fig'), ('a nut'), ('figs');
SELECT group_concat(label) FROM labels;
--> fig,fig
