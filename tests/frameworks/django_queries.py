"""What a queryset can do, a search must do too. Also the admin."""

from __future__ import annotations

import os
import pickle
from collections.abc import Iterable
from typing import Any
from unittest import mock

import django
from django.core.management import call_command
from django.core.paginator import Paginator
from django.db import NotSupportedError, OperationalError, connection
from django.db.models import Count, Exists, F, OuterRef, Q, Subquery, Sum
from django.template import Context, Template
from django.test import TestCase
from support import run_tests
from zfunc.django import Highlight, SearchIndex, Snippet, search

os.environ["DJANGO_SETTINGS_MODULE"] = "shop.settings"
django.setup()

from django.contrib.auth.models import User  # noqa: E402
from shop.models import Bargain, Book, Maker, Product, Synonym  # noqa: E402

RANKED = ["Teapot", "Steel teapot", "Cup"]


def setUpModule() -> None:
    for alias in ("default", "other"):
        call_command("migrate", run_syncdb=True, database=alias, verbosity=0)


def products(text: str, options: str = "", rows: Any = Product.objects) -> Any:
    return search(rows.all(), text, options, index="product_search")


def names(rows: Iterable[Any]) -> list[str]:
    return [row.name for row in rows]


class ShopCase(TestCase):
    databases = {"default", "other"}

    @classmethod
    def setUpTestData(cls) -> None:
        cls.acme = Maker.objects.create(name="Acme kitchens", score=7)
        Product.objects.create(name="Cup", text="<p>Fits a <i>tea</i>pot &lt;3</p>", maker=cls.acme)
        Product.objects.create(name="Steel teapot", sold=5, maker=cls.acme)
        Product.objects.create(name="Teapot", sold=5)
        Book.objects.create(name="Atlas", text="Maps of steel", pages=90)


