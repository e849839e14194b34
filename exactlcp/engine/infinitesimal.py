"""The tableau over polynomials in a positive infinitesimal δ, for Beale's virtual perturbation.

δ never takes a value: a polynomial has the sign of its lowest nonzero coefficient.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import total_ordering
from itertools import chain, zip_longest
from typing import Any

from exactlcp.base.gmp import gcd, mpq, mpz
from exactlcp.base.rationals import ZERO
from exactlcp.engine.tableau import Equation, Tableau


@total_ordering
class Poly:
    """c[0] + c[1] δ + ... with integer coefficients."""

    __slots__ = ("c",)

    def __init__(self, coefficients: Iterable[Any]) -> None:
        self.c = c = list(coefficients)
        while c and not c[-1]:
            c.pop()

    def lowest(self) -> tuple[int, Any]:
        """The order and the coefficient of the term that dominates as δ falls to 0."""
        return next(((k, a) for k, a in enumerate(self.c) if a), (0, 0))

    def __bool__(self) -> bool:
        return bool(self.c)

    def __neg__(self) -> Poly:
        return Poly([-a for a in self.c])

    def __sub__(self, other: Any) -> Poly:
        return Poly([a - b for a, b in zip_longest(self.c, _poly(other).c, fillvalue=0)])

    def __mul__(self, other: Any) -> Poly:
        factor = _poly(other).c
        product = [0] * (len(self.c) + len(factor) - 1)
        for i, a in enumerate(self.c):
            if a:
                for k, b in enumerate(factor, i):
                    product[k] += a * b
        return Poly(product)

    __rmul__ = __mul__

    def __floordiv__(self, divisor: Poly) -> Poly:
        """The quotient of a division that is known to be exact."""
        rest, (*low, lead) = self.c[:], divisor.c
        quotient = [0] * (len(rest) - len(low))
        for i in reversed(range(len(quotient))):
            quotient[i] = a = rest[i + len(low)] // lead
            if a:
                for k, b in enumerate(low, i):
                    rest[k] -= a * b
        return Poly(quotient)

    def primitive(self) -> Poly:
        """Without its integer factor and its power of δ."""
        order, lead = self.lowest()
        common = gcd(*self.c, 0) * (1 if lead > 0 else -1)
        return Poly([a // common for a in self.c[order:]])

    def __eq__(self, other: object) -> bool:
        return self.c == _poly(other).c

    def __lt__(self, other: Any) -> bool:
        return bool((self - other).lowest()[1] < 0)


def _poly(value: Any) -> Poly:
    return value if isinstance(value, Poly) else Poly([value])


@dataclass(frozen=True, repr=False)
class Quotient:
    """A rational function of δ."""

    top: Poly
    bottom: Poly

    def __repr__(self) -> str:
        least = self.lowest_terms()
        top, bottom = (
            " + ".join(f"{a}" + "*δ" * (k > 0) + f"^{k}" * (k > 1) for k, a in enumerate(p.c) if a)
            or "0"
            for p in (least.top, least.bottom)
        )
        return top if bottom == "1" else f"({top})/({bottom})"

    def coefficient(self, order: int) -> mpq | None:
        """The limit of self / δ^order, or None if there is none."""
        (i, a), (k, b) = self.top.lowest(), self.bottom.lowest()
        return ZERO if not a or i - k > order else mpq(a, b) if i - k == order else None

    def lowest_terms(self) -> Quotient:
        if not self.top:
            return Quotient(self.top, Poly([1]))
        order = min(self.top.lowest()[0], self.bottom.lowest()[0])
        a, b = self.bottom.primitive(), self.top
        while b:  # Euclid's algorithm on primitive parts
            b = b.primitive()
            while len(a.c) >= len(b.c):
                a = a * b.c[-1] - b * Poly([0] * (len(a.c) - len(b.c)) + a.c[-1:])
            a, b = b, a
        top, bottom = (Poly(p.c[order:]) // a.primitive() for p in (self.top, self.bottom))
        common = Poly([gcd(*top.c, *bottom.c, 0) * (1 if bottom > 0 else -1)])
        return Quotient(top // common, bottom // common)


def limit(value: Any, order: int = 0) -> mpq | None:
    """The limit of value / δ^order, or None. A nonbasic variable's plain 0 passes through."""
    return value.coefficient(order) if isinstance(value, Quotient) else value


class PerturbedTableau(Tableau):
    """The same tableau and the same rules; only the arithmetic of a pivot differs."""

    def __init__(self, plain: Tableau, partners: Mapping[int, int]) -> None:
        """The column of each nonbasic j loses δ times the column of partners[j]."""
        vars(self).update(vars(plain.copy()))
        self.determinant = Poly([mpz(1)])
        for i, row in enumerate(plain.rows):
            self.pulse()
            self.rows[i] = {j: Poly([a]) for j, a in row.items()} | {
                j: Poly([row.get(j, 0), -row[k]]) for j, k in partners.items() if k in row
            }
        self.restart_order()

    def quotient(self, top: Any, bottom: Any) -> Quotient:
        return Quotient(_poly(top), _poly(bottom))

    # Up to an integer and a power of δ, a row's denominator is the determinant of the basis at
    # which the row last changed. Bareiss' divisions by it are exact, and integral by Gauss' lemma.

    def _prepare(self, source: Equation, r: int, c: int) -> tuple[Equation, Any]:
        stale = source[self.basis[r]].primitive()
        if stale != self.determinant:
            source = {j: a * self.determinant // stale for j, a in source.items()}
        return source, source[c].primitive()

    def _eliminate(
        self, row: Equation, denominator: Any, source: Equation, c: int, determinant: Any
    ) -> Equation:
        # On bare lists of coefficients, since this loop is nearly all of the work.
        sides = ((row, source[c].c), (source, (-row[c]).c))
        size = max(len(factor) + max(len(e.c) for e in side.values()) for side, factor in sides) - 1
        sums = {j: [0] * size for j in (*row, *source)}
        for side, factor in sides:
            for i, a in enumerate(factor):
                self.pulse()
                for j, entry in side.items() if a else ():
                    total = sums[j]
                    for k, b in enumerate(entry.c, i):
                        total[k] += a * b
        if len((stale := denominator.primitive()).c) > 1:
            for j, total in sums.items():
                self.pulse()
                sums[j] = (Poly(total) // stale).c
        lists = [total for total in sums.values() if any(total)]
        order = next(k for k in range(size) if any(any(total[: k + 1]) for total in lists))
        common = gcd(*chain.from_iterable(lists), 0)
        return {j: Poly([b // common for b in v[order:]]) for j, v in sums.items() if any(v)}
