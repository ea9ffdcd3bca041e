"""`pip install -e` of the first releases put this folder on the path. It leads to the package."""

import importlib
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "bindings/python/src"))
del sys.modules[__name__]
importlib.import_module(__name__)
