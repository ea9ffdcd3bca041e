"""What independent readers see: html5lib, cmark-gfm and SQLite's json_tree."""

import json
import math
import re
import subprocess

import html5lib

HIDDEN = {"script", "style", "template"}
# By the default style sheet in the HTML Standard, with the rows and cells of tables.
BLOCKS = set(
    """address article aside blockquote body br caption center dd details dialog dir div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html iframe
    legend li listing main menu nav ol optgroup option p plaintext pre search section select
    summary table tbody td textarea tfoot th thead title tr ul xmp""".split()
)
REPLACED = set("area audio button canvas embed img input object rt svg text video".split())
CMARK = "cmark-gfm --unsafe -e table -e strikethrough -e tasklist".split()
JSON_ATOMS = """SELECT type, iif(type = 'text', CAST(atom AS BLOB), atom)
    FROM json_tree(?) ORDER BY id"""


def tidy(blocks):
    return "\n".join(filter(None, (" ".join(block.split()) for block in blocks)))


def html_text(source):
    pieces = []
    pending = [html5lib.parse(source, namespaceHTMLElements=False)]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            pieces.append(node)
            continue
        pending.append(node.tail or "")
        name = node.tag.rpartition("}")[2] if isinstance(node.tag, str) else None
        if name and name not in HIDDEN:
            gap = "\0" if name in BLOCKS else " " * (name in REPLACED)
            alt = node.get("alt", "") if name in ("area", "img", "input") else ""
            pending += [gap, *reversed(node), node.text or "", alt, gap]
    return tidy("".join(pieces).split("\0"))


def markdown_text(source):
    rendered = subprocess.run(CMARK, input=source.encode(), stdout=subprocess.PIPE, check=True)
    return html_text(rendered.stdout.decode())


def json_text(db, source):
    if not db.execute("SELECT json_valid(?)", (source,)).fetchone()[0]:
        return source
    rows = db.execute(JSON_ATOMS, (source,))
    numbers = iter(spelt_numbers(source))
    return tidy(
        without_surrogates(atom) if kind == "text" else same_number(next(numbers), atom)
        for kind, atom in rows
        if kind in ("text", "integer", "real")
    )


def without_surrogates(string):
    """SQLite writes half a pair as bytes that are not UTF-8."""
    return re.sub("[\ud800-\udfff]", "\ufffd", string.decode(errors="surrogatepass"))


def spelt_numbers(source):
    numbers = []
    json.loads(source, parse_int=numbers.append, parse_float=numbers.append)
    return numbers


def same_number(spelling, atom):
    """The source's spelling if it has that value, which SQLite may round otherwise than Python."""
    return spelling if math.isclose(float(spelling), atom, rel_tol=1e-14) else repr(atom)
