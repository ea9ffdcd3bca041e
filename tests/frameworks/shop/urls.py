from django.contrib import admin
from django.urls import path
from zfunc.django import SearchAdminMixin

from .models import Maker, Product


@admin.register(Maker)
class MakerAdmin(SearchAdminMixin, admin.ModelAdmin):
    ordering = ["name"]


@admin.register(Product)
class ProductAdmin(SearchAdminMixin, admin.ModelAdmin):
    search_index = "product_search"
    list_display = ["name", "sold"]
    list_filter = ["sold"]
    autocomplete_fields = ["maker"]


urlpatterns = [path("admin/", admin.site.urls)]
