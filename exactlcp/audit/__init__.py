"""Certifying an answer that came from elsewhere."""

from __future__ import annotations

from typing import Any

from exactlcp.audit import adapters
from exactlcp.audit.answers import exact
from exactlcp.audit.conflicts import conflict_in
from exactlcp.audit.judging import judge
from exactlcp.audit.report import Audit
from exactlcp.base.messages import quoted
from exactlcp.base.rationals import Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.guided import Hint
from exactlcp.model.qp import QP
from exactlcp.solving.options import Options
from exactlcp.solving.solver import execute


def certify(
    problem: Any,
    answer: Any = None,
    tolerance: Any = "1e-6",
    *,
    floats: Floats = "decimal",
    conflict: bool = False,
    **options: Any,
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
    stated, given, notes = adapters.adapt(problem, answer, floats, chosen)
    claim = exact(given, stated)
    hint = None if claim.x is None else Hint(claim.x, claim.duals, claim.sides)
    result = execute(stated, chosen, run, hint)
    found = None
    if conflict and result.farkas is not None and isinstance(stated, QP):
        found = conflict_in(stated, result.farkas, run.budget)
    return judge(result, claim, allowed, (*notes, *claim.notes), found)
