-- Names matched between two tables.
CREATE TABLE customers(name TEXT);
INSERT INTO customers VALUES ('Søren Kierkegaard'), ('Nguyễn Văn An'), ('Anna Müller'), ('Ann');
CREATE TABLE payments(payer TEXT);
INSERT INTO payments VALUES ('SOREN KIERKEGARD'), ('Nguyen Van An'), ('Anna Mueller'), ('Bo Ek');

-- zdistance looks for the pattern anywhere in the text, so Ann is at 0 from Anna Müller. For whole
-- names, ask both ways. The larger of the two is NULL if either is.
SELECT payer, name, min(distance)
FROM (SELECT payer, name, max(zdistance(payer, name, 2, 'typos nocase noaccent'),
                              zdistance(name, payer, 2, 'typos nocase noaccent')) AS distance
      FROM customers, payments)
WHERE distance IS NOT NULL
GROUP BY payer
ORDER BY payer;
--> Anna Mueller|Anna Müller|1
--> Nguyen Van An|Nguyễn Văn An|0
--> SOREN KIERKEGARD|Søren Kierkegaard|1
