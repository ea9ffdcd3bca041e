"""After `migrate`, deals with what no operation told an index about: a deleted model, or RunSQL."""

from __future__ import annotations

import warnings
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import DatabaseError, connections, transaction

from .._declaration import drop_sql, optimize_sql
from .index import SIGNATURE, options_of, own_indexes

_UNWELL_INDEXES = """
    SELECT i.name, instr(m.sql, %s) > 0,
           EXISTS (SELECT 1 FROM sqlite_master WHERE name = i.source COLLATE NOCASE)
    FROM zindexes AS i JOIN sqlite_master AS m ON m.name = i.name AND m.type = 'table'
    WHERE i.schema = 'main' AND i.problem IS NOT NULL"""


def mend_indexes(using: str, apps: Apps = installed_apps, **_: Any) -> None:
    connection = connections[using]
    if connection.vendor != "sqlite":
        return
    declared = {
        index.name: (model, index)
        for model in apps.get_models()
        for index in own_indexes(model)
        if options_of(model).managed
    }
    with connection.cursor() as cursor:
        cursor.execute(_UNWELL_INDEXES, [SIGNATURE])
        for name, is_ours, has_table in cursor.fetchall():
            try:
                if is_ours and name in declared:
                    with connection.schema_editor() as editor:
                        editor.add_index(*declared[name])
                else:
                    is_orphan = is_ours and not has_table
                    with transaction.atomic(using):
                        cursor.execute(drop_sql(name) if is_orphan else optimize_sql(name))
            except DatabaseError as error:
                # An error here would also fail each `migrate` on the way to the remedy.
                warnings.warn(f"The search index {name} does not work: {error}", RuntimeWarning)
