-- zplain. In these results a slash stands for each newline. Also in UTF-16.
-- Inline tags do not part words. Blocks do, and so do images.
SELECT replace(zplain(column1, 'html'), char(10), ' / ') FROM (VALUES
  ('<p style="color:red">un<b>usual</b>   tea</p>'),
  ('<H1>One</H1> <ul><li>two<li>three</ul>four<br>five'),
  ('<table><tr><td>a<td>b</table><my-tag>c</my-tag>d'),
  ('a<img src=x ALT="b &amp; c" alt=d>e<span alt=f>g</span>'),
  ('<a title="x > y" href=a/b>c</a>'),
  ('<title>a <b> &lt;</title><xmp><i>&lt;</xmp><plaintext></plaintext>'));
--> unusual tea
--> One / two / three / four / five
--> a / b / cd
--> a b & c eg
--> c
--> a <b> < / <i>&lt; / </plaintext>

-- What a reader does not see.
SELECT replace(zplain(column1, 'html'), char(10), ' / ') FROM (VALUES
  ('<!DOCTYPE html><?xml?>a<!-- b > -->c<!-->d<!-- e --!>f</>g'),
  ('a <script>if (x<y) z("</p>")</SCRIPT > b <style>p {}</style>c'),
  ('a<script><!--<script></script>b--></script>c'),
  ('a<template>b<template><p>c</template>d</template>e'),
  ('<svg><style/><text><![CDATA[a<b]]></text></svg>c<![CDATA[d]]>'));
--> acdfg
--> a b c
--> ac
--> ae
--> a<b c

-- Whatever is left open runs to the end, and a bracket that starts no tag is text.
SELECT replace(zplain(column1, 'html'), char(10), ' / ') FROM (VALUES
  ('a<b c="d>e'),
  ('a<!-- b'),
  ('a<script>b'),
  ('1 < 2 <3 </'));
--> a
--> a
--> a
--> 1 < 2 <3 </

-- References.
SELECT replace(zplain(column1, 'html'), char(10), ' / ') FROM (VALUES
  ('caf&eacute; &#x54;&#101;a&nbsp; &lt;3 &fjlig;ord'),
  ('&notin; &notit; &copy2 &nothing &unknown; &#; & a'),
  ('&#150; &#0; &#xD800; &#99999999999;'),
  ('<img alt="?a&copy=1 &copy b">'));
--> café Tea <3 fjord
--> ∉ ¬it; ©2 ¬hing &unknown; &#; & a
--> – � � �
--> ?a&copy=1 © b

-- Emphasis, code and escapes.
SELECT replace(zplain(column1, 'markdown'), char(10), ' / ') FROM (VALUES
  ('*a* __b__ ***c*** ~~d~~ un*usu*al'),
  ('snake_case_name 2 * 3 **a ~~~b~~~'),
  ('*a**b*c'),
  ('`a*b*` (`` `c` ``) `&amp;<b>` ``d'),
  ('\*a\* \b &amp; &copy &#35;'),
  ('a
b  
c\
d'));
--> a b c d unusual
--> snake_case_name 2 * 3 **a ~~~b~~~
--> a**bc
--> a*b* (`c`) &amp;<b> ``d
--> *a* \b & &copy #
--> a b / c / d

-- Links and images.
SELECT replace(zplain(column1, 'markdown'), char(10), ' / ') FROM (VALUES
  ('[a](b "c") [d](<e f>) [g](h(i)j) k![l](m)n'),
  ('[![a](b)](c) [d [e](f)](g) [h] (i)'),
  ('[a][ZOË  b] [zoë b][] [Zoë b] [c][d]

[zoë b]: <e>
  "f"'),
  ('[a]: b c'),
  ('<https://a.example/_b_> <c@d.example> a <b'));
--> a d g k l n
--> a [d e](g) [h] (i)
--> a zoë b Zoë b [c][d]
--> [a]: b c
--> https://a.example/_b_ c@d.example a <b

-- Blocks.
SELECT replace(zplain(column1, 'markdown'), char(10), ' / ') FROM (VALUES
  ('# a #
b
===
***
#c'),
  ('- a
  b
- [x] c

  1. d

e
2. f'),
  ('- [ ] # a
- [X] '),
  ('> *a
> b
c*
>> d'),
  ('```sql
*a*

# b
```
    <c>

d'),
  ('a
b | c
:-|-:
`d\|` | *e* | f

g | h'));
--> a / b / #c
--> a b / c / d / e 2. f
--> # a
--> a b c / d
--> *a* # b / <c> / d
--> a / b / c / d| / e / g | h

-- HTML within Markdown.
SELECT replace(zplain(column1, 'markdown'), char(10), ' / ') FROM (VALUES
  ('<div>
*a*

*b*
</div>'),
  ('a<b title="*">c</b>*<!-- d -->'),
  ('<!--

a -->
<script>

b
</script>
c'),
  ('<template>

a

</template>

b'),
  ('a <script> b

c'));
--> *a* / b
--> ac*
--> c
--> b
--> a / c

-- JSON.
SELECT replace(zplain(column1, 'json'), char(10), ' / ') FROM (VALUES
  ('{"name": "Zo\u00eb", "n": [12, -0.50e+1, null, true, false, {}, [], ""]}'),
  ('" a\n\tb\u0000\"\\\/ \ud83d\ude00 \ud83d "'),
  ('[[[[[[[[[{"a": [{"b": 1}], "c": 2}]]]]]]]], 3]'));
--> Zoë / 12 / -0.50e+1
--> a b "\/ 😀 �
--> 1 / 2 / 3

-- What is not JSON stays as it is.
SELECT replace(zplain(column1, 'json'), char(10), ' / ') FROM (VALUES
  ('just  text'),
  ('["a",]'),
  ('{"a": 1]'),
  ('{a: 1}'),
  ('[01]'),
  ('[1.]'),
  ('[1e]'),
  ('"\x"'),
  ('"a" "b"'),
  ('["a"'));
--> just  text
--> ["a",]
--> {"a": 1]
--> {a: 1}
--> [01]
--> [1.]
--> [1e]
--> "\x"
--> "a" "b"
--> ["a"

-- Markers that are open beyond the limits are text, and the inner ones still pair.
SELECT ltrim(zplain(printf('%.5000c', '[') || 'a](b)', 'markdown'), '['),
       substr(zplain(replace(printf('%.5000c', 'x'), 'x', '*a ') || 'b*', 'markdown'), -6),
       zplain(replace(printf('%.34c', 'x'), 'x', '> ') || 'a', 'markdown'),
       instr(zplain(replace(printf('%.5000c', 'x'), 'x', '*a* '), 'markdown'), '*');
--> a|*a a b|> > a|0

-- The result is always TEXT, and a byte-order mark is dropped.
SELECT quote(zplain(NULL, 'html')), quote(zplain('a', NULL)), quote(zplain('', 'Markdown')),
       quote(zplain(12, 'JSON')), quote(zplain(x'efbbbf232061', 'markdown')), quote(zplain('<p>', 'html'));
--> NULL|NULL|''|'12'|'a'|''
SELECT zplain('a', 'xml');
--> error: zplain: unknown kind 'xml'; the kinds are html, markdown and json

-- It is deterministic, and safe in a schema.
PRAGMA trusted_schema = OFF;
CREATE TABLE notes(body, plain AS (zplain(body, 'html')) STORED);
CREATE INDEX by_text ON notes(zplain(body, 'markdown'));
INSERT INTO notes VALUES ('<b>tea</b>');
SELECT plain FROM notes;
--> tea
