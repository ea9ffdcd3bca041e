-- Highlights and snippets. Also in UTF-16.
SELECT zhighlight('ababa abab', 'aba', '<', '>'), zhighlight('abab', 'ab', '<', '>');
--> <ababa> <aba>b|<ab><ab>
SELECT zhighlight('Maß', 's', '<', '>', 0, 'nocase'), zhighlight('none', 'x', '<', '>'), zhighlight('', 'x', '<', '>') = '';
--> Ma<ß>|none|1
SELECT zhighlight(1234, 23, 0, 0), typeof(zhighlight(1234, 9, '', ''));
--> 102304|text
SELECT zhighlight('<i>Tom & "Jo''s"</i>', '& "', '<b class="hit">', '</b>', 0, 'html');
--> &lt;i&gt;Tom <b class="hit">&amp; &quot;</b>Jo&#x27;s&quot;&lt;/i&gt;
SELECT zhighlight('a & b', 'amp', '[', ']', 0, 'html'), zhighlight('a & b', '', '[', ']', 0, 'html');
--> a &amp; b|a &amp; b

SELECT zsnippet('один два три', 'два', '[', ']', 2), zsnippet('один два три', 'два', '[', ']', 5);
--> …н [два] т…|один [два] три
SELECT zsnippet('cat cot cut', 'cut', '[', ']', 2, 1);
--> …[t] [cut]
SELECT zsnippet('a<<b>>c', 'b', '[', ']', 1, 0, 'html');
--> …&lt;[b]&gt;…
SELECT zsnippet('abc', 'b', '[', ']', 9223372036854775807), zsnippet('abc', 'x', '[', ']', 1) IS NULL;
--> a[b]c|1

-- A result much longer than its text.
SELECT length(zhighlight(printf('%.5000c', '&'), '&', '<mark>', '</mark>', 0, 'html'));
--> 90000
