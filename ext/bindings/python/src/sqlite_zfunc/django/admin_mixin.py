"""Has the admin's search box and its autocomplete fields ask the model's SearchIndex."""

from __future__ import annotations

from django.contrib.admin.views.main import ORDER_VAR
from django.db.models import Model
from django.http import HttpRequest

from .index import find_index
from .query import Rows, search


class SearchAdminMixin:
    """Goes before ModelAdmin among the bases."""

    model: type[Model]
    search_index: str | None = None
    # An action can apply to every row that is listed, so each must have all that was typed.
    search_options: str = "all"

    @property
    def search_fields(self) -> list[str]:
        """Without any, the admin shows no box."""
        _, index = find_index(self.model, self.search_index)
        return [field.name for field in index.searched]

    def get_search_results(
        self, request: HttpRequest, queryset: Rows, search_term: str
    ) -> tuple[Rows, bool]:
        if not search_term.strip():
            return queryset, False
        rows = search(
            queryset, search_term, self.search_options, index=self.search_index, prefix="zfunc_"
        )
        if request.GET.get(ORDER_VAR):
            rows = rows.order_by(*queryset.query.order_by)
        return rows, False
