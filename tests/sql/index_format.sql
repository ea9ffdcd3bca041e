-- An index has the same bytes on every kernel and platform. `segments` holds a digest of all blocks.
-- If this fails, the format or the rules for words have changed: see docs/format.md.
CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body, more);
WITH RECURSIVE c(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM c WHERE i < 8299)
INSERT INTO docs SELECT i * i - 5000, CASE WHEN i % 3 THEN 'Tea' END,
  CASE WHEN i < 1400 THEN char(32 + i, 97 + i % 26, 32, 0x600 + 9 * i, 0x601 + 9 * i, 32, 0xAC00 + 7 * i, 0x4E00 + i,
    0x1F300 + i, 65 + i % 26, 0x300 + i % 112, 32 + i % 95, 48 + i % 10, 0xFB00 + i % 1200) END,
  CASE i % 40
    WHEN 0 THEN printf('getItem%dOfXML e-mail %d.5 .%d 1,%03d 555 %04d C++ 1½ m²', i, i, i, i % 1000, i)
    WHEN 1 THEN replace(printf('%.*c', i % 300, 'x'), 'x', 'Süß tea ')
    WHEN 2 THEN printf('%.*c', 100 + i % 37, 'q') || 'é' || i
    WHEN 3 THEN x'61ff62c3'
  END
FROM c;
CREATE VIRTUAL TABLE s USING zindex(docs, title, body, more);
UPDATE docs SET title = 'coffee' WHERE id % 97 = 0;
INSERT INTO s(s) VALUES ('optimize');
DELETE FROM docs WHERE id % 101 = 0;
INSERT INTO s(s) VALUES ('optimize');
SELECT format, hex(segments), count(*), sum(length(block)) FROM s_zstate, s_zblocks;
--> 2|02080102016E9512B1F952AB8BD82FAB2A93C004AB01D007FD708A7E0A1F0298E03A04D4D6444BAB01AB01DA0F00174B2ECB83E7DCC0|101|334168
