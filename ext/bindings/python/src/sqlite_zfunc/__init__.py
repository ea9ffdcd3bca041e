"""Loads zfunc, ranked, typo-tolerant and substring search, into an SQLite connection."""

import sys
from pathlib import Path
from typing import Any, Protocol

__all__ = ["load", "loadable_path"]

_SUFFIX = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")


class _Connection(Protocol):
    def execute(self, sql: str, /) -> Any:
        """Any driver's connection will do. Whether it can load is found out at run time."""


def loadable_path() -> str:
    """The extension's file, for a driver or a tool that loads it by itself."""
    package = Path(__file__).resolve().parent
    # After `pip install -e` we run from the checkout, and use what `make` last built there.
    in_checkout = package.match("ext/bindings/python/src/sqlite_zfunc")
    return str((package.parents[4] if in_checkout else package) / f"zfunc.{_SUFFIX}")


def _cannot_load_extensions() -> RuntimeError:
    return RuntimeError(
        f"the sqlite3 module of this Python ({sys.executable}) cannot load extensions. "
        "Use a Python that can, such as Debian's /usr/bin/python3, or build yours with "
        "--enable-loadable-sqlite-extensions (with pyenv, in PYTHON_CONFIGURE_OPTS)."
    )


def load(connection: _Connection) -> None:
    """Adds zfunc to the connection, and leaves extension loading switched off."""
    enable = getattr(connection, "enable_load_extension", None)
    load_extension = getattr(connection, "load_extension", None)
    if enable is None or load_extension is None:
        raise _cannot_load_extensions()
    enable(True)
    try:
        load_extension(loadable_path())
    finally:
        enable(False)
