"""Follows docs/django.md in a new project, from its first block to its last."""

import shutil

import sqlite_zfunc
from support import ProjectCase, manual_blocks, promised_output, run_tests

SHELL = "python manage.py shell"
LATER_MIGRATION = "library/migrations/0002_title_search.py"
MORE_TESTS = """
from django.contrib.auth.models import User
from django.test import TransactionTestCase


class Admin(TestCase):
    def test_search_box(self):
        Article.objects.create(title="Trains", body="To Vienna")
        Article.objects.create(title="Tea", body="Green")
        self.client.force_login(User.objects.create(is_staff=True, is_superuser=True))
        page = self.client.get("/admin/library/article/", {"q": "viena"})
        self.assertEqual([row.title for row in page.context["cl"].result_list], ["Trains"])


class FlushedAfterEach(TransactionTestCase):
    def test_pages(self):
        Article.objects.bulk_create(Article(title=f"Tram {n}", body="") for n in range(12))
        self.assertContains(self.client.get("/search/?q=tram"), "?q=tram&amp;page=2")
        page = self.client.get("/search/?q=tram&page=2")
        self.assertContains(page, "12 found")
        self.assertContains(page, "<mark>Tram</mark>", count=2)

    test_pages_again = test_pages
"""
LIST_INDEXES = """
from django.db import connection
print(*connection.cursor().execute("SELECT name, problem FROM zindexes ORDER BY 1"))"""


class Manual(ProjectCase):
    def manage(self, *words: str) -> str:
        return self.python("-W", "error", "manage.py", *words)

    def shell(self, code: str) -> str:
        return self.manage("shell", "--no-imports", "-c", code)

    def test_whole_page(self) -> None:
        self.python("-m", "django", "startproject", "mysite", ".")
        self.python("-m", "django", "startapp", "library")
        shutil.copy(sqlite_zfunc.loadable_path(), self.folder)
        blocks = manual_blocks("django.md")
        for place, code in blocks:
            if place not in (SHELL, LATER_MIGRATION):
                name, _, where = place.partition(", ")
                self.write(name, code, "a" if where == "at the end" else "w")
        self.manage("makemigrations", "library")
        self.manage("migrate")
        for code in (code for place, code in blocks if place == SHELL):
            self.assertEqual(self.shell(code), promised_output(code))

        self.write("library/tests.py", MORE_TESTS, "a")
        self.assertIn("Found 4 test", self.manage("test", "--parallel", "2"))
        without_migrations = "DATABASES['default']['TEST'] = {'MIGRATE': False, 'NAME': 'test.db'}"
        self.write("mysite/settings.py", without_migrations, "a")
        self.assertIn("Found 4 test", self.manage("test"))

        self.write(LATER_MIGRATION, dict(blocks)[LATER_MIGRATION])
        self.manage("migrate")
        both = "('article_search', None) ('title_search', None)\n"
        self.assertEqual(self.shell(LIST_INDEXES), both)
        self.manage("migrate", "library", "0001")
        self.assertEqual(self.shell(LIST_INDEXES), "('article_search', None)\n")


if __name__ == "__main__":
    run_tests()
