-- Words as people write them, in the search box. Also in UTF-16.
CREATE TABLE marks(text, query, marked); -- NULL where the row is not found
INSERT INTO marks VALUES
  -- Parts of identifiers
  ('parseOrderId', 'id', 'parseOrder[Id]'), ('parseOrderId', 'id parse', '[parse]Order[Id]'),
  ('parseOrderId', 'or', 'parse[Or]derId'), ('parseOrderId', 'ordre id', 'parse[Order][Id]'),
  ('parseOrderId', '"order id"', 'parse[OrderId]'), ('parseorderid', 'id', NULL), ('PARSEORDERID', 'id', NULL),
  ('readXMLFile', '"xml"', 'read[XML]File'), ('readXMLFile', '"ml"', NULL), ('readXMLFile', '"file"', 'readXML[File]'),
  ('utf8To16', 'to', 'utf8[To]16'), ('A4B', 'b', NULL), ('listURLs', 'ls', NULL), ('getIDsBy', '"ids"', 'get[IDs]By'),
  ('XMLAsText', '"text"', 'XMLAs[Text]'), ('isHTTPUsed', '"used"', 'isHTTP[Used]'), ('my iPhone', 'iphone', 'my [iPhone]'),
  ('получитьИдЗаказа', 'ид', 'получить[Ид]Заказа'), ('СуммаНДСПоСчёту', '"ндс"', 'Сумма[НДС]ПоСчёту'),
  ('νέοΌν', 'ον', 'νέο[Όν]'), ('großÜb', 'ub', 'groß[Üb]'), ('cafe' || char(769) || 'Id', 'id', 'cafe' || char(769) || '[Id]'),
  -- Letters that are spelt out
  ('Haustürschlüssel', 'schluessel', 'Haustür[schlüssel]'), ('Haustürschlüssel', '"haustuerschlussel"', '[Haustürschlüssel]'),
  ('Oel', 'öl', '[Oel]'), ('ÖL', '"oel"', '[ÖL]'), ('øl', '"OEL"', '[øl]'), ('OEL', '"Øl"', '[OEL]'), ('œl', '"öl"', '[œl]'),
  ('Bär', '"bær"', '[Bär]'), ('Bær', '"bär"', '[Bær]'), ('Århus', '"aarhus"', '[Århus]'), ('Aarhus', '"århus"', '[Aarhus]'),
  ('Ba' || char(776) || 'r', '"baer"', '[Ba' || char(776) || 'r]'), ('Baer', '"ba' || char(776) || 'r"', '[Baer]'),
  ('A' || char(778) || 's', '"aas"', '[A' || char(778) || 's]'), (char(8491) || 's', '"aas"', '[' || char(8491) || 's]'),
  ('Malmoe', 'malmö', '[Malmoe]'), ('Malmö east', '"malmoe east"', '[Malmö east]'), ('Malmoe east', '"malmö east"', '[Malmoe east]'),
  ('säen', '"saeen"', '[säen]'), ('saeen', '"säen"', '[saeen]'), ('säenmüde', '"saenmuede"', '[säenmüde]'), ('Råå', '"raaaa"', '[Råå]'),
  ('päättäjäiset', '"paeaettaejaeiset"', '[päättäjäiset]'), ('paeaettaejaeiset', '"päättäjäiset"', '[paeaettaejaeiset]'),
  ('Bürotür', 'bue ro tuer', '[Bürotür]'), ('Buerotuer', 'bü ro tür', '[Buerotuer]'), ('menueintrag', 'menü eintrag', '[menueintrag]'),
  ('Bar', '"baer"', NULL), ('Bár', '"baer"', NULL), ('Bår', '"baer"', NULL), ('Bär', '"baar"', NULL), ('Baer', '"bar"', NULL),
  ('tüs', '"tu es"', NULL), ('tu es', '"tüs"', NULL),
  ('Mueller', 'müler', '[Mueller]'), ('Müller', 'mueler', '[Müller]'), ('flu ü', 'blue', NULL), ('beer', 'bär', NULL),
  -- Korean, while typing
  ('도서관', '돗', '[도서]관'), ('도서관', '도서고', '[도서관]'), ('국립도서관', '도석', '국립[도서관]'), ('도서관', '도서 고', '[도서관]'),
  ('달걀', '닭', '[달걀]'), ('닭고기', '달', '[닭]고기'), ('의사', '으', '[의]사'), ('아까', '앆', '[아까]'),
  ('닭고기', '닮', NULL), ('달력', '닭', NULL), ('도 서관', '돗', NULL), ('고기', '과', NULL), ('아까', '악', NULL),
  ('감자 요리', '가 요리', NULL), ('감자', '"가"', NULL),
  -- Numbers
  ('take .5 mg', '0.5', 'take [.5] mg'), ('take .5 mg', '0,5', 'take [.5] mg'), ('take 0.5 mg', '.5', 'take [0.5] mg'),
  ('.5', '.5', '[.5]'), ('.05', '0.05', '[.05]'), ('0.05', '.05', '[0.05]'), ('．５', '0.5', '[．５]'), ('.5mg', '0.5 mg', '[.5mg]'),
  ('p<.05', '.05', 'p<[.05]'), ('backup.7z', '.7z', 'backup[.7z]'), ('take .5 mg', '"take 0.5 mg"', '[take .5 mg]'),
  ('take 0.5 mg', '"take .5 mg"', '[take 0.5 mg]'), ('take .5 mg', '"take 5 mg"', NULL), ('take 5 mg', '"take .5 mg"', NULL),
  ('5', '.5', NULL), ('2.5', '.5', NULL), ('10.5', '.5', NULL), ('05', '.5', NULL), ('.5', '10.5', NULL), ('.5', '0.05', NULL),
  ('No.5', '0.5', NULL), ('1½', '1 1/2', '[1][½]'), ('1 1/2', '1½', '[1 1/2]'), ('3½', '"3"', '[3]½'), ('1½', '1/2', '1[½]'),
  ('11/2', '1½', NULL), ('1½', '11/2', NULL), ('1' || char(8292) || '½', '11', NULL), ('12345¾', '1234534', NULL),
  ('10²', '"10"', '[10]²'), ('10²³', '"23"', '10[²³]'), ('10^2', '10²', '[10^2]'), ('102', '10²', NULL), ('2³⁰⁰', '2,300', NULL),
  ('100000²', '1000002', NULL), ('²5', '25', NULL), ('1,000²', '1000', '[1,000]²'), ('40 m²', 'm2', '40 [m²]'),
  ('C₆H₁₂O₆', 'c6h12o6', '[C₆H₁₂O₆]'), ('PM₂.₅', 'pm2.5', '[PM₂.₅]'), ('１2', '12', '[１2]'),
  ('1/12/2024', '1.12.2024', '[1/12/2024]'), ('2024-01-15', '20240115', '[2024-01-15]'), ('20240115', '2024-01-15', '[20240115]'),
  ('1/12/2024', '1/12/20', '[1/12/20]24'), ('1/12/2024', '11/2/20', NULL), ('11/2/2024', '1/2/2024', NULL),
  ('1/1/2024', '11/2024', NULL), ('11/2024', '1/1/2024', NULL), ('1/12/24 10:30', '11/2/24', NULL),
  ('0612 34 56 78', '0612 3456 78', '[0612 34 56 78]'), ('12-10-56', '121-056', '[12-10-56]'),
  ('88 00 12 24', '8800 12 24', '[88 00 12 24]'), ('45-67-89', '456-789', '[45-67-89]'), ('45-67-89', '4567-89', '[45-67-89]'),
  -- Marks of trade
  ('Windows® 10', '"windows 10"', '[Windows® 10]'), ('Windows 10', '"windows™ 10"', '[Windows 10]'),
  ('A©b℠c℗d™e', '"a b c d e"', '[A©b℠c℗d™e]'), ('Acme® one', 'acme®', '[Acme®] one'), ('© 2024', '©', NULL);
