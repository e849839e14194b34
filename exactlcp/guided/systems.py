"""Exact solves with one sparse rational matrix, of any shape and rank.

Rows and columns with a single entry are peeled off. The core that remains is eliminated if its
numbers stay short; otherwise it is lifted from floats, or given to FLINT if it is small.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exactlcp.base.gmp import mpq, mpz
from exactlcp.base.linear import Pulse, Sparse, common_denominator
from exactlcp.base.rationals import ZERO
from exactlcp.engine.elimination import Elimination
from exactlcp.guided.extra import available

Core = dict[int, Sparse]
_PRIME = 2**61 - 1
_SMALL = 40  # FLINT's dense solve is the quickest up to this order,
_DENSE_AT_MOST = 500  # and the last resort up to this one.


def _affordable(core: Core) -> Callable[[Any, int], bool]:
    """Allows elimination about the work of a short lifting, counting long numbers as dearer."""
    allowance = 3000 + 3 * sum(map(len, core.values()))

    def affordable(pivot: Any, work: int) -> bool:
        nonlocal allowance
        bits = pivot.numerator.bit_length() + pivot.denominator.bit_length()
        allowance -= work * (1 + bits // 200)
        return bool(allowance > 0)

    return affordable


def _independent(core: Core, pulse: Pulse) -> tuple[list[int], list[int]]:
    """The rows and columns of a nonsingular submatrix, which is largest modulo a large prime."""
    from flint import nmod, nmod_mat

    def residues(row: Sparse) -> Iterable[tuple[int, Any]]:
        scale = common_denominator(row.values())
        return [(j, nmod(r, _PRIME)) for j, a in row.items() if (r := int(a * scale) % _PRIME)]

    modular = Elimination({i: residues(row) for i, row in core.items()}, pulse)
    modular.advance(lambda pivot, work: work < 50 + len(modular.rows) ** 2 // 400)
    rows, columns = (
        [pivot.row for pivot in modular.pivots],
        [pivot.column for pivot in modular.pivots],
    )
    left = [i for i, row in modular.rows.items() if row]
    place = {j: k for k, j in enumerate(j for j, held in modular.columns.items() if held)}
    rest = nmod_mat(len(left), len(place), _PRIME)
    for k, i in enumerate(left):
        pulse()
        for j, a in modular.rows[i].items():
            rest[k, place[j]] = a
    for block, labels, chosen in ((rest, list(place), columns), (rest.transpose(), left, rows)):
        pulse()
        echelon, rank = block.rref() if left else (block, 0)
        j = 0
        for i in range(rank):
            while not echelon[i, j]:
                j += 1
            chosen.append(labels[j])
    return rows, columns


class _Square:
    """A nonsingular part of a core, in integers. Raises ArithmeticError if it is out of reach."""

    def __init__(self, core: Core, rows: list[int], columns: list[int], pulse: Pulse) -> None:
        self.rows, self.columns, self.pulse = rows, columns, pulse
        place = {j: k for k, j in enumerate(columns)}
        self.scales = [common_denominator(core[i].values()) for i in rows]
        self.matrix = [
            [
                (place[j], a.numerator * (scale // a.denominator))
                for j, a in core[i].items()
                if j in place
            ]
            for i, scale in zip(rows, self.scales, strict=True)
        ]
        self.lifter: Any = None

    def lift(self) -> bool:
        """Prepare to solve by lifting. Success also shows that the matrix is nonsingular."""
        from exactlcp.guided.lifting import Lifter

        try:
            self.lifter = Lifter(self.matrix, self.pulse)
        except ArithmeticError:
            return False
        return True

    def _by_flint(self, b: list[Any], transposed: bool) -> tuple[list[Any], Any]:
        from flint import fmpz_mat

        n = len(b)
        if n > _DENSE_AT_MOST:
            raise ArithmeticError("too large for a dense solve")
        A = fmpz_mat(n, n)
        for i, row in enumerate(self.matrix):
            self.pulse()
            for j, a in row:
                A[(j, i) if transposed else (i, j)] = int(a)
        top, bottom = A.solve(fmpz_mat(n, 1, [int(a) for a in b])).numer_denom()
        return [mpz(int(a)) for a in top.entries()], mpz(int(bottom))

    def solve(self, b: Mapping[int, mpq], transposed: bool) -> Sparse:
        if transposed:
            sides = [b.get(j, ZERO) for j in self.columns]
        else:
            sides = [b.get(i, ZERO) * s for i, s in zip(self.rows, self.scales, strict=True)]
        if not any(sides):
            return {}
        common = common_denominator(sides)
        whole = [a.numerator * (common // a.denominator) for a in sides]
        try:
            top, bottom = (self.lifter.solve if self.lifter else self._by_flint)(whole, transposed)
        except ArithmeticError:
            self.lifter = None
            top, bottom = self._by_flint(whole, transposed)
        if transposed:
            top = [a * s for a, s in zip(top, self.scales, strict=True)]
        bottom *= common
        solution = {}
        for label, a in zip(self.rows if transposed else self.columns, top, strict=True):
            if a:
                self.pulse()
                solution[label] = mpq(a, bottom)
        return solution


class LinearSystem:
    """Solutions meet a largest independent set of the equations, and are 0 on `spare` unknowns."""

    def __init__(self, rows: Mapping[int, Iterable[tuple[int, mpq]]], pulse: Pulse) -> None:
        self.outer = Elimination(rows, pulse).peel()
        core = {i: row for i, row in self.outer.rows.items() if row}
        self.inner = Elimination({i: row.items() for i, row in core.items()}, pulse)
        self.square: _Square | None = None
        if self.inner.advance(_affordable(core)) or (not available() and self.inner.advance()):
            return
        columns = [j for j, held in self.outer.columns.items() if held]
        if len(core) == len(columns) > _SMALL:
            self.square = _Square(core, list(core), columns, pulse)
        if self.square is None or not self.square.lift():
            self.square = _Square(core, *_independent(core, pulse), pulse)
            if len(self.square.rows) > _SMALL:
                self.square.lift()

    def spare(self, columns: Iterable[int]) -> list[int]:
        left = self.outer.spare(columns)
        if self.square is None:
            return self.inner.spare(left)
        taken = set(self.square.columns)
        return [j for j in left if j not in taken]

    def _core(self, b: Sparse, transposed: bool) -> Sparse:
        if self.square is not None:
            try:
                return self.square.solve(b, transposed)
            except ArithmeticError:  # Elimination is slow here, but it cannot fail.
                square, self.square = self.square, None
                kept = set(square.columns)
                rows = {
                    i: [t for t in self.outer.rows[i].items() if t[0] in kept] for i in square.rows
                }
                self.inner = Elimination(rows, self.outer.pulse).finish()
        return self.inner.solve_transposed(b) if transposed else self.inner.solve(b)

    def solve(self, b: Mapping[int, mpq]) -> Sparse:
        reduced = self.outer.forward(dict(b))
        return self.outer.backward(reduced, self._core(reduced, False))

    def solve_transposed(self, c: Mapping[int, mpq]) -> Sparse:
        rest = dict(c)
        y = self.outer.forward_transposed(rest)
        return self.outer.backward_transposed(y | self._core(rest, True))
