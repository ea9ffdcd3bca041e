#!/bin/sh
# Searches a folder of HTML and Markdown files, and shows the ten best pages with snippets.
# The first run builds the database. Later runs read only the files that have changed.
set -eu

if [ $# -lt 2 ] || [ $# -gt 3 ] || [ ! -d "$1" ]; then
  echo "usage: $0 folder query [database]" >&2
  exit 2
fi

sql_string() {
  printf "'%s'" "$(printf %s "$1" | sed "s/'/''/g")"
}

folder=$(sql_string "${1%/}/")
query=$(sql_string "$2")
library=${ZFUNC_LIBRARY:-$(dirname "$0")/../zfunc}

sqlite3 -bail -batch -noheader -list -cmd ".load \"$library\"" "${3:-site_search.db}" <<SQL
BEGIN;
CREATE TABLE IF NOT EXISTS pages(id INTEGER PRIMARY KEY, path TEXT UNIQUE, mtime, title, body);
-- The body is stored as plain text, as the files are of two kinds. For a table of HTML alone, write
-- zindex(pages, title weight 4, body html) and keep the markup: see docs/zindex.md#markup.
CREATE VIRTUAL TABLE IF NOT EXISTS pages_search USING zindex(pages, title weight 4, body);

-- 61440 and 32768 are S_IFMT and S_IFREG, so this leaves out folders and links.
CREATE TEMP TABLE files AS
SELECT $folder || substr(name, 3) AS path, mtime,
  CASE WHEN name LIKE '%.html' OR name LIKE '%.htm' THEN 'html'
       WHEN name LIKE '%.md' OR name LIKE '%.markdown' THEN 'markdown' END AS kind
FROM fsdir('.', $folder) WHERE mode & 61440 = 32768 AND kind NOTNULL;

DELETE FROM pages WHERE mtime ISNULL OR (path, mtime) NOT IN (SELECT path, mtime FROM files);

-- A file from this very second can still change unnoticed, so it gets no time and is read again.
CREATE TEMP TABLE texts AS
SELECT path, CASE WHEN mtime < CAST(strftime('%s') AS INTEGER) THEN mtime END AS mtime,
  zplain(ztext(readfile(path), 'windows-1252'), kind) || char(10) AS plain
FROM files WHERE path NOT IN (SELECT path FROM pages);

-- The first block of a page is its title.
INSERT INTO pages(path, mtime, title, body)
SELECT path, mtime, substr(plain, 1, instr(plain, char(10)) - 1),
  rtrim(substr(plain, instr(plain, char(10)) + 1), char(10))
FROM texts;
INSERT INTO pages_search(pages_search) VALUES ('optimize');
COMMIT;

SELECT path || char(10) ||
  '  ' || zsearch_highlight(title, hit.found, '[', ']') || char(10) ||
  '  ' || replace(zsearch_snippet(body, hit.found, '[', ']', 100), char(10), ' ')
FROM pages_search($query, 10) AS hit JOIN pages ON pages.id = hit.key
ORDER BY hit.score DESC;
SQL
