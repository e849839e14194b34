"""Why a problem is infeasible: an irreducible set of constraints that contradict each other.

A Farkas combination is irreducible exactly when its inequalities (a, b) are linearly independent
(Gleeson and Ryan). While they are not, a dependency is subtracted until some weight reaches 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactlcp.base.budget import Budget, LimitReached
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import gcd, mpq
from exactlcp.base.linear import Row, Sparse, accumulate, common_denominator, scaled
from exactlcp.base.messages import counted, quoted
from exactlcp.base.rationals import ONE
from exactlcp.errors import InputError
from exactlcp.guided.systems import LinearSystem
from exactlcp.model.certificates import checked
from exactlcp.model.encoding import Json
from exactlcp.model.evidence import Weight
from exactlcp.model.qp import QP
from exactlcp.present import document_of, statement
from exactlcp.present.document import Document, Paragraph
from exactlcp.solving.options import Options
from exactlcp.solving.results import Result
from exactlcp.solving.solver import execute

_CONSTANT = -1


@dataclass(frozen=True, repr=False, eq=False)
class Conflict(Displayable):
    """Inequalities that cannot all hold, though they can without any one of them."""

    problem: QP
    weights: tuple[Weight, ...]
    certificate: Json

    @property
    def constraints(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(w.name for w in self.weights if w.limit in ("lower", "upper")))

    @property
    def bounds(self) -> tuple[str, ...]:
        """The variables whose bounds take part."""
        return tuple(dict.fromkeys(w.name for w in self.weights if w.limit in ("lb", "ub")))

    def to_dict(self) -> Json:
        return {"weights": [w._asdict() | {"weight": str(w.weight)} for w in self.weights]}


@document_of.register(Conflict)
def _word_found(found: Conflict) -> Document:
    count = counted(len(found.weights), "limit")
    lead = Paragraph(f"An irreducible conflict of {count}. Without any one, the rest can be met.")
    return [lead, *statement.contradiction(found.problem, found.weights)]


def _irreducible(vectors: list[Row], weights: Sparse, budget: Budget) -> Sparse:
    system = LinearSystem(_by_coordinate(vectors, weights), budget.check, prove_rank=True)
    null = [system.solve({i: -a for i, a in vectors[k]}) | {k: ONE} for k in system.spare(weights)]
    while null:
        budget.check()
        dependency = null.pop()
        gone = min(
            (k for k, a in dependency.items() if a > 0),
            key=lambda k: weights.get(k, 0) / dependency[k],
        )
        for other in (weights, *null):
            if gone in other:
                accumulate(other, -other[gone] / dependency[gone], dependency.items())
    return weights


def _by_coordinate(vectors: list[Row], used: Sparse) -> dict[int, list[tuple[int, mpq]]]:
    rows: dict[int, list[tuple[int, mpq]]] = {}
    for k in used:
        for i, a in vectors[k]:
            rows.setdefault(i, []).append((k, a))
    return rows


def conflict_in(result: Result, budget: Budget) -> Conflict | None:
    """None if the budget runs out."""
    qp, given = result.problem, result.farkas
    assert isinstance(qp, QP) and given is not None
    parts = list(statement.inequalities(qp, given))
    vectors = [
        scaled(row + ((_CONSTANT, limit),) * bool(limit), sign) for _, row, sign, limit in parts
    ]
    try:
        budget.enter("reducing the conflict")
        kept = _irreducible(vectors, dict(enumerate(w.weight for w in given)), budget)
    except LimitReached:
        return None
    scale = mpq(common_denominator(kept.values()), gcd(*(a.numerator for a in kept.values()), 0))
    farkas: Json = {key: [] for key in ("lower", "upper", "lb", "ub")}
    for k in sorted(kept):
        farkas[given[k].limit].append([parts[k][0], str(kept[k] * scale)])
    weights = tuple(given[k]._replace(weight=kept[k] * scale) for k in sorted(kept))
    return Conflict(qp, weights, checked(qp, {"status": "infeasible", "farkas": farkas}))


def conflict(problem: QP | Result, **options: Any) -> Conflict:
    """An irreducible conflict in an infeasible problem, or result.

    The options are those of `solve`.
    """
    chosen = Options.of(options)
    run = chosen.run()
    if not isinstance(problem, QP | Result):
        raise InputError(f"conflict takes a QP or its Result, not {quoted(problem)}")
    result = problem if isinstance(problem, Result) else execute(problem, chosen, run)
    if result.status != "infeasible":
        raise InputError(
            f"a conflict needs an infeasible problem, but the status is {result.status!r}"
        )
    found = conflict_in(result, run.budget)
    if found is None:
        raise InputError("the time limit ran out before the conflict was irreducible; raise it")
    return found
