"""The app, which loads zfunc on each connection and looks at the indexes after each `migrate`."""

from __future__ import annotations

from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate

from .. import load
from .upkeep import mend_indexes


def _load_if_sqlite(connection: BaseDatabaseWrapper, **_: Any) -> None:
    if connection.vendor == "sqlite" and connection.connection is not None:
        load(connection.connection)


class ZfuncConfig(AppConfig):
    name = "sqlite_zfunc.django"
    label = "zfunc"

    def ready(self) -> None:
        connection_created.connect(_load_if_sqlite)
        post_migrate.connect(mend_indexes, sender=self)
        # An app before this one may have connected already.
        for connection in connections.all(initialized_only=True):
            _load_if_sqlite(connection)
