"""From a problem and an answer, however they come, to an audit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactlcp.audit import adapters
from exactlcp.audit.conflicts import conflict_in
from exactlcp.audit.judging import Case
from exactlcp.audit.report import Audit
from exactlcp.base.arrays import Given
from exactlcp.base.messages import quoted
from exactlcp.base.rationals import Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.guided import Hint
from exactlcp.model.qp import QP
from exactlcp.solving.options import Options, SolveOptions
from exactlcp.solving.solver import execute

if TYPE_CHECKING:
    from typing_extensions import Unpack


class AuditOptions(SolveOptions, total=False):
    """The keywords of `certify`."""

    floats: Floats
    conflict: bool


def certify(
    problem: object,
    answer: object = None,
    tolerance: Given = "1e-6",
    *,
    floats: Floats = "decimal",
    conflict: bool = False,
    **options: Unpack[SolveOptions],
) -> Audit:
    """Judge an answer against the exact result.

    problem: an LCP or a QP; or a highspy.Highs, a qpsolvers Problem or a CVXPY Problem, whose
        floats are read as `floats` says.
    answer: a point (a sequence, or a mapping by name or Symbol), a status, an objective, an
        Answer, a solver's result, or a pathlib.Path of an answer file. A solved Highs or CVXPY
        problem, or a qpsolvers Solution, is its own answer and may be given alone.
    tolerance: the most that a violation or a gap may be, relative to the size of its limit or of
        the optimum, but at least absolutely.
    conflict: if the problem is infeasible, also find an irreducible conflict.
    The other options are those of `solve`.
    """
    allowed = NumberReader().at(tolerance, "tolerance")
    if allowed < 0:
        raise InputError(f"tolerance must not be negative, but it is {quoted(tolerance)}")
    chosen = Options.of(options)
    run = chosen.run()
    subject, given, notes = adapters.adapt(problem, answer, floats, chosen)
    claim = subject.claim(given)
    hint = None if claim.x is None else Hint(claim.x, claim.duals, claim.sides)
    result = execute(subject.problem, chosen, run, hint)
    measures = subject.measure(claim, result)
    case = Case(subject=subject, claim=claim, result=result, measures=measures, tolerance=allowed)
    verdict, reason = case.verdict()
    better = found = None
    if verdict == "wrong" and measures.objective is not None:
        better = subject.better_point(measures.objective, result)
    if conflict and result.farkas is not None and isinstance(result.problem, QP):
        found = conflict_in(result.problem, result.farkas, run.budget)
    return Audit(
        verdict,
        reason,
        result,
        allowed,
        **vars(measures),
        better=better,
        conflict=found,
        notes=(*notes, *claim.notes),
    )
