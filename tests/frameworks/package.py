"""The two names of the installed package, and what it needs."""

import importlib
import shutil
from importlib import metadata
from pathlib import Path

import sqlite_zfunc
from support import ProjectCase, run_tests


class Package(ProjectCase):
    def test_short_names_give_the_same_objects(self) -> None:
        for part in ("", ".django", ".sqlalchemy"):
            short, long = (importlib.import_module(top + part) for top in ("zfunc", "sqlite_zfunc"))
            self.assertEqual(short.__all__, long.__all__)
            for name in long.__all__:
                self.assertIs(getattr(short, name), getattr(long, name))
        self.assertTrue(Path(short.__file__).with_name("py.typed").exists())

    def test_the_extension_beside_a_script_does_not_hide_the_package(self) -> None:
        shutil.copy(sqlite_zfunc.loadable_path(), self.folder)
        self.write("app.py", "import zfunc.django, zfunc.sqlalchemy; print(zfunc.loadable_path())")
        self.assertEqual(self.python("app.py"), sqlite_zfunc.loadable_path() + "\n")
        without_finder = "import sys, _zfunc_finder as f; sys.meta_path.remove(f.Finder); import "
        self.assertIn("PyInit_zfunc", self.python("-c", without_finder + "zfunc", succeeds=False))
        self.python("-c", without_finder + "sqlite_zfunc.django")

    def test_a_module_of_the_users_still_comes_first(self) -> None:
        self.write("zfunc.py", "print('mine')")
        self.assertEqual(self.python("-c", "import zfunc"), "mine\n")

    def test_each_part_needs_only_its_own_extra(self) -> None:
        self.assertTrue(all("extra ==" in need for need in metadata.requires("sqlite-zfunc")))
        for part, absent in {
            "zfunc": ["django", "sqlalchemy"],
            "zfunc.django": ["sqlalchemy"],
            "zfunc.sqlalchemy": ["django", "alembic", "greenlet", "aiosqlite"],
        }.items():
            hide = f"import sys; sys.modules.update(dict.fromkeys({absent}))"
            self.assertEqual(self.python("-c", f"{hide}; import {part}; print(1)"), "1\n")


if __name__ == "__main__":
    run_tests()
