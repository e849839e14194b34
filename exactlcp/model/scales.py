"""The scales on which errors and changes are measured. docs/certifying.md lists them."""

from __future__ import annotations

from collections.abc import Iterable

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row
from exactlcp.base.rationals import ONE, ZERO


def scale_of(*values: mpq) -> mpq:
    return max(ONE, *map(abs, values))


def largest_entry(rows: Iterable[Row]) -> mpq:
    return max((abs(entry) for row in rows for _, entry in row), default=ZERO)
