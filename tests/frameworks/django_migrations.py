"""Changes a model as a developer does. After each `migrate`, the index must follow writes."""

from __future__ import annotations

import json
from typing import Any

import django_step
from support import ProjectCase, run_tests

MODELS = """
from django.db import models
from zfunc.django import SearchIndex

class Animal(models.Model):
    title = models.CharField(max_length=50)
    body = models.TextField()
    note = models.TextField(default="")

    class Meta:
        indexes = [SearchIndex(name="s", fields=["title", "body"])]
"""
MIGRATION = """
from django.db import migrations, models
from django.db.migrations import *
from zfunc.django import SearchIndex

def search_midway(apps, editor):
    from zfunc.django import search
    assert search(apps.get_model("zoo", "Animal").objects.all(), "walrus").count() == 1

class Migration(migrations.Migration):
    dependencies = [("zoo", "0001_initial")]
    operations = [%s]
"""
ADD_WALRUS = "INSERT INTO zoo_animal(title, body, note) VALUES ('Walrus', 'It has tusks', '')"
REMAKE_BY_HAND = """RunSQL('''
    CREATE TABLE remade(id INTEGER PRIMARY KEY, title TEXT, body TEXT, note TEXT);
    INSERT INTO remade SELECT * FROM zoo_animal; DROP TABLE zoo_animal;
    ALTER TABLE remade RENAME TO zoo_animal''')"""


def working(table: str, *columns: str, walruses: int = 1) -> dict[str, object]:
    return {"table": table, "columns": sorted(columns), "walruses": walruses}


AT_FIRST = working("zoo_animal", "title", "body")


class Migrations(ProjectCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("zoo/models.py", MODELS)
        self.write("zoo/__init__.py", "")
        self.assert_after(["makemigrations zoo", "migrate", ADD_WALRUS], s=AT_FIRST)

    def step(self, *commands: str, succeeds: bool = True) -> str:
        # "y" answers "Was it renamed?"
        return self.forked(django_step.main, *commands, typed="y\n" * 3, succeeds=succeeds)

    def assert_after(self, commands: list[str], **indexes: object) -> Any:
        report = json.loads(self.step(*commands))
        self.assertEqual(report["indexes"], indexes)
        self.assertEqual(report["owners"], sorted(indexes))
        return report["printed"]

    def assert_change(self, old: str, new: str, **indexes: object) -> None:
        self.replace("zoo/models.py", old, new)
        self.assert_after(["makemigrations", "migrate", "makemigrations --check"], **indexes)

    def write_migration(self, *operations: str) -> None:
        self.write("zoo/migrations/0002_by_hand.py", MIGRATION % ", ".join(operations))

    def test_a_models_life_and_back(self) -> None:
        self.assert_change(
            "    note", "    legs = models.IntegerField(default=4)\n    note", s=AT_FIRST
        )
        self.assert_change("max_length=50", "max_length=80", s=AT_FIRST)
        self.assert_change("title", "name", s=working("zoo_animal", "name", "body"))
        self.assert_change("class Animal", "class Beast", s=working("zoo_beast", "name", "body"))
        self.assert_change(
            "body = models.TextField(",
            "body = models.TextField(db_column='prose', default=''",
            s=working("zoo_beast", "name", "prose"),
        )
        self.assert_change(
            '"body"]', '"body"], boost="legs"', s=working("zoo_beast", "name", "prose")
        )
        self.assert_change("    note =", "    # note =", s=working("zoo_beast", "name", "prose"))
        self.replace("zoo/models.py", "    body =", "    # body =")
        self.assert_change(', "body"]', "]", s=working("zoo_beast", "name"))
        self.assert_change("indexes = ", "db_table = 'pen'; indexes = ", s=working("pen", "name"))

        self.assert_after(["migrate zoo 0001"], s=AT_FIRST)
        self.assert_after(["migrate zoo zero"])
        self.assert_after(["squashmigrations zoo 0010 --no-input"])
        refill = "INSERT INTO pen(name, legs) VALUES ('Walrus', 0)"
        self.assert_after(["migrate", refill], s=working("pen", "name"))

    def test_flush(self) -> None:
        self.assert_after(["flush --no-input", ADD_WALRUS], s=AT_FIRST)

    def test_a_new_primary_key(self) -> None:
        key = "max_length=50, primary_key=True"
        self.assert_change("max_length=50", key, s=AT_FIRST)

    def test_removing_the_index_and_back(self) -> None:
        self.assert_change("indexes = ", "pass # ")
        self.assert_after(["migrate zoo 0001"], s=AT_FIRST)

    def test_deleting_the_model_and_back(self) -> None:
        self.assert_change(MODELS, "")
        self.assert_after(["migrate zoo 0001", ADD_WALRUS], s=AT_FIRST)

    def test_one_migration_that_deletes_creates_and_changes(self) -> None:
        self.write_migration(
            "DeleteModel('Animal')",
            """CreateModel('Pet', [('id', models.AutoField(primary_key=True)),
                                   ('name', models.TextField())],
                 options={'indexes': [SearchIndex(name='s', fields=['name']),
                                      SearchIndex(name='brief', fields=['name'])]})""",
            "RemoveIndex('Pet', 'brief')",
            "RenameModel('Pet', 'Cat')",
            "AlterField('Cat', 'name', models.TextField(db_column='called', null=True))",
        )
        refill = "INSERT INTO zoo_cat(called) VALUES ('Walrus')"
        self.assert_after(["migrate", refill], s=working("zoo_cat", "called"))

    def test_a_data_migration_can_search_after_the_table_is_made_anew(self) -> None:
        add = "AddField('Animal', 'legs', models.IntegerField(default=4))"
        self.write_migration(add, "RunPython(search_midway)")
        printed = self.assert_after(["sqlmigrate zoo 0002", "migrate"], s=AT_FIRST)
        self.assertRegex(printed, r'(?s)DROP TABLE IF EXISTS "s".*zindex\("zoo_animal", "title"')

    def test_a_failed_migration_leaves_the_index(self) -> None:
        add = "AddField('Animal', 'legs', models.IntegerField(default=4))"
        self.write_migration(add, "RunSQL('SELECT nonsense')")
        self.assertIn("nonsense", self.step("migrate", succeeds=False))
        self.assert_after([], s=AT_FIRST)

    def test_plain_sql_that_drops_the_triggers(self) -> None:
        plain = "RunSQL('CREATE VIRTUAL TABLE plain USING zindex(zoo_animal, note)')"
        self.write_migration(plain, REMAKE_BY_HAND)
        self.assert_after(["migrate"], s=AT_FIRST, plain=working("zoo_animal", "note", walruses=0))

    def test_an_index_that_is_not_ours_is_never_dropped(self) -> None:
        plain = "RunSQL('CREATE VIRTUAL TABLE plain USING zindex(zoo_animal, note)')"
        self.write_migration(plain, "DeleteModel('Animal')")
        self.assertIn("search index plain does not work", self.step("migrate", succeeds=False))


if __name__ == "__main__":
    run_tests()