class Searching(ShopCase):
    def test_order_and_scores_are_those_of_plain_sql(self) -> None:
        sql = "SELECT key, score, found, missing, corrected FROM product_search('steal teapot')"
        expected = connection.cursor().execute(sql).fetchall()
        rows = products("steal teapot").values_list("pk", "score", "found", "missing", "corrected")
        self.assertEqual(list(rows), expected)
        self.assertEqual(names(products("teapot")), RANKED)

    def test_the_index_leads_and_nothing_is_sorted(self) -> None:
        plan = products("teapot").filter(maker=self.acme)[:10].explain()
        self.assertIn("SCAN product_search", plan.splitlines()[0])
        self.assertNotIn("B-TREE", plan)

    def test_filters_before_and_after(self) -> None:
        by_acme = Q(maker__name__startswith="Acme")
        self.assertEqual(names(products("teapot").filter(by_acme)), RANKED[1:])
        self.assertEqual(names(products("teapot", "", Product.objects.filter(by_acme))), RANKED[1:])
        self.assertEqual(names(products("teapot").exclude(by_acme)), RANKED[:1])
        self.assertEqual(names(products("teapot").filter(Q(sold=0) | Q(score__lt=0))), ["Cup"])
        self.assertEqual(names(products("steel teapot").filter(missing=0)), ["Steel teapot"])
        self.assertEqual(names(products("teapot", "", self.acme.product_set)), RANKED[1:])

    def test_the_given_queryset_is_left_alone(self) -> None:
        rows = Product.objects.all()
        search(rows, "teapot", index="product_search")
        self.assertEqual(rows.count(), 4)

    def test_counts_and_pages(self) -> None:
        hits = products("teapot")
        self.assertEqual((hits.count(), hits[1:].count(), hits.distinct().count()), (3, 2, 3))
        self.assertEqual([names(page) for page in Paginator(hits, 2)], [RANKED[:2], RANKED[2:]])
        self.assertEqual((hits.first().name, hits.last().name), ("Teapot", "Cup"))
        self.assertEqual(hits.aggregate(all=Sum("sold")), {"all": 10})
        self.assertAlmostEqual(hits[:1].aggregate(all=Sum("score"))["all"], hits[0].score)
        facets = hits.values_list("sold").annotate(Count("pk")).order_by("sold")
        self.assertEqual(list(facets), [(0, 1), (5, 2)])

    def test_other_orders_and_loading(self) -> None:
        hits = products("teapot")
        self.assertEqual(names(hits.order_by(F("score") * F("sold"))), RANKED[::-1])
        self.assertEqual(names(hits.only("name").iterator()), RANKED)
        self.assertEqual(names(pickle.loads(pickle.dumps(hits)).all()), RANKED)
        with self.assertNumQueries(1):
            self.assertEqual(hits.select_related("maker")[1].maker, self.acme)

    def test_subqueries(self) -> None:
        Maker.objects.create(name="Idle")
        self.assertEqual(names(Product.objects.exclude(pk__in=products("teapot"))), ["Atlas"])
        own = products("teapot").filter(maker=OuterRef("pk"))
        self.assertEqual(Maker.objects.filter(Exists(own)).get(), self.acme)
        best = Maker.objects.annotate(best=Subquery(own.values("name")[:1])).get(score=7).best
        self.assertEqual(best, "Steel teapot")
        self.assertEqual(names(products("teapot").filter(pk__in=products("steel"))), RANKED[1:2])

    def test_combinations(self) -> None:
        teapots, steel = products("teapot"), products("steel")
        self.assertEqual(names(teapots & steel), ["Steel teapot"])
        self.assertEqual(names(products("steel", "", teapots)), ["Steel teapot"])
        self.assertEqual(names(teapots | products("atlas")), [*RANKED, "Atlas"])
        self.assertEqual(
            names(products("atlas") | Product.objects.filter(name="Cup")), ["Atlas", "Cup"]
        )

    def test_update_and_delete(self) -> None:
        self.assertEqual(products("steel").update(name="Anvil"), 2)
        self.assertEqual(products("anvil").count(), 2)
        products("anvil").delete()
        self.assertEqual(names(Product.objects.all()), ["Cup", "Teapot"])

    def test_any_text(self) -> None:
        for text in ("", "  ", '"', "%z %(x)z ? '; --", "\0"):
            self.assertEqual(names(products(text)), [])
        self.assertEqual(names(products("100%szz 'atlas\"")), ["Atlas"])

    def test_options_and_settings(self) -> None:
        self.assertEqual(names(products("ste tea", "all prefixes")), ["Steel teapot"])
        self.assertEqual(names(products("steel", "in=description")), ["Atlas"])
        self.assertEqual(names(products("steel")), ["Steel teapot", "Atlas"])
        text_first = search(Product.objects.all(), "steel", index="text_first")
        self.assertEqual(names(text_first), ["Atlas", "Steel teapot"])
        Synonym.objects.create(term="mug", finds="cup")
        self.assertEqual(names(products("mug")), ["Cup"])
        Product.objects.bulk_create(Product(name="Spoon", sold=sold) for sold in (1, 900, 30))
        self.assertEqual([row.sold for row in products("spoon")], [900, 30, 1])

    def test_kinds_of_model(self) -> None:
        self.assertEqual(products("steel", "", Book.objects).get().pages, 90)
        self.assertEqual(names(products("teapot", "", Bargain.objects)), RANKED)
        maker = search(Maker.objects.all(), "kitchen", prefix="hit_").get()
        self.assertEqual((maker, maker.score, maker.hit_missing), (self.acme, 7, 0))
        Synonym.objects.create(term="mug", finds="cup")
        self.assertEqual(search(Synonym.objects.all(), "mugs").get().finds, "cup")

    def test_another_database(self) -> None:
        Product.objects.using("other").create(name="Glass teapot")
        self.assertEqual(names(products("teapot").using("other")), ["Glass teapot"])

    async def test_async(self) -> None:
        self.assertEqual([row.name async for row in products("teapot")], RANKED)

    def test_marks_are_escaped_once(self) -> None:
        marks = {"whole": Highlight("text"), "part": Snippet("text", markup="html")}
        cup = products("teapot fits", "all").annotate(**marks).get()
        page = Template("{{ cup.part }}").render(Context({"cup": cup}))
        self.assertEqual(page, "<mark>Fits</mark> a <mark>teapot</mark> &lt;3")
        self.assertTrue(cup.whole.startswith("&lt;p&gt;<mark>Fits</mark>"))
        makers = search(Maker.objects.all(), "acme", prefix="hit_")
        marked = makers.values_list(Highlight("name", prefix="hit_"), flat=True)
        self.assertEqual(marked.get(), "<mark>Acme</mark> kitchens")


