-- Names matched between two tables.
CREATE TABLE customers(name TEXT);
INSERT INTO customers VALUES ('Søren Kierkegaard'), ('Nguyễn Văn An'), ('Anna Müller'), ('Ann');
CREATE TABLE payments(payer TEXT);
INSERT INTO payments VALUES ('SOREN KIERKEGARD'), ('Nguyen Van An'), ('Anna Mueller'), ('Bo Ek');

-- zedits compares whole values, so Ann is far from Anna Müller. It is NULL beyond 2.
SELECT payer, name, min(zedits(payer, name, 2, 'typos nocase noaccent nopunct')) AS distance
FROM customers, payments
GROUP BY payer
HAVING distance IS NOT NULL
ORDER BY payer;
--> Anna Mueller|Anna Müller|1
--> Nguyen Van An|Nguyễn Văn An|0
--> SOREN KIERKEGARD|Søren Kierkegaard|1
