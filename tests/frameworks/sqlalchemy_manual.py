"""Follows docs/sqlalchemy.md in a new project, with each of Alembic's two templates."""

import alembic.config
from support import ProjectCase, manual_blocks, promised_output, run_tests

BLOCKS = dict(manual_blocks("sqlalchemy.md"))
ENV_LINES = "migrations/env.py, in place of target_metadata = None"
BATCH = "migrations/versions/rename_body.py"
SCRIPTS = {name: code for name, code in BLOCKS.items() if name not in (ENV_LINES, BATCH)}
REQUEST = """
import web
for query in ("q=vienna&page=x", "q=vienna&page=2", ""):
    print(web.application({"QUERY_STRING": query}, lambda *_: None)[0].decode()[:12])"""
WRITE_AND_SEARCH = """
from models import engine
with engine.connect() as connection:
    connection.exec_driver_sql("UPDATE articles SET text = 'Quartz' WHERE id = 2")
    print(connection.exec_driver_sql("SELECT key FROM article_search('quartz')").all())"""


class Manual(ProjectCase):
    def setUp(self) -> None:
        super().setUp()
        for name, code in SCRIPTS.items():
            self.write(name, code)

    def assert_runs(self, script: str) -> None:
        self.assertEqual(self.python("-W", "error", script), promised_output(SCRIPTS[script]))

    def alembic(self, *words: str) -> str:
        return self.forked(alembic.config.main, *words)

    def test_scripts(self) -> None:
        for script in SCRIPTS:
            self.assert_runs(script)
        self.assertEqual(self.python("-c", REQUEST), "<p>2 found</\n" + "<p>No result\n" * 2)

    def follow_alembic(self, template: str, driver: str) -> None:
        self.alembic("init", "--template", template, "migrations")
        self.replace(
            "alembic.ini", "driver://user:pass@localhost/dbname", f"{driver}:///library.db"
        )
        self.replace("migrations/env.py", "target_metadata = None\n", BLOCKS[ENV_LINES])
        self.alembic("revision", "--autogenerate", "--rev-id", "first")
        self.alembic("upgrade", "head")
        self.assertIn("No new upgrade operations", self.alembic("check"))
        self.assert_runs("fill.py")
        self.write(BATCH, BLOCKS[BATCH])
        self.alembic("upgrade", "head")
        self.assertEqual(self.python("-c", WRITE_AND_SEARCH), "[(2,)]\n")
        self.alembic("downgrade", "first")
        self.assert_runs("ask.py")

    def test_alembic(self) -> None:
        self.follow_alembic("generic", "sqlite")
        self.assertIn("USING zindex", self.alembic("upgrade", "first", "--sql"))

    def test_alembic_with_asyncio(self) -> None:
        self.follow_alembic("async", "sqlite+aiosqlite")


if __name__ == "__main__":
    run_tests()
