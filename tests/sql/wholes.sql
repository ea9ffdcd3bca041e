-- zedits, zrevcomp, ztext and iupac. Also in UTF-16.
SELECT zedits('Meier', 'Mayer'), zedits('', ''), zedits('abc', ''), zedits('żółw', 'zolw'), zedits(x'c3a9', x'65'), zedits(12, 13.5);
--> 2|0|3|3|2|3
SELECT quote(zedits('Meier', 'Mayer', 1)), zedits('a', 'bcdef', 5), quote(zedits('', 'abc', 2)), quote(zedits('a', NULL));
--> NULL|5|NULL|NULL
SELECT zedits('form', 'from'), zedits('form', 'from', 9, 'typos'), zedits('D’Arcy', 'darcy', 0, 'nocase nopunct words nooverlap html');
--> 2|1|0
SELECT zedits('a', 'b', 1, 'cyclic');
--> error: zedits: 'cyclic' is for searches, and not for whole values; leave it out
SELECT zedits('a', 'b', 1, 'iupac');
--> error: zedits: 'iupac' is for searches, and not for whole values; leave it out
SELECT zedits('a', 'b', 'typos');
--> error: zedits: the options 'typos' are in the place of k; write zedits(a, b, 999, 'typos')
SELECT zedits(printf('%.50001c', 'a'), 'aa');
--> 49999
SELECT zedits(printf('%.50001c', 'a'), printf('%.50002c', 'a'));
--> error: zedits: the shorter value has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it

SELECT zrevcomp('GATtaca'), zrevcomp('URYé-n'), quote(zrevcomp(x'41c3a9')), quote(zrevcomp('')), quote(zrevcomp(NULL));
--> tgtaATC|n-éRYA|X'A9C354'|''|NULL
SELECT group_concat(matched) FROM zmatches('GATC gauc GANC GAYC GA-C', 'GAYC', 0, 'iupac');
--> GATC,gauc,GAYC
SELECT zdistance('TTGAATCTT', 'GRWTTC', 2, 'iupac edits'), zdistance('GATACC', 'GAMTCC', 2, 'iupac typos'), zcount('TCAAGA', 'GAWC', 0, 'iupac cyclic');
--> 1|1|1
SELECT zcount('A', printf('%.50001c', 'A'), 0, 'iupac');
--> error: zcount: the pattern has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it, or leave out 'iupac'

SELECT ztext(x'efbbbf6ec3a9'), ztext(x'fffe6e00e900', 'latin1'), ztext(x'feffd83ddc4d'), ztext(x'0000feff0001f44d'), quote(ztext(x'')), typeof(ztext(7));
--> né|né|👍|👍|''|text
SELECT ztext(x'9368699481', 'LATIN1') = '“hi”' || char(129), ztext(x'c3a9', 'windows-1252'), ztext(x'006e00e9', 'UTF-16BE'), quote(ztext('a', NULL));
--> 1|é|né|NULL
SELECT ztext(x'61f09f9162eda080c0af', 'utf-8'), ztext(x'3dd8610000dc62', 'utf-16le'), ztext(x'61003dd800', 'utf-16le'), ztext(x'fffe00000000110061');
--> a�b�����|�a��|a�|��
SELECT ztext(x'636166e9206175206c616974');
--> error: ztext: byte 0xE9 at offset 3 is not UTF-8 text; it may be Windows-1252 or Latin-1, so pass 'windows-1252'; convert another code page, as in iconv -f MACINTOSH -t UTF-8
SELECT ztext(x'6e006f0074006500');
--> error: ztext: byte 0x00 at offset 1 is not UTF-8 text; it may be UTF-16 without a byte-order mark, so pass 'utf-16le'
SELECT ztext(x'004e006f0074041d');
--> error: ztext: byte 0x00 at offset 0 is not UTF-8 text; it may be UTF-16 without a byte-order mark, so pass 'utf-16be'
SELECT ztext(x'6e0000006f000000');
--> error: ztext: byte 0x00 at offset 1 is not UTF-8 text; it may be UTF-32 without a byte-order mark, so convert it: iconv -f UTF-32LE -t UTF-8 (or UTF-32BE)
SELECT ztext(x'6964d6d0cec4cec4bcfe');
--> error: ztext: byte 0xD6 at offset 2 is not UTF-8 text; it may be in a code page such as GBK, SHIFT_JIS or WINDOWS-1251, so convert it: iconv -f GBK -t UTF-8; for UTF-16 without a byte-order mark, pass 'utf-16le'
SELECT ztext(x'd0b4d0b0d0bdd0bdd1');
--> error: ztext: byte 0xD1 at offset 8 is not UTF-8 text; it may be UTF-8 that was cut or damaged, so pass 'utf-8' to replace the bad bytes
SELECT ztext('sixteen letters, ' || char(0));
--> error: ztext: byte 0x00 at offset 17 is not UTF-8 text; it may be UTF-8 with a stray NUL, so pass 'utf-8' to keep that
SELECT ztext(x'504b030414000600');
--> error: ztext: byte 0x00 at offset 5 is not UTF-8 text; it is an archive, a PDF or an office document, so unpack it or export its text first
SELECT ztext(x'7f454c460201000000001f');
--> error: ztext: byte 0x00 at offset 6 is not UTF-8 text; it may be no text at all; if it is, pass 'utf-8' to keep its NULs, or 'utf-16le'
SELECT ztext(x'efbbbf61', 'gbk');
--> error: ztext: unknown encoding 'gbk'; the encodings are utf-8, utf-16le, utf-16be, windows-1252 and latin1; convert any other first, as in iconv -f GBK -t UTF-8
