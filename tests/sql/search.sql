-- Exact search, substitutions and rings. Also in UTF-16.
SELECT zcount('mississippi', 'issi'), zcount('mississippi', 'i'), zcount('mississippi', 'x');
--> 2|4|0
SELECT zcount('', 'a'), zcount('a', ''), zcount('', ''), zcount('ab', 'abc'), zcount('ab', '', 3);
--> 0|0|0|0|0
SELECT * FROM zmatches('mississippi', 'issi');
--> 2|4|0|issi
--> 5|4|0|issi
SELECT * FROM zmatches('mississippi', 'sip', 1);
--> 4|3|1|sis
--> 7|3|0|sip
SELECT zfind_near('keep them separate', 'seperate'), zfind_near('keep them separate', 'seperate', 0);
--> 11|0
SELECT zfind_near('we receive it', 'recieve'), zfind_near('we receive it', 'recieve', 1, 'typos');
--> 0|4

-- A k above the pattern's length acts as that length, and a window must still fit.
SELECT zcount('abcd', 'xy', 2), zcount('abcd', 'xy', 9223372036854775807), zcount('a', 'xy', 5);
--> 3|3|0
SELECT zdistance('abcd', 'xy'), zdistance('a', 'xy') IS NULL, zdistance('abcd', 'xc', 0) IS NULL;
--> 2|1|1

-- Positions and distances count characters, whatever their width.
SELECT pos, len, distance, matched FROM zmatches('aé日😀 ae日😀 aé本x', 'aé日😀', 1);
--> 1|4|0|aé日😀
--> 6|4|1|ae日😀

-- Two characters may end in the same byte.
SELECT zcount('ѩѩ', 'éé', 1), zcount('ѩé', 'éé', 1);
--> 0|1

SELECT pos, len, matched FROM zmatches('ёлка', 'аё', 0, 'cyclic');
--> 4|2|аё
SELECT pos, len, matched FROM zmatches('abc', 'cabcabc', 0, 'cyclic');
--> 3|7|cabcabc
SELECT zcount('aaa', 'aaaaa', 0, 'cyclic'), zcount('', 'a', 1, 'cyclic');
--> 3|0
SELECT pos, distance, matched FROM zmatches('TACG', 'GTT', 1, 'cyclic');
--> 4|1|GTA

SELECT group_concat(pos) FROM zmatches('aaaaaaa', 'aaa', 0, 'nooverlap');
--> 1,4
SELECT group_concat(pos || ':' || distance) FROM zmatches('xbabab', 'abab', 1, 'nooverlap');
--> 3:0

-- Long periodic patterns, which go to the Z scan.
SELECT zcount(t, p), zcount(t, p || 'b'), zcount(t, p || 'b', 1), zcount(t, p, 0, 'cyclic')
FROM (SELECT printf('%.300000c', 'a') AS t, printf('%.100000c', 'a') AS p);
--> 200001|0|200000|300000

SELECT group_concat(z, ' ') FROM zarray('оноонон');
--> 0 0 1 3 0 2 0
SELECT group_concat(pos || ':' || z, ' ') FROM zarray('éèé', 'éé');
--> 1:1 2:0 3:1
SELECT count(*), sum(z) FROM zarray('abc', '');
--> 3|0
SELECT count(*) FROM zarray('');
--> 0
SELECT zperiod('тук тук ту'), zperiod('aaaa'), zperiod('abcd'), zperiod(''), zperiod(121212);
--> 4|1|4|0|2
SELECT zfunc_version() GLOB '[0-9]*.[0-9]*.[0-9]*', zfunc_kernel() IN ('portable', 'avx2', 'avx512', 'neon', 'simd128');
--> 1|1
