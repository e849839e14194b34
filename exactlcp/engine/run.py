"""One run of a method: every pivot passes through here, to be counted, watched and steered."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from exactlcp.base.budget import Budget
from exactlcp.base.linear import packed
from exactlcp.engine import ratio
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.model.evidence import Cycle


class Reason(Enum):
    """Why a variable enters."""

    ARTIFICIAL = auto()  # it lifts every negative row to 0 or more
    COMPLEMENT = auto()  # its partner has just left
    STEEPEST = auto()  # it lowers the objective fastest
    UNBARRING = auto()  # it gains nothing, but its pivot admits a variable that does
    FREE = auto()  # it is unrestricted, and belongs in every basis
    EXCHANGE = auto()  # it replaces a variable that must go
    PARAMETER = auto()  # it starts the path


@dataclass(frozen=True)
class Move:
    """What a method asks for next."""

    phase: str
    reason: Reason
    options: Mapping[int, int]  # each variable that may enter, and the sign of its change
    entering: int  # the method's own choice
    objective: int | None = None  # the variable being minimised
    prefer: int | None = None  # leaves whenever it ties
    row: int | None = None  # the pivot row, if no ratio test chooses it
    pairs: Mapping[int, int] = field(default_factory=dict)  # never both basic
    neutral: Collection[
        int
    ] = ()  # these gain nothing and lose nothing, so a person may choose them

    def sign(self, entering: int) -> int:
        return self.options.get(entering, 1)

    def tied_rows(self, t: Tableau, entering: int) -> list[int]:
        """The rows that may leave: none on a ray, several on a tie."""
        if self.row is not None:
            return [self.row]
        return ratio.least(
            t, ratio.blocking(t, entering, self.sign(entering)), entering, t.order[0]
        )


@dataclass(frozen=True)
class Step:
    """A tableau and what was done to it: a pivot, a ray (no row), or nothing (no move)."""

    phase: str
    tableau: Tableau
    move: Move | None = None
    entering: int | None = None
    row: int | None = None
    by_hand: bool = False
    repeated: bool = False  # the run has been at this basis before


@dataclass(frozen=True)
class Pivoted:
    entering: int
    leaving: int | None  # None on a ray


class Cycled(Exception):
    def __init__(self, cycle: Cycle) -> None:
        super().__init__(cycle)
        self.cycle = cycle


Listener = Callable[[Step], None]
Pilot = Callable[[Tableau, Move], tuple[int, int | None] | None]  # a person's (entering, row)


class Run:
    def __init__(
        self,
        budget: Budget | None = None,
        tie_rule: str = "lexicographic",
        listener: Listener | None = None,
        pilot: Pilot | None = None,
    ) -> None:
        self.budget = budget or Budget()
        self.tie_rule, self.listener, self.pilot = tie_rule, listener, pilot
        self._watched: tuple[Tableau, str] | None = None
        self._visits: dict[frozenset[int], int] = {}
        self._trail: list[tuple[int, int]] = []

    def show(self, t: Tableau, phase: str) -> None:
        """Report the tableau on which a phase ends."""
        if self.listener is not None:
            self.listener(Step(phase, t.copy()))

    def step(self, t: Tableau, move: Move) -> Pivoted:
        self.budget.enter(move.phase)
        chosen = None if self.pilot is None else self.pilot(t, move)
        entering = move.entering if chosen is None else chosen[0]
        tied = move.tied_rows(t, entering)
        ruled = ratio.settle(t, tied, entering, self.tie_rule, move.prefer) if tied else None
        row = ruled if chosen is None else chosen[1]
        if row is not None:
            if self.tie_rule != "lexicographic" or self.pilot is not None:
                self._watch(t, move, (entering, t.basis[row]), chosen is not None)
            self.budget.count_pivot()
        if self.listener is not None:
            self.listener(Step(move.phase, t.copy(), move, entering, row, chosen is not None))
        if row is None:
            return Pivoted(entering, None)
        leaving = t.basis[row]
        t.pivot(row, entering)
        if row != ruled:  # Another row won the tie, so the perturbation starts anew from here.
            t.restart_order(t.order[: t.order.index(RHS) + 1])
        return Pivoted(entering, leaving)

    def exchange(self, t: Tableau, phase: str, leaving: int, options: Sequence[int]) -> None:
        """Pivot a variable out of the basis with no ratio test."""
        move = Move(
            phase, Reason.EXCHANGE, dict.fromkeys(options, 1), options[0], row=t.row_of[leaving]
        )
        self.step(t, move)

    def _watch(self, t: Tableau, move: Move, pivot: tuple[int, int], by_hand: bool) -> None:
        """Raise Cycled if this phase has been at this basis before."""
        plain = move.row is None and move.sign(pivot[0]) > 0 and not by_hand
        if not plain or self._watched != (t, move.phase):
            self._watched, self._visits, self._trail = (t, move.phase), {}, []
        if not plain:
            return
        first = self._visits.setdefault(frozenset(t.basis), len(self._trail))
        if first < len(self._trail):
            if self.listener is not None:
                self.listener(Step(move.phase, t.copy(), repeated=True))
            raise Cycled(_cycle(t, self._trail[first:]))
        self._trail.append(pivot)


def _cycle(t: Tableau, pivots: Sequence[tuple[int, int]]) -> Cycle:
    rows = [t.fractions(i) for i in range(len(t.rows))]
    rhs = tuple(t.value(j) for j in t.basis)
    matrix = tuple(packed({j: a for j, a in row.items() if j != RHS}) for row in rows)
    return Cycle(tuple(t.names), tuple(t.basis), tuple(sorted(t.free)), matrix, rhs, tuple(pivots))
