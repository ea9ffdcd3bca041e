"""Loads zfunc on the connections of an engine."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sqlalchemy import Engine, event
from sqlalchemy.engine import AdaptedConnection
from sqlalchemy.pool import PoolProxiedConnection

import sqlite_zfunc

if TYPE_CHECKING:  # It needs greenlet, which a program without asyncio may lack.
    from sqlalchemy.ext.asyncio import AsyncEngine

_IS_LOADED = "zfunc is loaded"


async def _load_async(connection: Any) -> None:
    try:
        await connection.enable_load_extension(True)
    except AttributeError as error:
        raise sqlite_zfunc._cannot_load_extensions() from error
    try:
        await connection.load_extension(sqlite_zfunc.loadable_path())
    finally:
        await connection.enable_load_extension(False)


def load_once(pooled: PoolProxiedConnection) -> None:
    if pooled.info.get(_IS_LOADED):
        return
    connection: Any = pooled.dbapi_connection
    if isinstance(connection, AdaptedConnection):
        connection.run_async(_load_async)
    else:
        sqlite_zfunc.load(connection)
    pooled.info[_IS_LOADED] = True


def _on_checkout(connection: object, record: object, pooled: PoolProxiedConnection) -> None:
    load_once(pooled)


def load(engine: Engine | AsyncEngine) -> None:
    """Adds zfunc to each connection that the engine hands out from now on."""
    if engine.dialect.name != "sqlite":
        raise ValueError(f"zfunc is for SQLite only, not {engine.dialect.name}.")
    # Unlike "connect", this event also reaches the connections that are in the pool already.
    event.listen(
        engine if isinstance(engine, Engine) else engine.sync_engine, "checkout", _on_checkout
    )
