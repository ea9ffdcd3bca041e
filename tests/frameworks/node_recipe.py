"""Runs docs/node.md."""

import os
import shutil

from support import ROOT, ProjectCase, manual_blocks, promised_output, run_tests

MODULES = ROOT / os.environ["NODE_FOLDER"] / "node_modules"
FILES = dict(manual_blocks("node.md"))
REMAKE_AS_TEXT = """`CREATE TABLE remade(id INTEGER PRIMARY KEY, text TEXT);
    INSERT INTO remade SELECT id, body FROM notes;
    DROP TABLE notes; ALTER TABLE remade RENAME TO notes`,"""


class Recipe(ProjectCase):
    def setUp(self) -> None:
        super().setUp()
        # Laid out by hand, as `npm pack` writes into the checkout. tests/install tries that.
        package = self.folder / "node_modules/sqlite-zfunc"
        shutil.copytree(ROOT / "ext/bindings/node", package / "ext/bindings/node")
        shutil.copy(ROOT / "package.json", package)
        (self.folder / "node_modules/better-sqlite3").symlink_to(MODULES / "better-sqlite3")
        library = f"require('{package}/ext/bindings/node/library.js')"
        place = self.node("-p", f"{library}.libraryPath({library}.thisPlatform)").strip()
        os.makedirs(os.path.dirname(place), exist_ok=True)
        shutil.copy(ROOT / os.environ["ZFUNC_LIBRARY"], place)
        for name, code in FILES.items():
            self.write(name, code)

    def node(self, *words: str, succeeds: bool = True) -> str:
        return self.command(MODULES / "node22/bin/node", *words, succeeds=succeeds)

    def assert_searches(self) -> None:
        self.assertEqual(self.node("app.mjs"), promised_output(FILES["app.mjs"]))

    def test_first_and_second_start(self) -> None:
        self.assert_searches()
        self.assert_searches()

    def test_the_mending_is_needed(self) -> None:
        self.replace("database.mjs", "  mendIndexes(db);", "")
        self.assertIn("zindex:", self.node("app.mjs", succeeds=False))

    def test_a_migration_that_loses_an_indexed_column_is_rolled_back(self) -> None:
        self.assert_searches()
        self.replace("app.mjs", "]);", REMAKE_AS_TEXT + "]);")
        self.assertRegex(self.node("app.mjs", succeeds=False), "zindex:.*body")
        self.write("app.mjs", FILES["app.mjs"])
        self.assert_searches()

    def test_a_rename_between_drop_and_create(self) -> None:
        self.assert_searches()
        rename = """`DROP TABLE notes_search; ALTER TABLE notes RENAME body TO text;
            CREATE VIRTUAL TABLE notes_search USING zindex(notes, text)`,"""
        self.replace("app.mjs", "]);", rename + "]);")
        self.replace("app.mjs", "IGNORE INTO notes(body)", "IGNORE INTO notes(text)")
        self.replace("app.mjs", "SELECT body FROM notes_search", "SELECT text FROM notes_search")
        self.assert_searches()


if __name__ == "__main__":
    run_tests()
