"""The columns of a search, as the fields by which the ORM refers to a column."""

from __future__ import annotations

from typing import Any

from django.db.models import Field, FloatField, IntegerField, Model, TextField


class _HitField(Field):
    def __reduce__(self: Any) -> Any:
        """For a cached queryset. Django would look for the field among the model's own."""
        return hit_field, (self.model, self.name)


class _Score(_HitField, FloatField):
    pass


class _Count(_HitField, IntegerField):
    pass


class _Text(_HitField, TextField):
    pass


_KINDS = {"key": _HitField, "score": _Score, "missing": _Count, "found": _Text, "corrected": _Text}


def hit_field(model: type[Model], name: str) -> Field:
    field: Field = _KINDS[name](null=True)
    field.set_attributes_from_name(name)
    field.model = model
    return field
