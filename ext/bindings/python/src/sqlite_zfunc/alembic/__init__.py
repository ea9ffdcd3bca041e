"""Teaches Alembic about zindex. Importing it in env.py is all it takes."""

from . import autogenerate, migrating  # noqa: F401
