"""One step of django_migrations.py: runs the commands, and reports on the database as JSON.

It needs a process of its own, because Django reads the models only once.
"""

import io
import json
import warnings
from contextlib import redirect_stdout

import django
import zfunc.django  # noqa: F401 (once, for all the steps)
from django.conf import settings
from django.core.management import call_command
from django.db import connection

TEXT_TYPES = ("text", "varchar")


def probe(index: str, table: str) -> list[str]:
    """The columns in which the index finds a word that is written now. The write is undone."""
    database = connection.connection
    database.execute(f"INSERT INTO {index}({index}) VALUES ('integrity-check')")
    columns = database.execute("SELECT name, lower(type) FROM pragma_table_info(?)", [table])
    found = []
    for column in [name for name, kind in columns if kind.startswith(TEXT_TYPES)]:
        database.execute("BEGIN")
        database.execute(f"UPDATE {table} SET {column} = 'quartz' || rowid")
        if database.execute(f"SELECT key FROM {index}('quartz')").fetchall():
            found.append(column)
        database.execute("ROLLBACK")
    return sorted(found)


def report() -> dict[str, object]:
    connection.ensure_connection()
    database = connection.connection
    indexes = {
        name: {
            "table": table,
            "columns": probe(name, table),
            "walruses": database.execute(f"SELECT count(*) FROM {name}('walrus')").fetchone()[0],
        }
        for name, table in database.execute("SELECT name, source FROM zindexes").fetchall()
    }
    own = database.execute(
        "SELECT name FROM sqlite_master WHERE name GLOB '*_z*' AND type <> 'index'"
    )
    return {"indexes": indexes, "owners": sorted({name.rpartition("_z")[0] for name, in own})}


def main(commands: list[str]) -> None:
    warnings.simplefilter("error")
    settings.configure(
        INSTALLED_APPS=["zoo", "sqlite_zfunc.django"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "zoo.db"}},
        DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    )
    django.setup()
    printed = io.StringIO()
    with redirect_stdout(printed):
        for command in commands:
            if command.startswith("INSERT"):
                connection.cursor().execute(command)
            else:
                call_command(*command.split(), skip_checks=False)
    print(json.dumps({**report(), "printed": printed.getvalue()}))
