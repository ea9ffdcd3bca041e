-- Writes the database that pinned.c opens: each kind of key, with two segments and changes that wait.
PRAGMA page_size = 512;
CREATE TABLE by_integer(id INTEGER PRIMARY KEY, title, body);
INSERT INTO by_integer VALUES
  (-7, 'Copper kettles', 'Write by e-mail, or call 555 0199'),
  (2, 'Crème brûlée', 'Müller takes 1½ cups and .5 l'),
  (3, 'Drill DW745X', 'setTorqueLimit in C++, for 1,250.50'),
  (5, '不锈钢的厨房水壶', '도서관에서 กาต้มน้ำ 🍵'),
  (5000000000, 'Winterhandschuhe', 'Лампа настольная');
CREATE TABLE by_text(id TEXT PRIMARY KEY, title, body);
INSERT INTO by_text SELECT 'k' || id, title, body FROM by_integer;
CREATE TABLE by_rowid(title, body);
INSERT INTO by_rowid SELECT title, body FROM by_integer;
-- Enough for a full chunk of postings, and for a signature.
WITH RECURSIVE c(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM c WHERE i < 349)
INSERT INTO by_integer SELECT i, 'shelf', 70000 + i FROM c;

CREATE VIRTUAL TABLE a USING zindex(by_integer, title, body);
CREATE VIRTUAL TABLE b USING zindex(by_text, title, body);
CREATE VIRTUAL TABLE c USING zindex(by_rowid, title, body);
UPDATE by_integer SET title = 'walnut' WHERE id = 100;
DELETE FROM by_integer WHERE id = 101;
INSERT INTO by_text VALUES ('k6', 'walnut', NULL);
INSERT INTO by_rowid VALUES ('walnut', NULL);
INSERT INTO a(a) VALUES ('optimize');
INSERT INTO b(b) VALUES ('optimize');
INSERT INTO c(c) VALUES ('optimize');
UPDATE by_integer SET title = 'hazel' WHERE id = 102;
UPDATE by_text SET id = 'k7', title = 'hazel' WHERE id = 'k2';
UPDATE by_rowid SET title = 'hazel' WHERE rowid = 2;
