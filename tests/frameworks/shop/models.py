import uuid

from django.db import models
from zfunc.django import SearchIndex


class Maker(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.TextField()
    score = models.IntegerField(default=0)

    class Meta:
        indexes = [SearchIndex(name="maker search", fields=["name"])]


class Synonym(models.Model):
    pk = models.CompositePrimaryKey("term", "finds")
    term = models.TextField()
    finds = models.TextField()

    class Meta:
        indexes = [SearchIndex(name="synonym_search", fields=["term"])]


class Product(models.Model):
    name = models.TextField()
    text = models.TextField(default="", db_column="description")
    sold = models.IntegerField(default=0)
    maker = models.ForeignKey(Maker, models.CASCADE, null=True, blank=True)

    class Meta:
        ordering = ["name"]
        indexes = [
            SearchIndex(
                name="product_search",
                fields=["name", "text"],
                markup={"text": "html"},
                boost="sold",
                synonyms="shop_synonym",
            ),
            SearchIndex(name="text_first", fields=["name", "text"], weights={"name": 0.00001}),
        ]


class Book(Product):
    pages = models.IntegerField(default=1)


class Bargain(Product):
    class Meta:
        proxy = True
