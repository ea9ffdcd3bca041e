-- Each error names the function, the bad value and the mend. Also in UTF-16.
SELECT zcount('a', 'a', -1);
--> error: zcount: k must be a whole number >= 0, not -1
SELECT zfind_near('a', 'a', 1.5);
--> error: zfind_near: k must be a whole number >= 0, not 1.5
SELECT zcount('a', 'a', -0.5);
--> error: zcount: k must be a whole number >= 0, not -0.5
SELECT zcount('a', 'a', 9e999);
--> error: zcount: k must be a whole number >= 0, not Inf
SELECT zdistance('a', 'a', 'two');
--> error: zdistance: k must be a whole number >= 0, not 'two'
SELECT zcount('a', 'a', '');
--> error: zcount: k must be a whole number >= 0, not ''
SELECT zcount('a', 'a', x'31ff00');
--> error: zcount: k must be a whole number >= 0, not the BLOB '1??'
SELECT zsnippet('a', 'x', '', '', -3);
--> error: zsnippet: context must be a whole number >= 0, not -3
SELECT zsnippet('a', 'a', '', '', 'html');
--> error: zsnippet: context must be a whole number >= 0, not 'html'

SELECT zcount('a', 'a', 'nocase');
--> error: zcount: the options 'nocase' are in the place of k; write zcount(text, pattern, 0, 'nocase')
SELECT zfind_near('a', 'a', 'nocase');
--> error: zfind_near: the options 'nocase' are in the place of k; write zfind_near(text, pattern, 1, 'nocase')
SELECT zdistance('a', 'a', 'typos');
--> error: zdistance: the options 'typos' are in the place of k; write zdistance(text, pattern, 999, 'typos')
SELECT zhighlight('a', 'a', '', '', 'edits, html');
--> error: zhighlight: the options 'edits, html' are in the place of k; write zhighlight(text, pattern, open, close, 1, 'edits, html')
SELECT * FROM zmatches('a', 'a', 'cyclic');
--> error: zmatches: the options 'cyclic' are in the place of k; write zmatches(text, pattern, 0, 'cyclic')

SELECT zcount('a', 'a', 0, 'nocase fuzzy');
--> error: zcount: unknown option 'fuzzy'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT zfold('a', 'lower');
--> error: zfold: unknown option 'lower'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT * FROM zmatches('a', 'a', 0, 7);
--> error: zmatches: unknown option '7'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT zcount('a', 'a', 0, replace(printf('%.40c', 'x'), 'x', 'я'));
--> error: zcount: unknown option 'яяяяяяяяяяяяяяяяяяяяяяяяяяяяя...'; the options are edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html
SELECT zcount('A', 'a', 0, ' ,NoCase,,' || char(9, 10) || 'HTML nocase ');
--> 1

SELECT zcount('a', 'a', 0, 'cyclic edits');
--> error: zcount: 'cyclic' cannot be combined with 'edits'; leave one out
SELECT * FROM zmatches('a', 'a', 1, 'typos cyclic');
--> error: zmatches: 'cyclic' cannot be combined with 'typos'; leave one out
SELECT zfind_near('', '', 0, 'cyclic nooverlap');
--> error: zfind_near: 'cyclic' cannot be combined with 'nooverlap'; leave one out
SELECT zsnippet('a', 'a', '', '', 1, 0, 'cyclic');
--> error: zsnippet: 'cyclic' matches cannot be marked in a text; leave the option out, or list them with zmatches

SELECT zfind_near('a', 'a', 'cyclic edits');
--> error: zfind_near: 'cyclic' cannot be combined with 'edits'; leave one out

-- Also when another function has just compiled the same pattern.
SELECT zcount('a', 'a', 0, 'cyclic'), zhighlight('a', 'a', '', '', 0, 'cyclic');
--> error: zhighlight: 'cyclic' matches cannot be marked in a text; leave the option out, or list them with zmatches

SELECT * FROM zmatches('a');
--> error: zmatches: the pattern is missing; write zmatches(text, pattern [, k [, options]])
SELECT * FROM zmatches WHERE z_pattern = 'a';
--> error: zmatches: the text is missing; write zmatches(text, pattern [, k [, options]])
SELECT * FROM zarray;
--> error: zarray: the text is missing; write zarray(text [, pattern])
SELECT zcount('a');
--> error: wrong number of arguments to function zcount()

CREATE TABLE long(pattern);
INSERT INTO long VALUES (replace(printf('%.25000c', 'x'), 'x', 'я'));
SELECT zcount('a', pattern, 2), zcount('a', pattern || '!', 1), zcount('a', pattern || '!', 0, 'edits') FROM long;
--> 0|0|0
SELECT zcount('a', pattern || '!', 2) FROM long;
--> error: zcount: the pattern has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it, or pass a k of 1
SELECT pos FROM long, zmatches('a', pattern || '!', 1, 'typos');
--> error: zmatches: the pattern has 50001 bytes, over the limit of 50000 (SQLITE_LIMIT_LIKE_PATTERN_LENGTH); shorten it, or pass a k of 0
SELECT zhighlight(pattern, 'я', printf('%.50000c', '<'), '') FROM long;
--> error: string or blob too big
SELECT zcount('still usable', 'l');
--> 3
