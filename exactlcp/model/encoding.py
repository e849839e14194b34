"""Numbers, vectors and matrices as they stand in JSON."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Row, Vector

Json = dict[str, Any]


class _Printed(dict[mpq | None, str | None]):
    """Prints each different number once; a problem repeats a few many times."""

    def __missing__(self, value: mpq | None) -> str | None:
        self[value] = text = None if value is None else str(value)
        return text


def texts(values: Iterable[mpq | None]) -> list[str | None]:
    return list(map(_Printed().__getitem__, values))


def terms_of(row: Iterable[tuple[int, mpq]]) -> list[list[Any]]:
    return [[j, str(value)] for j, value in row]


def rows_of(rows: Iterable[Row], pulse: Pulse) -> list[list[list[Any]]]:
    printed, result = _Printed(), list[Any]()
    for row in rows:
        if row:
            pulse()
        result.append([[j, printed[a]] for j, a in row] if row else [])
    return result


def long_texts(values: Vector, pulse: Pulse) -> list[str]:
    """Prints each denominator once: a solution's entries share a few, thousands of digits long."""
    denominators: dict[Any, str] = {1: ""}
    result = []
    for value in values:
        if not value:
            result.append("0")
            continue
        pulse()
        below = value.denominator
        if below not in denominators:
            denominators[below] = f"/{below}"
        result.append(str(value.numerator) + denominators[below])
    return result