SELECT 'wrong: ' || text || ' / ' || query || ' / ' || zsearch_highlight(text, query, '[', ']') FROM marks
WHERE CASE WHEN zsearch(text, query) THEN zsearch_highlight(text, query, '[', ']') END IS NOT marked;

-- Each row has a query, and three texts from the best down.
SELECT 'wrong: ' || column1 FROM (VALUES
  ('line', 'get line count', 'getLineCount', 'a fine day'), ('line', 'line count', 'lineCount', 'fine count'),
  ('xml', 'read xml file', 'readXMLFile', 'read html file'), ('заказ', 'мой заказ', 'мойЗаказ', 'мой закат'),
  ('order id', 'parse order id', 'parseOrderId', 'orderParseId'), ('cou', 'get count', 'getCount', 'get you'),
  ('baer', 'Baer', 'Bär', 'Bier'), ('müller', 'Müller', 'Mueller', 'Miller'), ('aal', 'Aal', 'Ål', 'Wal'),
  ('baer', 'Baerlauch', 'Bärlauch', 'Bier lauch'), ('가', '가', '가방', '감'), ('도서과', '도서과', '도서관', '도서실'),
  ('.5 mg', '.5 mg', '0.5 mg', '5 mg'), ('0.5 mg', '0.5 mg', '.5 mg', '5 mg'), ('5 mg', '5 mg', '50 mg', '.5 mg'),
  ('acme®', 'Acme®', 'Acme', 'Acne'))
WHERE NOT (zsearch(column2, column1) > zsearch(column3, column1) AND zsearch(column3, column1) > zsearch(column4, column1));

-- No raised or lowered digit, and no fraction, joins the digit before it.
SELECT count(*), sum(zsearch('7' || sign, '7' || substr(zfold(sign, 'novariant'), 1, 1))), min(zsearch('7' || sign, '"7"') > 0)
FROM (SELECT substr(signs, pos, 1) AS sign
      FROM (SELECT '⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞⅟↉' AS signs), zarray(signs));
--> 40|0.0|1

-- A date finds itself and no other, whatever signs each is written with.
CREATE TABLE signs(sign);
INSERT INTO signs VALUES ('/'), ('.'), ('-'), (' '), ('. '), ('／');
CREATE VIEW dates AS SELECT column1 AS name, replace(column1, '_', sign) AS written FROM signs,
  (VALUES ('1_12_2024'), ('11_2_2024'), ('2024_1_12'), ('2024_11_2'), ('1_11_24'), ('11_1_24'), ('20_12_2012'), ('2012_20_12'));
SELECT 'wrong: ' || a.written || ' / ' || b.written FROM dates AS a, dates AS b
WHERE (zsearch(a.written, '"' || b.written || '"') > 0) <> (a.name = b.name);

SELECT zsearch_snippet('Much comes first, and then at last the Schlüssel of getOrderId', 'schluessel id', '[', ']', 26);
--> …[Schlüssel] of getOrder[Id]
-- The other functions read words as before.
SELECT zcount('parseOrderId', 'order', 0, 'words nocase'), zcount('10²', '102', 0, 'words novariant'), zfold('A®™', 'nopunct');
--> 0|1|A®™
