-- words, nopunct and novariant, and markers that keep a cluster whole. Also in UTF-16.
SELECT zhighlight('art, cart and artist: art', 'art', '[', ']', 0, 'words');
--> [art], cart and artist: [art]
SELECT pos, matched, distance FROM zmatches('a cart of artists', 'art', 1, 'edits words');
--> 3|cart|1
SELECT zdistance('programme', 'program', 9, 'edits words'), zdistance('programme', 'program', 9, 'edits');
--> 2|0
SELECT zcount('дом домик дом.', 'дом', 0, 'words'), zcount('北京大学', '大学', 0, 'words'), zcount('x_y x1 x€', 'x', 0, 'words');
--> 2|1|2
SELECT zcount('an art', 'cart', 1, 'words'), zcount('an art', ' art', 0, 'words'), zcount(x'61ff2061', x'61', 0, 'words');
--> 0|1|1
SELECT zcount('Maße', 'mas', 0, 'nocase words'), zcount('Maße', 'masse', 0, 'nocase words');
--> 0|1

SELECT pos, len FROM zmatches('(e-mail), e' || char(10) || 'mail', 'email', 0, 'nopunct');
--> 2|6
--> 11|6
SELECT zcount('3.5 l', '35', 0, 'nopunct'), zcount('ice-cream', 'cream', 0, 'nopunct words'), zcount('nice cream', 'icecream', 0, 'nopunct words');
--> 1|1|0
SELECT zcount('...', '.', 0, 'nopunct'), hex(zfold(x'612dc2ab', 'nopunct'));
--> 0|61C2AB
SELECT pos, len FROM zmatches('cd, ab.', 'abcd', 0, 'nopunct cyclic');
--> 5|5

SELECT zfold('ＵＳＢ ① ﬁn x² ۱۲ ‘a’ «b» – Go™ 6″', 'novariant');
--> USB 1 fin x2 12 'a' "b" - Go™ 6"
SELECT zfold('カタカナ', 'novariant'), length(zfold('한', 'novariant')), zfold('Ⅻ－Ä', 'novariant noaccent nocase nopunct');
--> かたかな|3|xiia
SELECT zcount('pe' || char(769) || 'che', 'péche', 0, 'novariant'), zcount('thé', 'the', 0, 'novariant'), zcount('한국', '하', 0, 'novariant');
--> 1|0|0
SELECT pos, len FROM zmatches('ab' || char(173) || 'c' || char(65039, 173), 'abc', 0, 'novariant');
--> 1|5
SELECT zcount(x'efbca1', x'41', 0, 'novariant');
--> 0

SELECT zhighlight('🇩🇪🇸🇪 👩‍🔧', '🇪', '[', ']'), zhighlight('👩‍🔧!', '🔧', '[', ']');
--> [🇩🇪][🇸🇪] 👩‍🔧|[👩‍🔧]!
SELECT zhighlight('हिन्दी', 'न', '[', ']'), zsnippet('हिन्दी में', 'में', '[', ']', 3);
--> हि[न्दी]|… [में]
SELECT hex(zhighlight(x'65cc81', x'65', x'5b', x'5d'));
--> 5B655DCC81

SELECT zcount('a', 'a', 0, 'cyclic words');
--> error: zcount: 'cyclic' cannot be combined with 'words'; leave one out
SELECT * FROM zmatches('a', 'a', 0, 'novariant cyclic');
--> error: zmatches: 'cyclic' cannot be combined with 'novariant'; leave one out
