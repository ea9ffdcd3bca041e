"""Loading on engines, and the search as a selectable."""

from __future__ import annotations

import asyncio
import unittest
import uuid
import warnings
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import create_async_engine
from support import ProjectCase, run_tests
from zfunc.sqlalchemy import SearchIndex, highlight, load, search, snippet

metadata = sa.MetaData()
products = sa.Table(
    "products",
    metadata,
    sa.Column("id", sa.Uuid, primary_key=True, default=uuid.uuid4),
    sa.Column("name", sa.Text),
    sa.Column('the "text"', sa.Text, key="text"),
    sa.Column("sold", sa.Integer),
)
thesaurus = sa.Table("words", metadata, sa.Column("term", sa.Text), sa.Column("finds", sa.Text))
index = SearchIndex(
    "order",
    products,
    ["name", 'the "text"'],
    markup={'the "text"': "html"},
    weights={"name": 2.5},
    boost="sold",
    synonyms="words",
)
ROWS = [
    {"name": "Cup", "text": "<p>Fits a <i>tea</i>pot &lt;3</p>", "sold": 0},
    {"name": "Teapot", "text": None, "sold": 1},
    {"name": "Teapot", "text": None, "sold": 500},
]
HAS_ZFUNC = sa.select(sa.func.zcount("banana", "ana"))
LOADS_MORE = sa.select(sa.func.load_extension("none"))


class Loading(ProjectCase):
    def test_old_new_and_replaced_connections(self) -> None:
        engine = sa.create_engine(f"sqlite:///{self.folder}/a.db")
        self.addCleanup(engine.dispose)
        engine.connect().close()
        load(engine)
        with engine.connect() as old, engine.connect() as new:
            self.assertEqual([old.scalar(HAS_ZFUNC), new.scalar(HAS_ZFUNC)], [2, 2])
            self.assertRaisesRegex(
                sa.exc.OperationalError, "not authorized", new.scalar, LOADS_MORE
            )
            old.invalidate()
            old.rollback()
            self.assertEqual(old.scalar(HAS_ZFUNC), 2)
        engine.dispose()
        with engine.connect() as connection:
            self.assertEqual(connection.scalar(HAS_ZFUNC), 2)

    def test_async(self) -> None:
        engine = create_async_engine(f"sqlite+aiosqlite:///{self.folder}/a.db")
        load(engine)

        async def count(text: str) -> Any:
            async with engine.connect() as connection:
                with self.assertRaisesRegex(sa.exc.OperationalError, "not authorized"):
                    await connection.scalar(LOADS_MORE)
                return await connection.scalar(sa.select(index.search(text).c.total))

        async def main() -> Any:
            try:
                async with engine.begin() as connection:
                    await connection.run_sync(metadata.create_all)
                    await connection.execute(products.insert(), ROWS)
                return await asyncio.gather(count("teapot"), count("cup"))
            finally:
                await engine.dispose()

        self.assertEqual(asyncio.run(main()), [3, 1])

    def test_another_kind_of_database(self) -> None:
        statements: list[object] = []
        engine = sa.create_mock_engine("postgresql://", lambda sql, *_: statements.append(sql))
        self.assertRaisesRegex(ValueError, "SQLite only", load, engine)
        metadata.create_all(engine)
        self.assertEqual(len(statements), len(metadata.tables))


class Searching(unittest.TestCase):
    def setUp(self) -> None:
        warnings.simplefilter("error", sa.exc.SAWarning)
        engine = sa.create_engine("sqlite://")
        self.addCleanup(engine.dispose)
        load(engine)
        metadata.create_all(engine)
        self.connection = engine.connect()
        self.addCleanup(self.connection.close)
        self.connection.execute(products.insert(), ROWS)

    def rows(self, hits: Any, *columns: Any) -> list[Any]:
        query = sa.select(*columns).join_from(products, hits, hits.c.key == products.c.id)
        return self.connection.execute(query.order_by(hits.c.score.desc())).all()

    def sold(self, hits: Any) -> list[int]:
        return [sold for sold, in self.rows(hits, products.c.sold)]

    def test_a_cached_statement_takes_the_new_arguments(self) -> None:
        self.assertEqual(self.sold(index.search("teapot")), [500, 1, 0])
        self.assertEqual(self.sold(index.search("cup")), [0])
        self.assertEqual(self.sold(index.search("teapot", "in=name")), [500, 1])
        self.assertEqual(self.sold(index.search("teapot", top=1)), [500])
        self.assertEqual(self.sold(index.search("'; -- :x %s ?")), [])
        self.assertEqual(self.sold(search("order", "cups")), [0])

    def test_columns(self) -> None:
        hits = index.search("fits teapoot")
        key, score, *others = self.rows(hits, *hits.c)[0]
        self.assertIsInstance(key, uuid.UUID)
        self.assertGreater(score, 0)
        self.assertEqual(others[1:], [0, "fits teapot", 3])

    def test_synonyms_and_text_from_another_table(self) -> None:
        self.connection.execute(thesaurus.insert(), {"term": "mug", "finds": "cup"})
        self.assertEqual(self.sold(index.search("mug")), [0])
        hits = index.search(thesaurus.c.finds)
        query = sa.select(thesaurus.c.term, hits.c.total).join(hits, sa.true())
        self.assertEqual(self.connection.execute(query).all(), [("mug", 1)])

    def test_two_searches_and_a_write(self) -> None:
        teapots, cups = (sa.select(index.search(text).c.key) for text in ("teapot", "cup"))
        only_teapots = products.c.id.in_(teapots) & products.c.id.not_in(cups)
        self.connection.execute(products.delete().where(only_teapots))
        self.assertEqual(self.sold(index.search("teapot")), [0])

    def test_marks(self) -> None:
        hits = index.search("cup teapot", "all")
        marks = highlight(products.c.name, hits), snippet(products.c.text, hits, markup="html")
        expected = ("<mark>Cup</mark>", "Fits a <mark>teapot</mark> &lt;3")
        self.assertEqual(self.rows(hits, *marks), [expected])

    def test_drop_all_leaves_nothing(self) -> None:
        metadata.drop_all(self.connection)
        self.assertEqual(self.connection.exec_driver_sql("SELECT * FROM sqlite_master").all(), [])
        metadata.create_all(self.connection)
        self.assertEqual(self.sold(index.search("teapot")), [])

    def test_mistakes(self) -> None:
        with self.assertRaisesRegex(ValueError, "no column 'price'"):
            SearchIndex("s", products, ["name"], boost="price")
        with self.assertRaisesRegex(ValueError, "main database"):
            SearchIndex("s", products.to_metadata(sa.MetaData(), schema="other"), ["name"])


if __name__ == "__main__":
    run_tests()