class Mistakes(ShopCase):
    def test_in_a_search(self) -> None:
        with self.assertRaisesRegex(LookupError, "User has no SearchIndex"):
            search(User.objects.all(), "a")
        with self.assertRaisesRegex(LookupError, "product_search, text_first"):
            search(Product.objects.all(), "a")
        with self.assertRaisesRegex(ValueError, "'score' conflicts"):
            search(Maker.objects.all(), "a")
        with self.assertRaisesRegex(TypeError, "slice"):
            products("a", "", Product.objects.all()[:2])
        with self.assertRaisesRegex(OperationalError, "unknown option"):
            products("a", "bad").count()

    def test_in_a_declaration(self) -> None:
        for wrong in (
            {"fields": []},
            {"fields": "name"},
            {"weights": {"other": 2}},
            {"weights": {"name": 0}},
            {"markup": {"name": "xml"}},
        ):
            with self.assertRaises(ValueError):
                SearchIndex(**{"name": "s", "fields": ["name"], **wrong})

    def test_on_a_database_that_is_not_sqlite(self) -> None:
        with mock.patch.object(connection, "vendor", "other"):
            with self.assertRaises(NotSupportedError):
                products("teapot").count()
            index, editor = Maker._meta.indexes[0], connection.schema_editor()
            statements = {str(make(Maker, editor)) for make in (index.create_sql, index.remove_sql)}
        self.assertEqual(statements, {"SELECT 1"})


class Admin(ShopCase):
    def setUp(self) -> None:
        self.client.force_login(User.objects.create(is_staff=True, is_superuser=True))

    def listed(self, query: str) -> list[str]:
        page = self.client.get(f"/admin/shop/product/?{query}")
        self.assertContains(page, 'id="searchbar"')
        return names(page.context_data["cl"].result_list)

    def test_passes_the_checks(self) -> None:
        self.assertEqual(django.core.checks.run_checks(), [])

    def test_list(self) -> None:
        self.assertEqual(self.listed("q="), ["Atlas", "Cup", "Steel teapot", "Teapot"])
        self.assertEqual(self.listed("q=teapot"), RANKED)
        self.assertEqual(self.listed("q=teapot+steel"), ["Steel teapot"])
        self.assertEqual(self.listed("q=teapot&o=1"), sorted(RANKED))
        self.assertEqual(self.listed("q=teapot&sold=5&_facets=True"), RANKED[:2])

    def test_action_on_all_that_was_found(self) -> None:
        form = {"action": "delete_selected", "select_across": 1, "post": "yes"}
        self.client.post("/admin/shop/product/?q=teapot", {**form, "_selected_action": 1})
        self.assertEqual(names(Product.objects.all()), ["Atlas"])

    def test_autocomplete(self) -> None:
        Maker.objects.create(name="Other")
        field = "app_label=shop&model_name=product&field_name=maker"
        answer = self.client.get(f"/admin/autocomplete/?{field}&term=kitch").json()
        self.assertEqual([row["id"] for row in answer["results"]], [str(self.acme.pk)])


if __name__ == "__main__":
    run_tests()
