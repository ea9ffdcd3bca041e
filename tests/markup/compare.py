"""Compares zplain with independent readers, on real pages and on generated ones.

Usage: compare.py library. PERCENT says how many of the pages to take, and SEED which.
"""

import difflib
import json
import os
import random
import sys
from html.entities import html5

from pages import MANUALS, connect, package_folders, read_pages, zplain
from readers import html_text, json_text, markdown_text

PERCENT = int(os.environ.get("PERCENT", 100))
RANDOM = random.Random(int(os.environ.get("SEED", 1)))
LEAST_AGREEMENT = {"html": 0.995, "markdown": 0.99}


def share_of(pages):
    count = min(len(pages), max(1, len(pages) * PERCENT // 100))
    return {path: pages[path] for path in RANDOM.sample(sorted(pages), count)}


def common_words(ours, theirs):
    """How many words the two have in the same order. Equal lines are set aside first, for speed."""
    lines = ours.split("\n"), theirs.split("\n")
    common = 0
    for change, *ends in difflib.SequenceMatcher(None, *lines).get_opcodes():
        a, b = (" ".join(side[ends[i] : ends[i + 1]]).split() for side, i in zip(lines, (0, 2)))
        if change == "equal":
            common += len(a)
        else:
            common += sum(m.size for m in difflib.SequenceMatcher(None, a, b).get_matching_blocks())
    return common


def words_agree(db, name, kind, pages, peer):
    words = common = same_pages = 0
    for path, source in pages.items():
        ours, theirs = zplain(db, source, kind), peer(source)
        count = max(len(ours.split()), len(theirs.split()))
        shared = count if ours == theirs else common_words(ours, theirs)
        words, common, same_pages = words + count, common + shared, same_pages + (ours == theirs)
        if ours != theirs and os.environ.get("VERBOSE"):
            print(f"{path}: {count - shared} of {count} words differ")
    print(
        f"... {name}: {words - common} of {words} words differ ({common / words:.4%} agree), "
        f"and {same_pages} of {len(pages)} pages are the same to the byte",
        flush=True,
    )
    return common / words >= LEAST_AGREEMENT[kind]


def all_equal(db, name, kind, sources, peer):
    wrong = [source for source in sources if zplain(db, source, kind) != peer(source)]
    print(f"... {name}: {len(sources) - len(wrong)} of {len(sources)} are the same", flush=True)
    for source in wrong[:5]:
        print(f"FAILED: {source[:200]!r}")
    return not wrong


def references():
    """Each name, and the numbers that the standard treats specially, in text and in attributes."""
    numbers = [
        *range(0x1C),
        *range(0x20, 0x100),
        0xD7FF,
        0xD800,
        0xDFFF,
        0x10FFFF,
        0x110000,
        9**30,
    ]
    names = [*html5, *(f"#{n};" for n in numbers), *(f"#x{n:x}" for n in numbers)]
    names += [name.rstrip(";") for name in html5]
    spelt = [f"(&{name}) (&{name}z) (&{name}=)" for name in names]
    groups = (" ".join(spelt[at : at + 50]) for at in range(0, len(spelt), 50))
    return [f'{group}<img alt="{group}">' for group in groups]


def random_json(depth=0):
    letters = 'ab \n\t"\\/\b\u00e9\u00a0\u4e2d\U0001f600'
    string = "".join(RANDOM.choices(letters, k=RANDOM.randrange(6)))
    scalars = [string, string, True, False, None, RANDOM.randint(-99, 99), RANDOM.random() * 1e-7]
    if RANDOM.randrange(12) < depth + 3:
        return RANDOM.choice(scalars)
    items = [random_json(depth + 1) for _ in range(RANDOM.randrange(4))]
    return RANDOM.choice([items, {f"{string}{i}": item for i, item in enumerate(items)}])


def generated_json():
    """Every other document has lost a sign, and so is mostly not JSON."""
    for i in range(200 * PERCENT):
        source = json.dumps(random_json(), ensure_ascii=i % 3 == 0, indent=i % 5 or None)
        signs = [at for at, letter in enumerate(source) if letter in '[]{}:,"e.']
        lost = RANDOM.choice(signs) if signs and i % 2 else len(source)
        yield source[:lost] + source[lost + 1 :]


def main():
    db = connect(sys.argv[1])
    results = [
        words_agree(db, name, "html", share_of(read_pages([folder], ".html")), html_text)
        for name, folder in MANUALS.items()
    ]
    pages = share_of(read_pages(package_folders(), ".md"))
    results.append(words_agree(db, "Markdown", "markdown", pages, markdown_text))
    results.append(all_equal(db, "groups of references", "html", references(), html_text))
    documents = {
        "JSON files": list(read_pages(package_folders(), ".json").values()),
        "generated JSON": list(generated_json()),
    }
    for name, sources in documents.items():
        results.append(all_equal(db, name, "json", sources, lambda text: json_text(db, text)))
    print(f"markup: {sum(results)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
