"""The Unicode Character Database, and the foldings that docs/matching.md defines on it."""

import bz2
import sys
from collections.abc import Iterator
from pathlib import Path

VERSION = "15.0.0"
NOCASE, NOACCENT, NOVARIANT, NOPUNCT = 1, 2, 4, 8  # as in ext/base/options.h
NOTRADE = 1 << 12
TRADE_MARKS = "®™©℠℗"
ACCENT_RANGES = [
    (0x0300, 0x0337),
    (0x0339, 0x036F),  # U+0338 is left out: it turns = into ≠
    (0x1AB0, 0x1AFF),
    (0x1DC0, 0x1DFF),
    (0xFE20, 0xFE2F),
    (0x0591, 0x05C7),
    (0x064B, 0x065F),
    (0x0670, 0x0670),
]
# Letters that people read as accented, but that Unicode does not decompose.
PLAIN_LETTERS = dict(
    zip(
        "øđðłħŧıæœØĐÐŁĦŦÆŒ",
        "o d d l h t i ae oe O D D L H T AE OE".split(),
        strict=True,
    )
)
# Decomposing these would glue TM to a word, or give what nobody types.
NOT_DECOMPOSED = {"™": "™", "℠": "℠", "´": "'", "″": '"'}
USUAL_FORMS = {
    "\u0640": "",
    "\u2212": "-",
    "\u2044": "/",
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u2032\u2039\u203a\u02bb\u02bc\u05f3", "'"),
    **dict.fromkeys("\u201c\u201d\u201e\u201f\u00ab\u00bb\u05f4", '"'),
    **{chr(code): chr(code - 0x60) for code in (*range(0x30A1, 0x30F7), 0x30FD)},
    **dict(zip("\u0649\u06cc\u06a9\u0629\u0671", "\u064a\u064a\u0643\u0647\u0627", strict=True)),
}
UNSPACED_SCRIPTS = {
    *("Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar"),
    *("Hani", "Hira", "Kana", "Laoo", "Khmr", "Mymr"),  # as ScriptExtensions.txt names them
}
HAN = range(0x4E00, 0xA000)
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [field.strip() for field in data.split(";")]


def characters(codes: str) -> str:
    return "".join(chr(int(code, 16)) for code in codes.split())


def values(path: Path) -> Iterator[tuple[str, str]]:
    """Each character of a file of ranges, with its value."""
    for codes, value, *_ in records(path):
        first, _dots, last = codes.partition("..")
        for code in range(int(first, 16), int(last or first, 16) + 1):
            yield chr(code), value


def having(path: Path, wanted: str) -> set[str]:
    return {char for char, value in values(path) if value == wanted}


class Database:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folding = folder / "CaseFolding.txt"
        if f"CaseFolding-{VERSION}" not in folding.read_text(encoding="utf-8"):
            sys.exit(f"{folding} is not from Unicode {VERSION}")
        self.case = {characters(r[0]): characters(r[2]) for r in records(folding) if r[1] in "CF"}
        self.category = dict(values(folder / "extracted/DerivedGeneralCategory.txt"))
        self.canonical: dict[str, str] = {}
        self.compatible: dict[str, str] = {}
        self.digit: dict[str, str] = {}
        for record in records(folder / "UnicodeData.txt"):
            char = characters(record[0])
            if record[5]:
                self.compatible[char] = characters(record[5].rpartition(">")[2])
            if record[5] and not record[5].startswith("<"):
                self.canonical[char] = self.compatible[char]
            if record[2] == "Nd":
                self.digit[char] = record[6]
        derived = folder / "DerivedCoreProperties.txt"
        self.ignorable = having(derived, "Default_Ignorable_Code_Point")
        self.white_space = having(folder / "PropList.txt", "White_Space")
        self.pictographic = having(folder / "emoji/emoji-data.txt", "Extended_Pictographic")
        self.cluster_break = dict(values(folder / "auxiliary/GraphemeBreakProperty.txt"))
        scripts = dict(values(folder / "Scripts.txt"))
        scripts.update(values(folder / "ScriptExtensions.txt"))
        self.unspaced = {c for c, names in scripts.items() if UNSPACED_SCRIPTS & set(names.split())}
        marked = {c for c, kind in self.category.items() if kind[0] in "ZP" or kind == "Mn"}
        named = {*PLAIN_LETTERS, *USUAL_FORMS, *TRADE_MARKS, *self.case, *self.compatible}
        self.changeable = sorted({*marked, *named, *self.digit, *self.ignorable})  # by some folding

    def simplified(self) -> dict[int, int]:
        """The simplified form of each common ideograph that has another."""
        forms = {}
        with bz2.open(self.folder / "Unihan_Variants.txt.bz2", "rt", encoding="utf-8") as lines:
            for line in lines:
                if "\tkSimplifiedVariant\t" in line and not line.startswith("#"):
                    code, *others = (int(field[2:], 16) for field in line.split() if "+" in field)
                    common = [other for other in others if other in HAN and other != code]
                    if code in HAN and common:
                        forms[code] = common[0]
        return {code: forms.get(form, form) for code, form in forms.items()}

    def is_accent(self, char: str) -> bool:
        in_range = any(low <= ord(char) <= high for low, high in ACCENT_RANGES)
        return in_range and self.category[char] == "Mn"

    def is_separator(self, char: str) -> bool:
        return not char.isalnum() if char.isascii() else self.category[char][0] in "ZP"

    def decompose(self, char: str, steps: dict[str, str]) -> str:
        if char not in steps:
            return char
        return "".join(self.decompose(part, steps) for part in steps[char])

    def usual_form(self, char: str) -> str:
        if char in self.ignorable:
            return ""
        if self.category[char] == "Pd":
            return "-"
        return self.digit.get(char, USUAL_FORMS.get(char, char))

    def novariant(self, char: str) -> str:
        """Leaves Hangul syllables to the arithmetic in fold.c."""
        parts = NOT_DECOMPOSED.get(char) or self.decompose(char, self.compatible)
        return "".join(map(self.usual_form, parts))

    def noaccent(self, char: str) -> str:
        parts = self.decompose(char, self.canonical)
        bare = [part for part in parts if not self.is_accent(part)]
        kept = bare if len(bare) < len(parts) else [char]
        return "".join(PLAIN_LETTERS.get(part, part) for part in kept)

    def fold(self, text: str, folding: int) -> str:
        if folding & NOVARIANT:
            text = "".join(map(self.novariant, text))
        if folding & NOACCENT:
            text = "".join(map(self.noaccent, text))
        if folding & NOCASE:
            text = "".join(self.case.get(char, char) for char in text)
        if folding & NOPUNCT:
            text = "".join(char for char in text if not self.is_separator(char))
        if folding & NOTRADE:
            text = "".join(char for char in text if char not in TRADE_MARKS)
        return text
