"""Ranked search for SQLAlchemy's tables. docs/sqlalchemy.md is the manual."""

from .index import SearchIndex
from .loading import load
from .query import highlight, search, snippet

__all__ = ["SearchIndex", "highlight", "load", "search", "snippet"]
