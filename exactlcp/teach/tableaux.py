"""One step of the engine, as the table of a textbook."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from exactlcp.base.gmp import mpq
from exactlcp.engine import ratio
from exactlcp.engine.infinitesimal import Poly, Quotient
from exactlcp.engine.run import Move, Step
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.present.document import (
    Cell,
    Formula,
    Inline,
    Name,
    Table,
    joined,
    signed_sum,
)

DELTA = Name("δ")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _polynomial(p: Poly, divisor: Any = 1) -> Formula:
    powers = (
        None if not k else Formula(DELTA, str(k).translate(_RAISED) * (k > 1))
        for k in range(len(p.c))
    )
    return signed_sum(zip((mpq(a, divisor) for a in p.c), powers, strict=True))


def shown(value: Any) -> Inline:
    """A number, or a rational function of δ in lowest terms."""
    if not isinstance(value, Quotient):
        return value
    value = value.lowest_terms()
    if len(value.bottom.c) == 1:
        return _polynomial(value.top, value.bottom.c[0])
    top, bottom = (
        Formula("(", _polynomial(p), ")")
        if sum(map(bool, p.c)) > 1 or (below and p.c[-1] != 1)
        else _polynomial(p)
        for p, below in ((value.top, False), (value.bottom, True))
    )
    return Formula(top, "/", bottom)


def is_maximised(t: Tableau, j: int) -> bool:
    """The engine minimises -f; a textbook's row is that of f."""
    return j in t.totals and t.names[j].startswith("-")


def label(t: Tableau, j: int) -> Name:
    return Name(t.names[j][is_maximised(t, j) :])


def entry(t: Tableau, i: int, j: int) -> Any:
    return -t.entry(i, j) if is_maximised(t, t.basis[i]) else t.entry(i, j)


def names(t: Tableau, variables: Iterable[int]) -> list[Inline]:
    return joined(label(t, j) for j in variables)


def ratio_in(t: Tableau, i: int, c: int, column: int) -> Any:
    row = t.rows[i]
    return t.quotient(row.get(column, 0), row[c] if row[c] > 0 else -row[c])


def barred(t: Tableau, move: Move) -> list[int]:
    return [j for j in sorted(move.pairs) if j not in t.row_of and move.pairs[j] in t.row_of]


def table(step: Step) -> Table:
    t, move, c = step.tableau, step.move, step.entering
    columns = [j for j in range(len(t.names)) if j not in t.hidden and j not in t.totals]
    rows = sorted(
        (i for i, j in enumerate(t.basis) if j not in t.hidden),
        key=lambda i: t.basis[i] in t.totals,
    )
    header: list[Cell] = ["basis", *(Name(t.names[j]) for j in columns), "value"]
    cells: list[list[Cell]] = [
        [label(t, t.basis[i]), *(shown(entry(t, i, j)) for j in (*columns, RHS))] for i in rows
    ]
    if move is None or c is None:
        return Table(header, cells)
    if move.row is None and (blocking := ratio.blocking(t, c, move.sign(c))):
        header.append("ratio")
        for i, row in zip(rows, cells, strict=True):
            row.append(shown(ratio_in(t, i, c, t.order[0])) if i in blocking else "")
    marked = (rows.index(step.row), columns.index(c) + 1) if step.row in rows else None
    return Table(header, cells, marked)


def basic_values(t: Tableau) -> dict[int, Any]:
    return {j: entry(t, t.row_of[j], RHS) for j in sorted(t.basis) if j not in t.hidden}
