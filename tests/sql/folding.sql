-- Case and accents. Also in UTF-16.
SELECT zfold('Grüße aus Køge, Œuvre, Ёлка'), zfold('Grüße Ё', 'nocase'), zfold('Grüße Ё', 'noaccent');
--> grusse aus koge, oeuvre, елка|grüsse ё|Gruße Е
SELECT zfold('É', ''), zfold('É', 'cyclic edits nooverlap html'), zfold('') = '';
--> É|É|1
SELECT zfold('≠ कि น้ำ ぱ 각') = '≠ कि น้ำ ぱ 각', zfold('שָׁלוֹם'), zfold('مَرْحَبًا');
--> 1|שלום|مرحبا

-- Rows refer to the original text, where folding grows, shrinks or drops a character.
SELECT * FROM zmatches('Maße ﬁn', 'SSE FI', 0, 'nocase');
--> 3|4|0|ße ﬁ
SELECT pos, len, matched FROM zmatches('aß', 's', 0, 'nocase');
--> 2|1|ß
--> 2|1|ß
SELECT pos, len FROM zmatches('5 ' || char(8490) || 'm', 'km', 0, 'nocase');
--> 3|2
SELECT zcount('İz', 'iz', 0, 'nocase'), zcount('İz', 'iz', 0, 'nocase noaccent');
--> 0|1
SELECT pos, len FROM zmatches(char(769) || 'Vie' || char(803, 770) || 't' || char(769), 'Viet', 0, 'noaccent');
--> 2|7
SELECT zcount('abc', char(769), 1, 'noaccent'), zcount(char(769), 'a', 1, 'noaccent cyclic');
--> 0|0

-- Distances and rings count folded characters.
SELECT zdistance('Fuß', 'FUSE', 4, 'nocase'), zdistance('Fuß', 'fus', 4, 'nocase edits');
--> 1|0
SELECT pos, len, matched FROM zmatches('ßa', 'sas', 0, 'nocase cyclic');
--> 1|3|ßaß
