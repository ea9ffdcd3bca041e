"""The short name of sqlite_zfunc.django."""

from sqlite_zfunc.django import Highlight, SearchAdminMixin, SearchIndex, Snippet, search

__all__ = ["Highlight", "SearchAdminMixin", "SearchIndex", "Snippet", "search"]
