"""The benchmark's tables and patterns, from text in Debian's packages."""

import functools
import gzip
import random
import re
from pathlib import Path

from logs import log_lines

TABLE_BYTES = 24_000_000
FORTUNES = Path("/usr/share/games/fortunes")
# name: (language, bytes in a row)
TABLES = {
    "english_120": ("english", 120),
    "english_3k": ("english", 3000),
    "english_1m": ("english", 1_000_000),
    "dna_150": ("dna", 150),
    "dna_3k": ("dna", 3000),
    "russian_120": ("russian", 120),
    "russian_3k": ("russian", 3000),
    "chinese_120": ("chinese", 120),
    "chinese_3k": ("chinese", 3000),
    "logs": ("logs", None),  # a line each
}
CHINESE_WORDS = Path("/usr/lib/python3/dist-packages/jieba/dict.txt")


def tables_of(*languages):
    return [name for name, (language, _) in TABLES.items() if language in languages]


def read_fortunes(folder):
    return "".join(path.read_text("utf-8", "ignore") for path in sorted(folder))


@functools.cache
def text_of(language):
    if language == "english":
        with gzip.open("/usr/share/dictd/gcide.dict.dz") as file:
            return file.read(TABLE_BYTES).decode("ascii", "ignore")
    if language == "dna":
        with gzip.open("/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz", "rt") as file:
            return "".join(line.strip() for line in file if not line.startswith(">"))
    if language == "logs":
        return "\n".join(log_lines(TABLE_BYTES))
    if language == "russian":
        return read_fortunes((FORTUNES / "ru").glob("*.u8"))
    coloured = read_fortunes(FORTUNES / name for name in ("chinese", "song100", "tang300"))
    return re.sub(r"\x1b\[[0-9;]*m", "", coloured)


def rows_of(table):
    language, size = TABLES[table]
    return cut_rows(text_of(language), size) if size else text_of(language).split("\n")


def cut_rows(text, size):
    """Cuts the text, repeated up to TABLE_BYTES, between characters."""
    once = text.encode()
    data = (once * (TABLE_BYTES // len(once) + 1))[: TABLE_BYTES + size]
    start = 0
    while start + size < len(data):
        end = start + size
        while data[end] & 0xC0 == 0x80:
            end -= 1
        yield data[start:end].decode()
        start = end


def load_table(db, table, rows):
    db.execute(f"CREATE TABLE {table}(body TEXT)")
    db.executemany(f"INSERT INTO {table} VALUES (?)", ((row,) for row in rows))
    db.commit()


def load_tables(db):
    for table in TABLES:
        load_table(db, table, rows_of(table))


@functools.cache
def chinese_words():
    return {line.split()[0] for line in CHINESE_WORDS.read_text("utf-8").splitlines()}


def cut_chinese(text):
    """By the longest word first."""
    words = []
    for run in re.findall(r"[\u4e00-\u9fff]+", text):
        while run:
            size = next((n for n in (4, 3, 2) if run[:n] in chinese_words()), 1)
            words.append(run[:size])
            run = run[size:]
    return words


@functools.cache
def words_of(language):
    """Each word as often as it occurs, in order."""
    text = text_of(language)[:2_000_000]
    if language == "chinese":
        return cut_chinese(text[:400_000])
    return re.findall(r"\b[а-яё]+\b" if language == "russian" else r"\b[a-z]+\b", text)


@functools.cache
def words_of_length(language, length):
    found = [word for word in words_of(language) if len(word) == length]
    return found or words_of_length(language, length - 1)


@functools.cache
def draw_words(language, length, changes, seed):
    """A real word of that length or, above 12 letters, a phrase of about that length."""
    if language == "dna":
        return draw_pattern(language, length, changes, seed)
    chance = random.Random(f"{language} {length} {changes} {seed}")
    if language == "chinese":  # a character says as much as three letters
        length = min(max(round(length / 3), 1), 4)
    if length <= 12:
        drawn = chance.choice(words_of_length(language, length))
    else:
        phrase = rf"\b[^\W\d](?=\w)(?:\w| (?=\w)){{{length - 2},{length + 1}}}\w\b"
        drawn = chance.choice(re.findall(phrase, text_of(language)[:500_000]))
    letters = list(drawn)
    for place in chance.sample(range(len(letters)), changes):
        letters[place] = chance.choice(chance.choice(words_of(language)))
    return "".join(letters)


def draw_pattern(language, length, changes, seed):
    """A stretch from a random place, which favours what is common. Changed letters make it rare."""
    text = text_of(language)
    chance = random.Random(f"{language} {length} {changes} {seed}")

    def stretch(size):
        while True:
            start = chance.randrange(len(text) - size)
            drawn = text[start : start + size]
            in_script = drawn[0].isascii() == (language in ("english", "dna", "logs"))
            if drawn[0].isalpha() and in_script and (size > 30 or not re.search(r"\s\s|\n", drawn)):
                return drawn

    letters = list(stretch(length))
    for place in chance.sample(range(length), changes):
        letters[place] = stretch(1)
    return "".join(letters)
