"""Autogenerate, and what each of Alembic's operations does to an index."""

from __future__ import annotations

import textwrap
import unittest
from typing import Any

import sqlalchemy as sa
import zfunc.alembic  # noqa: F401
from alembic.autogenerate import compare_metadata, produce_migrations, render_python_code
from alembic.migration import MigrationContext
from alembic.operations import Operations
from support import run_tests
from zfunc.sqlalchemy import SearchIndex

# As a person might write it. The key is text, so the index has all of its kinds of table.
SETUP = (
    "CREATE TABLE docs(id TEXT NOT NULL PRIMARY KEY, title TEXT, body TEXT, sold INTEGER)",
    """create virtual table s using ZINDEX (docs, [Title] WEIGHT 2.50, -- the rest (is HTML)
       `body` html, boost=sold)""",
    "INSERT INTO docs VALUES ('a', 'Walrus', '<b>Tu</b>sks', 1)",
)


def docs_table(*texts: str) -> sa.Table:
    columns = (sa.Column(name, sa.Text) for name in texts or ("title", "body"))
    key = sa.Column("id", sa.Text, primary_key=True)
    return sa.Table("docs", sa.MetaData(), key, *columns, sa.Column("sold", sa.Integer))


class DatabaseCase(unittest.TestCase):
    def setUp(self) -> None:
        engine = sa.create_engine("sqlite://")
        self.addCleanup(engine.dispose)
        self.connection = engine.connect()
        self.addCleanup(self.connection.close)
        self.context = MigrationContext.configure(self.connection)
        self.op = Operations(self.context)
        for statement in SETUP:
            self.sql(statement)

    def sql(self, statement: str) -> Any:
        return self.connection.exec_driver_sql(statement)

    def keys(self, text: str) -> list[str]:
        return self.sql(f"SELECT key FROM s('{text}')").scalars().all()

    def assert_follows(self, table: str, column: str) -> None:
        self.assertEqual(self.keys("walrus"), ["a"])
        self.sql(f"INSERT INTO {table}(id, \"{column}\") VALUES ('new', 'quartz')")
        self.assertEqual(self.keys("quartz"), ["new"])
        self.sql(f"DELETE FROM {table} WHERE id = 'new'")
        self.sql("INSERT INTO s(s) VALUES ('integrity-check')")

    def tables(self) -> list[str]:
        return sa.inspect(self.connection).get_table_names()

    def remake(self, table: str) -> None:
        with self.op.batch_alter_table(table, recreate="always") as batch:
            batch.add_column(sa.Column("year", sa.Integer))


class Operating(DatabaseCase):
    def test_batch(self) -> None:
        self.remake("docs")
        self.assert_follows("docs", "title")

    def test_batch_with_two_indexes_that_changes_texts(self) -> None:
        self.sql("CREATE VIRTUAL TABLE second USING zindex(docs, title)")
        self.sql("UPDATE docs SET title = '007' || '.50', body = 'Walrus'")
        with self.op.batch_alter_table("docs") as batch:
            batch.alter_column("title", type_=sa.Integer)
        self.assertEqual(self.sql("SELECT found FROM second('7')").all(), [('"7"',)])
        self.assert_follows("docs", "body")

    def test_batch_that_renames_keeps_the_settings(self) -> None:
        with self.op.batch_alter_table("docs") as batch:
            batch.alter_column("title", new_column_name="a :name")
            batch.alter_column("sold", new_column_name="count")
        self.assert_follows("docs", "a :name")
        declared = self.sql("SELECT sql FROM sqlite_master WHERE name = 's'").scalar()
        self.assertIn('("docs", "a :name" weight 2.5, "body" html, boost = "count")', declared)

    def test_batch_that_drops_indexed_columns(self) -> None:
        with self.assertLogs("alembic.zfunc") as logs, self.op.batch_alter_table("docs") as batch:
            batch.drop_column("body")
            batch.drop_column("sold")
        self.assertIn("s loses the column body", logs.output[0])
        self.assert_follows("docs", "title")
        with self.assertLogs("alembic.zfunc"), self.op.batch_alter_table("docs") as batch:
            batch.drop_column("title")
        self.assertEqual(self.tables(), ["docs"])

    def test_renames_and_then_a_batch(self) -> None:
        self.op.rename_table("docs", "papers")
        self.op.alter_column("papers", "body", new_column_name="text")
        self.remake("papers")
        self.assert_follows("papers", "text")
        self.assertEqual(self.keys("tusks"), ["a"])

    def test_a_table_renamed_by_plain_sql_and_then_a_batch(self) -> None:
        self.op.execute("ALTER TABLE docs RENAME TO papers")
        self.remake("papers")
        self.assert_follows("papers", "title")

    def test_drop_table_after_a_batch(self) -> None:
        self.remake("docs")
        self.op.drop_table("docs")
        self.assertEqual(self.tables(), [])

    def test_drop_table_after_a_batch_that_failed(self) -> None:
        self.sql("UPDATE docs SET body = NULL")
        with self.assertRaises(sa.exc.IntegrityError), self.op.batch_alter_table("docs") as batch:
            batch.alter_column("body", nullable=False)
        self.assert_follows("docs", "title")
        self.op.drop_table("docs")
        self.assertEqual(self.tables(), [])


class Autogenerate(DatabaseCase):
    def run_proposal(self, operations: Any) -> None:
        code = render_python_code(operations, render_as_batch=True)
        exec(textwrap.dedent("    " + code), {"op": self.op, "sa": sa})

    def test_no_change_to_an_index_that_is_not_declared(self) -> None:
        self.assertEqual(compare_metadata(self.context, docs_table().metadata), [])

    def test_no_change_to_one_that_is(self) -> None:
        docs = docs_table()
        settings = {"weights": {"title": 2.5}, "markup": {"body": "html"}, "boost": "sold"}
        SearchIndex("s", docs, ["title", "body"], **settings)
        self.assertEqual(compare_metadata(self.context, docs.metadata), [])

    def test_the_users_tables_and_filter_still_count(self) -> None:
        for name in ("s_zoo", "other_zstate", "private"):
            self.sql(f"CREATE TABLE {name}(a)")
        options = {"include_name": lambda name, *_: name != "private"}
        context = MigrationContext.configure(self.connection, opts=options)
        changes = compare_metadata(context, docs_table().metadata)
        self.assertEqual(sorted(table.name for _, table in changes), ["other_zstate", "s_zoo"])

    def test_a_changed_index_and_back(self) -> None:
        docs = docs_table("title", "a :note")
        SearchIndex("s", docs, ["title", "a :note"], weights={"title": 3.0})
        SearchIndex("second", docs, ["title"])
        script = produce_migrations(self.context, docs.metadata)
        self.run_proposal(script.upgrade_ops)
        self.assert_follows("docs", "a :note")
        self.assertEqual(compare_metadata(self.context, docs.metadata), [])
        self.run_proposal(script.downgrade_ops)
        self.assert_follows("docs", "body")
        self.assertNotIn("second", self.tables())

    def test_a_removed_table_and_back(self) -> None:
        script = produce_migrations(self.context, sa.MetaData())
        self.run_proposal(script.upgrade_ops)
        self.assertEqual(self.tables(), [])
        self.run_proposal(script.downgrade_ops)
        self.sql(SETUP[-1])
        self.assert_follows("docs", "title")


if __name__ == "__main__":
    run_tests()
