-- Names matched between two tables: index one, and search it for each name of the other.
CREATE TABLE customers(id INTEGER PRIMARY KEY, name TEXT);
INSERT INTO customers(name) VALUES ('Søren Kierkegaard'), ('Nguyễn Văn An'), ('Anna Müller'),
  ('Marla Tovik'), ('Jon Berg'), ('Jon Berg');
CREATE TABLE payments(payer TEXT);
INSERT INTO payments VALUES ('SOREN KIERKEGARD'), ('Nguyen Van An'), ('Anna Mueller'),
  ('Tovik, Marla J.'), ('Müller, A.'), ('Berg, Jon'), ('Anna Lindqvist'), ('Bo Ek');
CREATE VIRTUAL TABLE customers_search USING zindex(customers, name);

-- A score only compares the rows of one search, so no fixed score means "the same". Ask instead
-- whether either name has all words of the other, and whether another customer comes close.
SELECT payer, name, CASE
    WHEN name IS NULL OR (best.missing > 0 AND NOT zsearch(payer, name)) THEN 'none'
    WHEN zsearch(payer, name) AND NOT EXISTS (
      SELECT 1 FROM customers_search(payer, 2) AS other
      WHERE other.key <> best.key AND other.score > 0.8 * best.score) THEN 'sure'
    ELSE 'doubtful'
  END
FROM payments
LEFT JOIN customers_search(payer, 1) AS best
LEFT JOIN customers ON customers.id = best.key
ORDER BY payments.rowid;
--> SOREN KIERKEGARD|Søren Kierkegaard|sure
--> Nguyen Van An|Nguyễn Văn An|sure
--> Anna Mueller|Anna Müller|sure
--> Tovik, Marla J.|Marla Tovik|sure
--> Müller, A.|Anna Müller|doubtful
--> Berg, Jon|Jon Berg|doubtful
--> Anna Lindqvist|Anna Müller|none
--> Bo Ek||none
