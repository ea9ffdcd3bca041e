-- The names that ztext takes. Also in UTF-16.
CREATE TABLE labels(label, encoding);
INSERT INTO labels VALUES
  ('utf-8', '8'), ('utf8', '8'), ('unicode-1-1-utf-8', '8'),
  ('unicode11utf8', '8'), ('unicode20utf8', '8'), ('x-unicode20utf8', '8'),
  ('utf-16le', 'le'), ('utf-16', 'le'), ('csunicode', 'le'),
  ('iso-10646-ucs-2', 'le'), ('ucs-2', 'le'), ('unicode', 'le'),
  ('unicodefeff', 'le'),
  ('utf-16be', 'be'), ('unicodefffe', 'be'),
  ('ansi_x3.4-1968', '1252'), ('ascii', '1252'), ('cp1252', '1252'),
  ('cp819', '1252'), ('csisolatin1', '1252'), ('ibm819', '1252'),
  ('iso-8859-1', '1252'), ('iso-ir-100', '1252'), ('iso8859-1', '1252'),
  ('iso88591', '1252'), ('iso_8859-1', '1252'), ('iso_8859-1:1987', '1252'),
  ('l1', '1252'), ('latin1', '1252'), ('us-ascii', '1252'),
  ('windows-1252', '1252'), ('x-cp1252', '1252');
CREATE VIEW spellings AS
SELECT label, encoding FROM labels UNION ALL
SELECT upper(label), encoding FROM labels UNION ALL
SELECT char(32, 9) || label || char(12, 13, 10), encoding FROM labels;
-- Each encoding reads these two bytes in its own way.
SELECT encoding, ztext(x'4e80', label), count(*) FROM spellings GROUP BY 1, 2;
--> 1252|N€|51
--> 8|N�|18
--> be|亀|6
--> le|聎|21
-- A mark decides under every name, so utf-16 takes both byte orders.
SELECT DISTINCT ztext(x'fffe6e00e900', label), ztext(x'feff006e00e9', label), ztext(x'efbbbf6ec3a9', label) FROM spellings;
--> né|né|né
SELECT ztext(x'6e00e900', 'utf-16');
--> né
SELECT DISTINCT ztext(x'6ec3a9', label) FROM labels WHERE encoding = '1252';
--> né
SELECT ztext('a', 'iso-8859-15');
--> error: ztext: unknown encoding 'iso-8859-15'; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
SELECT ztext('a', 'utf-1');
--> error: ztext: unknown encoding 'utf-1'; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
SELECT ztext('a', 'utf 8');
--> error: ztext: unknown encoding 'utf 8'; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
SELECT ztext('a', ' ');
--> error: ztext: unknown encoding ' '; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
SELECT ztext('a', '');
--> error: ztext: unknown encoding ''; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
