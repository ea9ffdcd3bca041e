"""The short name of sqlite_zfunc.sqlalchemy."""

from sqlite_zfunc.sqlalchemy import SearchIndex, highlight, load, search, snippet

__all__ = ["SearchIndex", "highlight", "load", "search", "snippet"]
