-- What a row has: forms, compounds, signs, codes and numbers. Each line gives the query, and then
-- the rows in their order, each with what it lacks.
CREATE TABLE notes(title TEXT, body TEXT);
CREATE VIRTUAL TABLE s USING zindex(notes, title, body);
CREATE TABLE asked(query);
CREATE VIEW listed AS SELECT query,
  (SELECT group_concat(title || ' (' || missing || ')', ', ') FROM s(query) JOIN notes ON notes.rowid = key)
FROM asked;

INSERT INTO notes(title) VALUES ('A marble'), ('A market'), ('Key'), ('My keyboard'), ('A board'), ('Starting out'),
  ('A star'), ('Running'), ('It runs'), ('The generator'), ('It generates'), ('A note book'), ('Tomatensuppe'),
  ('Die Kinder'), ('Новые книги'), ('Kitaplarda'), ('بالمدرسة'), ('Τα βιβλία'), ('A plant'), ('A possibility'), ('Babies'),
  ('A handle'), ('A party'), ('Vitamins'), ('A plan'), ('A part');
INSERT INTO asked VALUES ('marble '), ('keyboard '), ('board '), ('star '), ('star'), ('run '), ('run running '),
  ('generator '), ('notebook '), ('suppe '), ('kind '), ('книгой '), ('kitap '), ('المدرسه '), ('βιβλίο '), ('plan '),
  ('possible '), ('baby '), ('hand '), ('part '), ('vitamin-e ');
SELECT * FROM listed;
--> marble |A marble (0)
--> keyboard |My keyboard (0), A board (1)
--> board |A board (0), My keyboard (0)
--> star |A star (0), Starting out (1)
--> star|A star (0), Starting out (0)
--> run |Running (0), It runs (0)
--> run running |Running (1), It runs (1)
--> generator |The generator (0), It generates (0)
--> notebook |A note book (0)
--> suppe |Tomatensuppe (0)
--> kind |Die Kinder (0)
--> книгой |Новые книги (0)
--> kitap |Kitaplarda (0)
--> المدرسه |بالمدرسة (0)
--> βιβλίο |Τα βιβλία (0)
--> plan |A plan (0), A plant (1)
--> possible |A possibility (0)
--> baby |Babies (0)
--> hand |A handle (1)
--> part |A part (0), A party (1)
--> vitamin-e |Vitamins (1)

DELETE FROM notes;
DELETE FROM asked;
INSERT INTO notes(title) VALUES ('F'), ('On F#'), ('Disney+ shows'), ('Home'), ('Set $HOME first'), ('Env'), ('The .env file'),
  ('Main'), ('Call self.__main__ now'), ('a => b'), ('std::vector'), ('Up 5%.'), ('What?!'), ('Tar xzf'), ('Run tar -xzf it'),
  ('Tar it'), ('A k8s pod'), ('K is shared'), ('Salt stone'), ('Salt & stone'), ('Real estate time'), ('In real-time');
INSERT INTO asked VALUES ('F#'), ('f '), ('disney '), ('$home'), ('.env'), ('__main__'), ('=>'), ('::'), ('%'), ('?!'), ('...'),
  ('tar -xzf'), ('-xzf'), ('k8s'), ('salt & stone'), ('salt =>'), ('real-time');
SELECT * FROM listed;
--> F#|On F# (0), F (1)
--> f |F (0), On F# (1), The .env file (1), Set $HOME first (1)
--> disney |Disney+ shows (0)
--> $home|Set $HOME first (0), Home (0)
--> .env|The .env file (0), Env (0)
--> __main__|Call self.__main__ now (0), Main (0)
--> =>|a => b (0)
--> ::|std::vector (0)
--> %|Up 5%. (0)
--> ?!|
--> ...|
--> tar -xzf|Run tar -xzf it (0), Tar it (0)
--> -xzf|Run tar -xzf it (0), Tar xzf (0)
--> k8s|A k8s pod (0)
--> salt & stone|Salt & stone (0), Salt stone (0)
--> salt =>|Salt stone (0), Salt & stone (0)
--> real-time|In real-time (0), Real estate time (1)

DELETE FROM notes;
DELETE FROM asked;
INSERT INTO notes(title) VALUES ('PO-0052'), ('PO-52'), ('PO-520'), ('Item 7730091455'), ('Item 1455'), ('+33 1 42 68 53 00'),
  ('(020) 7946-0018'), ('On 1/12/2024'), ('On 11/2/2024'), ('At 172.16.4.9'), ('At 172.4.16.9'), ('Rug 90 x 60'),
  ('Rug 60×90'), ('Rug 90×60'), ('汉语'), ('漢語');
