"""The fraction-free tableau that every method pivots on."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import filterfalse
from typing import Any, TypeVar

from exactlcp.base.gmp import divexact, gcd, mpq, mpz
from exactlcp.base.linear import Sparse, accumulate, common_denominator
from exactlcp.base.rationals import ONE, ZERO

RHS = -1
Equation = dict[int, Any]  # variable or RHS -> nonzero integer
_T = TypeVar("_T", bound="Tableau")


class Tableau:
    """Row i is the equation Σ row[j] x_j = row[RHS] in integers, solved for basis[i].

    The coefficient of a row's own basic variable is positive and serves as its denominator, so
    a pivot leaves alone the rows that have a zero in its column. Rows are replaced and never
    changed in place, which makes a copy cheap.
    """

    def __init__(
        self,
        names: Sequence[str],
        equations: Iterable[tuple[int, Mapping[int, mpq]]],
        free: Iterable[int] = (),
        pulse: Callable[[], None] = lambda: None,
        totals: Iterable[int] = (),
    ) -> None:
        """Each equation comes with its basic variable, which no earlier equation may hold."""
        self.names = names
        self.pulse = pulse
        self.totals = frozenset(totals)  # the linear forms that some phase minimises
        self.free = self.totals.union(free)  # unrestricted in sign, so never in a ratio test
        self.hidden: frozenset[int] = frozenset()  # kept for the algebra, but of no more interest
        self.rows: list[Equation] = []
        self.basis: list[int] = []
        self.row_of: dict[int, int] = {}
        # A multiple of every denominator: |det B| of the system as first scaled to integers.
        self.determinant = mpz(1)
        for basic, given in equations:
            pulse()
            equation = {j: value for j, value in given.items() if value}
            for j in [j for j in equation if j in self.row_of]:
                accumulate(equation, -equation[j], self.fractions(self.row_of[j]).items())
            self.row_of[basic] = len(self.rows)
            self.basis.append(basic)
            self.rows.append(_integers(equation, basic))
            self.determinant *= self.rows[-1][basic]
        self.restart_order()

    def copy(self: _T) -> _T:
        twin = copy.copy(self)
        twin.rows, twin.basis, twin.row_of = self.rows[:], self.basis[:], dict(self.row_of)
        return twin

    def restart_order(self, leading: Sequence[int] = (RHS,)) -> None:
        """Perturb the present basic variables by ε, ε², ...: `order` lists the columns compared."""
        self.order = (*leading, *(j for j in self.basis if j not in self.free))

    # Reading

    def quotient(self, top: Any, bottom: Any) -> Any:
        return mpq(top, bottom)

    def entry(self, i: int, j: int) -> Any:
        row = self.rows[i]
        return self.quotient(row[j], row[self.basis[i]]) if j in row else ZERO

    def fractions(self, i: int) -> Sparse:
        return {j: self.entry(i, j) for j in self.rows[i]}

    def value(self, j: int) -> Any:
        return self.entry(self.row_of[j], RHS) if j in self.row_of else ZERO

    def is_zero(self, j: int) -> bool:
        return j not in self.row_of or RHS not in self.rows[self.row_of[j]]

    def rate(self, j: int, entering: int) -> Any:
        """The change in x_j for each unit of the entering variable."""
        if j in self.row_of:
            return -self.entry(self.row_of[j], entering)
        return ONE if j == entering else ZERO

    # Changing

    def pivot(self, r: int, c: int) -> None:
        """Variable c becomes basic in row r. If `pulse` raises, the tableau is spoilt."""
        source = self.rows[r]
        if source[c] < 0:
            source = {j: -value for j, value in source.items()}
        source, determinant = self._prepare(source, r, c)
        # Each old row is freed at once, so gmpy2 reuses its integers for the next.
        rows, self.determinant = self.rows, determinant
        rows[r] = source
        for i, row in enumerate(rows):
            if c in row and i != r:
                self.pulse()
                rows[i] = self._eliminate(row, row[self.basis[i]], source, c, determinant)
        del self.row_of[self.basis[r]]
        self.basis[r], self.row_of[c] = c, r

    def _prepare(self, source: Equation, r: int, c: int) -> tuple[Equation, Any]:
        """The pivot row, and the determinant of the next basis."""
        return source, divexact(self.determinant * source[c], abs(source[self.basis[r]]))

    def _eliminate(
        self, row: Equation, denominator: Any, source: Equation, c: int, determinant: Any
    ) -> Equation:
        """p row - a source, which is 0 in column c, without any common factor that matters."""
        p, a = source[c], row[c]
        if denominator.bit_length() < 64:
            common = gcd(p, a)
            p, a = p // common, a // common
        # By Cramer's rule the new row's true denominator divides the determinant. So whatever
        # else its raw denominator holds divides every entry: Bareiss' division, row by row.
        raw = denominator * p
        k = divexact(raw, gcd(raw, determinant))
        get = row.get
        if k == 1:
            new = row.copy() if p == 1 else {j: value * p for j, value in row.items()}
            for j, value in source.items():
                if entry := new.get(j, 0) - a * value:
                    new[j] = entry
                else:
                    del new[j]
        else:
            new = {j: divexact(e, k) for j, b in source.items() if (e := get(j, 0) * p - a * b)}
            for j in filterfalse(source.__contains__, row):
                new[j] = divexact(row[j] * p, k)
        return _reduced(new, 1 + p.bit_length() // 16)

    def cover(self, artificial: int) -> None:
        """Add a nonbasic variable that raises every restricted basic variable at rate 1."""
        self.hidden -= {artificial}
        self.rows = [
            row if j in self.free else row | {artificial: -row[j]}
            for row, j in zip(self.rows, self.basis, strict=True)
        ]

    def discard(self, columns: Iterable[int]) -> None:
        """Fix nonbasic variables at 0 for good."""
        gone = frozenset(columns)
        self.hidden |= gone
        self.rows = [{j: a for j, a in row.items() if j not in gone} for row in self.rows]

    def drop_row(self, basic: int) -> None:
        r = self.row_of[basic]
        del self.rows[r], self.basis[r]
        self.row_of = {j: i for i, j in enumerate(self.basis)}
        self.hidden |= {basic}

    def substitute(self, c: int, origin: mpq, sign: int = 1) -> None:
        """Write origin + sign x_c for the nonbasic variable x_c."""
        for i, row in enumerate(self.rows):
            if c in row:
                equation = self.fractions(i)
                accumulate(equation, -origin, [(RHS, equation[c])])
                equation[c] *= sign
                self.rows[i] = _integers(equation, self.basis[i])
        self.determinant *= origin.denominator


def _integers(equation: Sparse, basic: int) -> Equation:
    scale = common_denominator(equation.values()) * (1 if equation[basic] > 0 else -1)
    return _reduced({j: a.numerator * (scale // a.denominator) for j, a in equation.items()})


def _reduced(row: Equation, negligible: int = 1) -> Equation:
    """Divide out the common factor, unless it has at most `negligible` bits."""
    common = 0
    for value in row.values():
        common = gcd(common, value)
        if common.bit_length() <= negligible:
            return row
    return {j: divexact(value, common) for j, value in row.items()}
