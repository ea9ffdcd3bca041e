"""Ranked search for Django's models. docs/django.md is the manual."""

from .admin_mixin import SearchAdminMixin
from .index import SearchIndex
from .marks import Highlight, Snippet
from .query import search

__all__ = ["Highlight", "SearchAdminMixin", "SearchIndex", "Snippet", "search"]
