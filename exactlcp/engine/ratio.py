"""The one ratio test, and the rules that settle its ties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactlcp.engine.tableau import RHS, Tableau

TIE_RULES = ("lexicographic", "first-row", "least-index")


def blocking(t: Tableau, c: int, sign: int = 1) -> list[int]:
    """The rows whose basic variable falls as x_c moves in the direction of `sign`."""
    return [
        i
        for i, row in enumerate(t.rows)
        if c in row and (row[c] > 0) == (sign > 0) and t.basis[i] not in t.free
    ]


def least(t: Tableau, rows: Sequence[int], c: int, column: int) -> list[int]:
    """Those rows with the least row[column] / |row[c]|. A row's own scale cancels."""
    best: list[int] = []
    top = bottom = 0
    for i in rows:
        row = t.rows[i]
        a, b = row.get(column, 0), row[c] if row[c] > 0 else -row[c]
        left, right = a * bottom, top * b
        if not best or left < right:
            best, top, bottom = [i], a, b
        elif left == right:
            best.append(i)
    return best


def comparisons(t: Tableau, tied: list[int], c: int) -> Iterator[tuple[int, list[int], list[int]]]:
    """The lexicographic rule, as (column, rows still tied, rows that survive it).

    The columns of `order` hold the inverse of a basis, in which no two rows are proportional.
    So one row survives, and every row stays lexicographically positive.
    """
    for column in t.order[1:]:
        if len(tied) == 1:
            return
        if any(column in t.rows[i] for i in tied):
            survivors = least(t, tied, c, column)
            yield column, tied, survivors
            tied = survivors


def settle(t: Tableau, tied: list[int], c: int, rule: str, prefer: int | None) -> int:
    """The leaving row. The preferred variable ends the phase, so it leaves whenever it ties."""
    if rule == "first-row":
        return tied[0]
    if prefer is not None and t.order[0] == RHS and t.row_of.get(prefer) in tied:
        return t.row_of[prefer]
    if rule == "least-index":
        return min(tied, key=t.basis.__getitem__)
    for _, _, survivors in comparisons(t, tied, c):
        tied = survivors
    return tied[0]
