"""Proposes the statements that make the database's indexes what the metadata declares."""

from __future__ import annotations

from alembic.autogenerate import comparators
from alembic.autogenerate.api import AutogenContext
from alembic.operations.ops import DropTableOp, ExecuteSQLOp, UpgradeOps
from alembic.util import DispatchPriority, PriorityDispatchResult

from .._declaration import Declaration, drop_sql
from ..sqlalchemy.index import declared_on
from .catalog import existing_indexes


class _IndexOp(ExecuteSQLOp):
    """It is written as op.execute, so the migration holds plain SQL."""

    def __init__(self, index: Declaration, *, creates: bool) -> None:
        sql = index.create_sql() if creates else drop_sql(index.name)
        super().__init__(sql.replace(":", r"\:"))
        self.index = index
        self.creates = creates

    def reverse(self) -> _IndexOp:
        return _IndexOp(self.index, creates=not self.creates)

    def to_diff_tuple(self) -> tuple[str, str]:
        return "add_search_index" if self.creates else "remove_search_index", self.index.name


def _compare_indexes(
    context: AutogenContext, upgrade: UpgradeOps, schemas: object
) -> PriorityDispatchResult:
    if context.connection is None or context.connection.dialect.name != "sqlite":
        return PriorityDispatchResult.CONTINUE
    existing = {index.name: index for index in existing_indexes(context.connection)}
    changed = {
        index.name: index
        for table in context.sorted_tables
        for index in declared_on(table)
        if not index.is_same(existing.get(index.name))
        and context.run_name_filters(table.name, "table", {"schema_name": None})
        and context.run_object_filters(table, table.name, "table", False, None)
    }
    dropped_tables = {op.table_name for op in upgrade.ops if isinstance(op, DropTableOp)}
    # An index goes before its columns do, and comes after them.
    upgrade.ops[:0] = (
        _IndexOp(index, creates=False)
        for index in existing.values()
        if index.name in changed or index.table in dropped_tables
    )
    upgrade.ops.extend(_IndexOp(index, creates=True) for index in changed.values())
    return PriorityDispatchResult.CONTINUE


comparators.dispatch_for("schema", priority=DispatchPriority.LAST)(_compare_indexes)
