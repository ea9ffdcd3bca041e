"""The short name of sqlite_zfunc.alembic, which takes effect by being imported."""

import sqlite_zfunc.alembic  # noqa: F401
