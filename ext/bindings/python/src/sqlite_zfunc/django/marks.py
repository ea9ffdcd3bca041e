"""Expressions that give a text as HTML, with the words that a search found in <mark>."""

from __future__ import annotations

from django.db.models import Expression, F, Func, TextField, Value
from django.utils.safestring import SafeString

from .._declaration import Markup


class _HtmlField(TextField):
    def from_db_value(self, value: str | None, *_: object) -> SafeString | None:
        """zfunc has escaped the text, so a template must not do it again."""
        return None if value is None else SafeString(value)


class _Marked(Func):
    def __init__(
        self, function: str, text: str | Expression, markup: Markup | None, prefix: str, *size: int
    ) -> None:
        plain = Func(text, Value(markup), function="zplain", output_field=TextField())
        constants = map(Value, ("<mark>", "</mark>", *size, "html"))
        super().__init__(
            plain if markup else text,
            F(f"{prefix}found"),
            *constants,
            function=function,
            output_field=_HtmlField(),
        )


class Highlight(_Marked):
    """The whole text."""

    def __init__(
        self, text: str | Expression, *, markup: Markup | None = None, prefix: str = ""
    ) -> None:
        super().__init__("zsearch_highlight", text, markup, prefix)


class Snippet(_Marked):
    """The passage of up to `size` characters that shows the most terms."""

    def __init__(
        self,
        text: str | Expression,
        size: int = 160,
        *,
        markup: Markup | None = None,
        prefix: str = "",
    ) -> None:
        super().__init__("zsearch_snippet", text, markup, prefix, size)
