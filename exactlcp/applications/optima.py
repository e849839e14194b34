"""Every optimum, by Wolfe's Lemma 2: the feasible x that have the same Px and q'x."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from exactlcp import guided
from exactlcp.base.budget import Budget, LimitReached
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Row, Sparse, Vector, accumulate, along, dense, sparse, times
from exactlcp.base.messages import quoted
from exactlcp.base.names import unused
from exactlcp.base.rationals import ONE
from exactlcp.engine.run import Run
from exactlcp.errors import InputError, InternalError
from exactlcp.guided.systems import LinearSystem
from exactlcp.methods import convexity
from exactlcp.model.encoding import Json
from exactlcp.model.evidence import Optimal
from exactlcp.model.qp import QP, changed, feasibility, is_fixed, minimising
from exactlcp.present import document_of, statement
from exactlcp.present.document import Document, Lines, Paragraph
from exactlcp.present.values import assignments
from exactlcp.solving.conclusions import Finding, conclude_program
from exactlcp.solving.options import Options
from exactlcp.solving.results import Effort, Result
from exactlcp.solving.solver import execute


@dataclass(frozen=True, repr=False, eq=False)
class OptimalSet(Displayable):
    """`unique` is None, like the rest, if there is no optimum or a limit was hit."""

    result: Result
    unique: bool | None = None
    constraints: QP | None = None  # a problem with no objective, whose feasible set is the optima
    other: Result | None = None  # a second optimum, with its own certificate

    @property
    def decided(self) -> bool:
        return self.result.decided and (self.unique is not None or self.result.x is None)

    def to_dict(self) -> Json:
        return self.result.to_dict() | {
            "unique": self.unique,
            "other": self.other and self.other.to_dict()["x"],
        }


@document_of.register(OptimalSet)
def _word_optima(optima: OptimalSet) -> Document:
    document, face = document_of(optima.result), optima.constraints
    if optima.result.status != "optimal":
        return document
    if face is None or optima.other is None or optima.other.x is None:
        said = (
            "The optimum is unique." if optima.unique else "A limit left its uniqueness undecided."
        )
        return [*document, Paragraph(said)]
    added = range(len(optima.result.duals or ()), len(face.rows))
    lines = statement.shortened([statement.constraint(face, i) for i in added])
    return [
        *document,
        Paragraph("The optimum is not unique. Another is"),
        assignments(face.variables, optima.other.x),
        *(
            [Paragraph("The optima are the feasible points with"), Lines(lines)]
            if lines
            else [Paragraph("Every feasible point is optimal.")]
        ),
    ]


def _face(convex: QP, x: Vector, budget: Budget) -> QP:
    candidates = [*convex.P, sparse(convex.q)]
    dependent = set(
        LinearSystem(dict(enumerate(convex.P)), budget.check, prove_rank=True).spare(range(len(x)))
    )
    rows = tuple(row for j, row in enumerate(candidates) if row and j not in dependent)
    rows = tuple(tuple((j, a / row[0][1]) for j, a in row) for row in rows)
    levels, taken = times(rows, x), set(convex.constraints)
    return changed(
        feasibility(convex),
        rows=convex.rows + rows,
        lower=convex.lower + levels,
        upper=convex.upper + levels,
        constraints=convex.constraints
        + tuple(unused(f"optimal{k + 1}", taken) for k in range(len(rows))),
    )


def _second_point(face: QP, x: Vector, run: Run) -> Vector | None:
    """Either a limit that binds at x can be left, or all stay equalities, which may hold a line."""
    n = len(x)
    rows: list[Row] = [*face.rows, *(((j, ONE),) for j in range(n))]
    limits = list(zip(face.lower + face.lb, times(rows, x), face.upper + face.ub, strict=True))
    binding = {k: rows[k] for k, (low, level, high) in enumerate(limits) if level in (low, high)}
    slack: Sparse = {}
    for k, row in binding.items():
        if not is_fixed(limits[k][0], limits[k][2]):
            accumulate(slack, 1 if limits[k][1] == limits[k][0] else -1, row)
    loosest = execute(changed(face, q=dense(slack.items(), n), maximize=True), Options(), run)
    if loosest.status == "limit":
        raise LimitReached
    for point in (
        loosest.x,
        loosest.point,
        loosest.point and along(loosest.point, 1, loosest.ray),
    ):
        if point is not None and point != x:
            return tuple(point)
    system = LinearSystem(binding, run.budget.check, prove_rank=True)
    for j in system.spare(range(n)):
        column = {k: -a for k, row in binding.items() for i, a in row if i == j}
        line = dense((system.solve(column) | {j: ONE}).items(), n)
        room: list[mpq] = [
            (limit - level) / rate
            for (low, level, high), rate in zip(limits, times(rows, line), strict=True)
            if rate and (limit := high if rate > 0 else low) is not None
        ]
        if not all(room):
            raise InternalError("a null vector of the binding limits moves one of them")
        return along(x, min(room, default=ONE), line)
    return None


def optimal_set(problem: QP | Result, **options: Any) -> OptimalSet:
    """Whether the optimum is unique, all the optima, and a second one.

    Options are as for `solve`.
    """
    stated = problem.problem if isinstance(problem, Result) else problem
    if not isinstance(stated, QP):
        raise InputError(
            f"optimal_set takes a QP or its Result, not {quoted(stated)}; for an LCP, all_solutions"
        )
    chosen = Options.of(options)
    run = chosen.run()
    result = problem if isinstance(problem, Result) else execute(stated, chosen, run)
    if result.status != "optimal" or result.x is None or result.duals is None:
        return OptimalSet(result)
    try:
        convex = convexity.analyse(minimising(stated), guided.factor, run.budget.check)
        assert isinstance(convex, convexity.Convex)
        face = _face(convex.qp, result.x, run.budget)
        second = _second_point(face, result.x, Run(run.budget))
    except LimitReached:
        return OptimalSet(result)
    if second is None:
        return OptimalSet(result, True, face)
    # The convex program has the same multipliers at every optimum; the stated one's move by Yx.
    y = convex.stated_duals(along(second, -1, result.x), tuple(result.duals.values()))
    other = conclude_program(
        stated, Finding(Optimal(second, y), convex.proof), Effort(result.method, run.budget.pivots)
    )
    return OptimalSet(result, False, face, other)
