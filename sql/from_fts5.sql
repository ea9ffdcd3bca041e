-- Moving from an FTS5 table and its triggers to zindex. This is the usual set-up before:
CREATE TABLE mail(id INTEGER PRIMARY KEY, subject TEXT, body TEXT);
CREATE VIRTUAL TABLE mail_fts USING fts5(subject, body, content=mail, content_rowid=id);
CREATE TRIGGER mail_ai AFTER INSERT ON mail BEGIN
  INSERT INTO mail_fts(rowid, subject, body) VALUES (new.id, new.subject, new.body);
END;
CREATE TRIGGER mail_ad AFTER DELETE ON mail BEGIN
  INSERT INTO mail_fts(mail_fts, rowid, subject, body) VALUES ('delete', old.id, old.subject, old.body);
END;
CREATE TRIGGER mail_au AFTER UPDATE ON mail BEGIN
  INSERT INTO mail_fts(mail_fts, rowid, subject, body) VALUES ('delete', old.id, old.subject, old.body);
  INSERT INTO mail_fts(rowid, subject, body) VALUES (new.id, new.subject, new.body);
END;
INSERT INTO mail VALUES (1, 'Invoice AB-17', 'Accommodation in Lyon'), (2, 'Invoice AB-18', 'Train tickets');

SELECT rowid, snippet(mail_fts, 1, '[', ']', '…', 20) FROM mail_fts('invoice lyon') ORDER BY rank LIMIT 10;
--> 1|Accommodation in [Lyon]

-- Find the triggers. Dropping the FTS5 table leaves them behind, and each write to mail would fail.
SELECT name FROM sqlite_master WHERE type = 'trigger' AND sql LIKE '%mail_fts%' ORDER BY name;
--> mail_ad
--> mail_ai
--> mail_au

-- If the FTS5 table has no content=, it holds the only copy of its text. Then first make the table
-- mail, and run: INSERT INTO mail SELECT rowid, subject, body FROM mail_fts
BEGIN;
DROP TRIGGER mail_ai;
DROP TRIGGER mail_ad;
DROP TRIGGER mail_au;
DROP TABLE mail_fts;
CREATE VIRTUAL TABLE mail_search USING zindex(mail, subject, body);
COMMIT;

--   FTS5                        zindex
--   rowid                       key
--   ORDER BY rank               ORDER BY score DESC
--   weights for bm25()          subject weight 4, in the declaration
--   a b, which needs both       the option all
--   AND, OR, NOT, a*, subject:a the same, with the option operators
--   highlight(), snippet()      zsearch_highlight(), zsearch_snippet(), with found; characters, not tokens
--   NEAR, parentheses           none; terms that stand together rank higher
-- Pass what was typed as it is: nothing needs quoting.
UPDATE mail SET body = 'Accommodation in Lille' WHERE id = 1;
SELECT id, zsearch_snippet(body, hit.found, '[', ']', 120)
FROM mail_search('subject:invoices lille OR lyon NOT train', -1, 'all operators') AS hit
JOIN mail ON mail.id = hit.key ORDER BY hit.score DESC LIMIT 10;
--> 1|Accommodation in [Lille]
