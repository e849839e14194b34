"""One step of the engine, as the table of a textbook."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from exactlcp.base.gmp import mpq, mpz
from exactlcp.base.names import unused
from exactlcp.engine import ratio
from exactlcp.engine.infinitesimal import Poly, Quotient, Value
from exactlcp.engine.moves import Event, Move
from exactlcp.engine.perturbed import PerturbedTableau
from exactlcp.engine.tableau import RHS, AnyTableau
from exactlcp.present.document import Cell, Formula, Inline, Name, Table, joined, signed_sum

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _polynomial(poly: Poly, delta: Name, divisor: mpz | int = 1) -> Formula:
    higher = (Formula(delta, str(k).translate(_RAISED)) for k in range(2, poly.degree + 1))
    coefficients = (mpq(value, divisor) for value in poly.coefficients)
    return signed_sum(zip(coefficients, (None, delta, *higher), strict=False))


def _is_sum(poly: Poly) -> bool:
    return sum(map(bool, poly.coefficients)) > 1


def _shown(value: Value, delta: Name) -> Inline:
    """A number, or a rational function of δ in lowest terms."""
    if not isinstance(value, Quotient):
        return value
    value = value.lowest_terms()
    if value.bottom.degree == 0:
        return _polynomial(value.top, delta, value.bottom.coefficients[0])
    top, bottom = _polynomial(value.top, delta), _polynomial(value.bottom, delta)
    if _is_sum(value.top):
        top = Formula("(", top, ")")
    if _is_sum(value.bottom) or value.bottom.coefficients[-1] != 1:
        bottom = Formula("(", bottom, ")")
    return Formula(top, "/", bottom)


def barred(tableau: AnyTableau, move: Move) -> list[int]:
    """The variables that may not enter, because their complement is basic."""
    basic = tableau.row_of
    return [j for j in sorted(move.pairs) if j not in basic and move.pairs[j] in basic]


@dataclass(frozen=True)
class Sheet:
    """An event of the engine, read as a book would print it."""

    event: Event
    number: int  # of the pivots before it
    maximize: bool  # whether the stated problem is a maximisation

    @property
    def tableau(self) -> AnyTableau:
        return self.event.tableau

    @property
    def has_delta(self) -> bool:
        return isinstance(self.tableau, PerturbedTableau)

    @cached_property
    def delta(self) -> Name:
        return Name(unused("δ", set(self.tableau.names), "′"))

    def shown(self, value: Value) -> Inline:
        return _shown(value, self.delta)

    @property
    def title(self) -> str:
        return f"{self.number} with {self.delta}" if self.has_delta else str(self.number)

    def shows(self, j: int) -> bool:
        return j not in self.tableau.retired and j not in self.event.phase.idle

    def is_maximised(self, j: int) -> bool:
        """The simplex method minimises minus the objective f; a book's row is that of f."""
        return self.maximize and j in self.tableau.totals and self.name(j).startswith("f")

    def name(self, j: int) -> Name:
        return Name(self.tableau.names[j])

    def basic_name(self, i: int) -> Name:
        return self.name(self.tableau.basis[i])

    def names(self, variables: Iterable[int]) -> list[Inline]:
        return joined(map(self.name, variables))

    def entry(self, i: int, j: int) -> Value:
        entry = self.tableau.entry(i, j)
        return -entry if self.is_maximised(self.tableau.basis[i]) else entry

    def ratio(self, i: int, entering: int) -> Value:
        return self.tableau.ratio(i, self.tableau.order[0], entering)

    def basic_values(self) -> dict[int, Value]:
        """Of the variables and of the totals."""
        row_of = self.tableau.row_of
        return {j: self.entry(row_of[j], RHS) for j in sorted(row_of) if self.shows(j)}

    def values(self) -> dict[str, Value]:
        """Of the basic variables, by name."""
        names, totals = self.tableau.names, self.tableau.totals
        return {names[j]: value for j, value in self.basic_values().items() if j not in totals}

    def table(self) -> Table:
        tableau, move, c = self.tableau, self.event.move, self.event.entering
        totals = tableau.totals
        columns = [j for j in range(len(tableau.names)) if self.shows(j) and j not in totals]
        rows = [i for i, j in enumerate(tableau.basis) if self.shows(j)]
        rows.sort(key=lambda i: tableau.basis[i] in totals)
        header: list[Cell] = ["basis", *map(self.name, columns), "value"]
        cells: list[list[Cell]] = [
            [self.basic_name(i), *(self.shown(self.entry(i, j)) for j in (*columns, RHS))]
            for i in rows
        ]
        if move is None or c is None:
            return Table(header, cells)
        blocking = ratio.blocking(tableau, c, move.sign(c)) if move.row is None else []
        if blocking:
            header.append("ratio")
            for i, row in zip(rows, cells, strict=True):
                row.append(self.shown(self.ratio(i, c)) if i in blocking else "")
        if self.event.row is None or self.event.row not in rows:
            return Table(header, cells)
        return Table(header, cells, marked=(rows.index(self.event.row), columns.index(c) + 1))
