"""Checks that includes point down the layers in docs/how-it-works.md, and form no cycle."""

import graphlib
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = re.findall(r"^\| `ext/(\w+)` \|", (ROOT / "docs/how-it-works.md").read_text(), re.M)


def faults():
    uses = {}  # a module is a .c file with its .h
    for path in sorted(ROOT.glob("ext/*/**/*.[ch]")):
        module = path.relative_to(ROOT / "ext").with_suffix("").as_posix()
        layer, text = module.split("/")[0], path.read_text()
        if layer == "bindings":
            continue
        if layer not in LAYERS:
            yield f"{path}: its folder is not in the table"
            continue
        if layer != "sqlite" and "<sqlite3" in text:
            yield f"{path}: only ext/sqlite may know SQLite"
        for included in re.findall(r'^#include "(\w+/.*)\.h"', text, re.M):
            uses.setdefault(module, set()).update({included} - {module})
            if included.split("/")[0] in LAYERS[: LAYERS.index(layer)]:
                yield f"{path}: {included}.h is in a higher layer"
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "a cycle: " + ", ".join(error.args[1])


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