INSERT INTO asked VALUES ('PO-52 '), ('PO-0052 '), ('1455 '), ('455 '), ('0142685300'), ('020 7946 0018 '), ('2079460018'),
  ('01/12/2024'), ('172.16.4.9'), ('172.16.4'), ('90x60'), ('90×60'), ('汉语'), ('漢語');
SELECT * FROM listed;
--> PO-52 |PO-52 (0), PO-0052 (0)
--> PO-0052 |PO-0052 (0), PO-52 (0)
--> 1455 |Item 1455 (0), Item 7730091455 (0)
--> 455 |
--> 0142685300|+33 1 42 68 53 00 (0)
--> 020 7946 0018 |(020) 7946-0018 (0)
--> 2079460018|(020) 7946-0018 (0)
--> 01/12/2024|On 1/12/2024 (0)
--> 172.16.4.9|At 172.16.4.9 (0)
--> 172.16.4|At 172.16.4.9 (0)
--> 90x60|Rug 90 x 60 (0), Rug 90×60 (0)
--> 90×60|Rug 90×60 (0), Rug 90 x 60 (0)
--> 汉语|汉语 (0), 漢語 (0)
--> 漢語|漢語 (0), 汉语 (0)
SELECT count(*) FROM s('漢語', -1, 'exact');
--> 1

-- A word that a few rows misspell is still corrected, but not while it may be the start of another.
DELETE FROM notes;
INSERT INTO notes VALUES ('Separate', 'seperate'), ('Wallaby', NULL), ('Ptype', NULL), ('Ptype', NULL), ('Links', 'alpha,beta');
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
INSERT INTO notes SELECT 'Wall type', 'Keep the window functions separate' FROM n;
SELECT key, total, corrected FROM s('seperate', 1, 'all');
--> 1|301|separate
SELECT total, corrected FROM s('walla', 1, 'all');
--> 1|
SELECT total, corrected FROM s('ptype ', 1, 'all');
--> 2|
SELECT corrected FROM s('Wnidow fnuctoins, wnidow', 1);
--> window functions, window
SELECT found FROM s('the window functions', 1);
--> "the" "window" "functions"
SELECT zsearch_highlight(body, found, '[', ']') FROM s('alpha') JOIN notes ON notes.rowid = key;
--> [alpha],beta

-- In a table that is known to be English, the rest of a compound must be a word.
INSERT INTO notes(title) VALUES ('Support'), ('Airport'), ('Air'), ('Wallet');
SELECT group_concat(title) FROM s('port ', -1, 'all') JOIN notes ON notes.rowid = key;
--> Airport
SELECT total FROM s('wallet ', 1, 'all');
--> 1

-- Another form in a long title does not hide a body that has the words as typed, and a weight
-- counts however often the body repeats them.
CREATE TABLE manual(id INTEGER PRIMARY KEY, title, body);
INSERT INTO manual VALUES
  (1, 'Remote shell client in the old standard library', replace(printf('%.*c', 30, 'x'), 'x', 'regular expressions match ')),
  (2, 'Regular expression operations in the old standard library', replace(printf('%.*c', 30, 'x'), 'x', 'regular expressions match ')),
  (3, 'Generate temporary files or a whole directory here', 'Give a temporary name to the new directory'),
  (4, 'Tests', replace(printf('%.*c', 30, 'x'), 'x', 'temporary directory '));
CREATE VIRTUAL TABLE usual USING zindex(manual, title, body);
CREATE VIRTUAL TABLE weighty USING zindex(manual, title weight 16, body);
SELECT key FROM usual('regular expressions', 1);
--> 2
SELECT (SELECT key FROM usual('temporary directory', 1)), (SELECT key FROM weighty('temporary directory', 1));
--> 4|3

-- An English inflection comes before another language's ending, and before a mere last e.
INSERT INTO manual(id, title) VALUES (5, 'Restaurante Mercado'), (6, 'Harbour restaurant');
SELECT group_concat(key) FROM usual('restaurants');
--> 6,5
INSERT INTO manual(id, title) VALUES (7, 'Old artiste'), (8, 'Old artist');
SELECT group_concat(key) FROM usual('artists');
--> 8,7
