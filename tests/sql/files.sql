-- Text as it is really saved, through readfile() and .import.
CREATE TABLE saved(name, bytes);
INSERT INTO saved VALUES
  ('bom.txt', x'efbbbf' || 'un café' || char(10)),
  ('crlf.txt', 'un' || char(13, 10) || 'café' || char(13, 10)),
  ('decomposed.txt', 'un cafe' || char(769, 10)),
  ('latin1.txt', x'a320636166e90a'),
  ('utf16.txt', x'fffe630061006600e9000a00');
SELECT count(writefile(name, CAST(bytes AS BLOB))) FROM saved;
--> 5
SELECT name, zfind_near(readfile(name), 'caf', 0), zfind_near(readfile(name), 'café', 0),
       zfind_near(readfile(name), 'CAFÉ', 0, 'nocase noaccent'), zfind_near(readfile(name), 'café', 1)
FROM saved;
--> bom.txt|5|5|5|5
--> crlf.txt|5|5|5|5
--> decomposed.txt|4|0|4|4
--> latin1.txt|3|0|0|3
--> utf16.txt|0|0|0|0

CREATE TABLE lines(line);
.import bom.txt lines
.import crlf.txt lines
.import decomposed.txt lines
.import latin1.txt lines
SELECT group_concat(zdistance(line, 'cafe', 1, 'noaccent')) FROM lines;
--> 0,0,0,1
