"""The short name of sqlite_zfunc."""

from sqlite_zfunc import load, loadable_path

__all__ = ["load", "loadable_path"]
