"""Keeps `import zfunc` from taking the SQLite extension for a module of Python's.

The folder of a script comes first on the path, and often holds zfunc.so. A .pth file imports this
module as Python starts, so it imports nothing slow.
"""

import os
import sys


class Finder:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> object:
        if name != "zfunc":
            return None
        from importlib.machinery import ExtensionFileLoader, PathFinder

        usual = PathFinder.find_spec(name)
        if usual is None or not isinstance(usual.loader, ExtensionFileLoader):
            return None
        return PathFinder.find_spec(name, [os.path.dirname(__file__)])


# To name the type that find_spec returns, we would have to import it at each start.
sys.meta_path.insert(0, Finder)  # type: ignore[arg-type]
