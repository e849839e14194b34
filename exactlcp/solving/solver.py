"""Chooses the method, runs it, and hands its evidence to the checker."""

from __future__ import annotations

from typing import Any, overload

from exactlcp import guided
from exactlcp.base import arrays
from exactlcp.base.budget import LimitReached
from exactlcp.base.decimals import decimal
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, negated
from exactlcp.base.messages import quoted
from exactlcp.base.rationals import NumberReader
from exactlcp.engine.run import Cycled, Run
from exactlcp.errors import InputError, InternalError
from exactlcp.methods import (
    convexity,
    kkt,
    lemke,
    parametric,
    search,
    simplex,
    wolfe_long,
    wolfe_short,
)
from exactlcp.methods.standard import Standard, crossed
from exactlcp.model import evidence as ev
from exactlcp.model.lcp import LCP
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.problems import Problem, require_problem
from exactlcp.model.qp import QP, feasibility, minimising
from exactlcp.solving.options import Options
from exactlcp.solving.paths import Path, conclude_path
from exactlcp.solving.results import Result, conclude


@overload
def solve(
    problem: LCP | QP,
    method: str = ...,
    time_limit: float | None = ...,
    max_pivots: int | None = ...,
    **options: Any,
) -> Result: ...
@overload
def solve(
    problem: ParametricQP,
    method: str = ...,
    time_limit: float | None = ...,
    max_pivots: int | None = ...,
    **options: Any,
) -> Path: ...
def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    max_pivots: int | None = None,
    **options: Any,
) -> Result | Path:
    """Solve exactly. The result has passed the checker. A ParametricQP gives a Path.

    method: "auto", "lemke", "wolfe-short", "wolfe-long", "simplex", "search" or "guided".
    time_limit, max_pivots: end the run with the status "limit".
    progress: a function that receives a Progress about ten times a second.
    covering: the covering vector of Lemke's algorithm, for an LCP.
    tie_rule: "lexicographic", or "first-row" or "least-index", which may cycle.
    allow_nonconvex: look for a "kkt_point" of a nonconvex QP.
    start: trace a path from λ = "zero" or from "infinity".
    """
    chosen = Options.of(
        {"method": method, "time_limit": time_limit, "max_pivots": max_pivots, **options}
    )
    outcome: Result | Path = execute(problem, chosen, chosen.run())
    return outcome


def solve_path(problem: ParametricQP, **options: Any) -> Path:
    """Solve for every λ >= 0 by Wolfe's long form. The options are those of `solve`."""
    if not isinstance(problem, ParametricQP):
        raise InputError(f"solve_path takes ParametricQP(qp, direction), not {quoted(problem)}")
    return solve(problem, **options)


def execute(problem: Problem, options: Options, run: Run, hint: guided.Hint | None = None) -> Any:
    require_problem(problem)
    _refuse_misfits(problem, options)
    if isinstance(problem, ParametricQP):
        return _path(problem, options, run)
    job = _Job(problem, options, run, hint)
    try:
        try:
            found = job.lcp(problem) if isinstance(problem, LCP) else job.program(problem)
        except Cycled as cycled:
            found = cycled.cycle
        run.budget.enter("checking")
        pivots = run.budget.pivots
        return conclude(
            problem, found, job.proof, job.method, pivots, run.budget.check, **job.notes
        )
    except LimitReached as limit:
        if job.nonconvex is not None:  # That much is known, and is quick to check.
            return conclude(
                problem, job.nonconvex, None, job.method, run.budget.pivots, **job.notes
            )
        return Result("limit", problem, job.method, run.budget.pivots, message=f"Stopped: {limit}.")


def _refuse_misfits(problem: Problem, options: Options) -> None:
    method, naive = options.method, options.tie_rule != "lexicographic"
    if isinstance(problem, ParametricQP):
        if method not in ("auto", "wolfe-long"):
            raise InputError(
                f"only 'wolfe-long' traces a path; for {method!r}, fix the parameter with "
                "problem.at(value) or --at VALUE"
            )
        if options.allow_nonconvex:
            raise InputError("allow_nonconvex does not apply to a path")
    elif options.start != "zero":
        raise InputError("start applies only to a parametric problem")
    if isinstance(problem, LCP) and method in ("wolfe-short", "wolfe-long", "simplex"):
        raise InputError(f"{method!r} does not solve an LCP; use 'lemke', 'search' or 'guided'")
    if isinstance(problem, QP) and method == "simplex" and not problem.is_linear:
        raise InputError("'simplex' needs a linear objective; use 'lemke' or a form of Wolfe's")
    if options.covering is not None and not (
        isinstance(problem, LCP) and method in ("auto", "lemke")
    ):
        raise InputError("a covering vector applies only to Lemke's algorithm on an LCP")
    if naive and (method in ("search", "guided") or options.start != "zero"):
        raise InputError("'search', 'guided' and start='infinity' need the lexicographic tie rule")
    if options.allow_nonconvex and method not in ("auto", "lemke", "search"):
        raise InputError(f"allow_nonconvex runs Lemke's algorithm or the search, not {method!r}")


def covering_vector(lcp: LCP, given: Any) -> Vector | None:
    if given is None:
        return None
    covering = arrays.vector(given, "covering", NumberReader(), len(lcp.q), "one for each row")
    for i, (d, q) in enumerate(zip(covering, lcp.q, strict=True)):
        if d < 0 or (d == 0 and q < 0):
            raise InputError(f"covering[{i}] must be positive, or 0 where q is not negative")
    return covering


def _near_miss(qp: QP, shift: mpq | None) -> str:
    if shift is None:
        return ""
    change, shape = ("subtracting", "concave") if qp.maximize else ("adding", "convex")
    return (
        f"P misses by a hair, as a rounded covariance matrix does: {change} {decimal(shift)} on "
        f"its diagonal would make the objective {shape}."
    )


class _Job:
    """The state of one call on an LCP or a QP: what a limit must not lose."""

    def __init__(
        self, problem: LCP | QP, options: Options, run: Run, hint: guided.Hint | None
    ) -> None:
        self.options, self.run = options, run
        self.hint = hint if options.method in ("auto", "guided") else None
        self.proof: ev.Convexity | None = None
        self.nonconvex: ev.Nonconvex | None = None
        self.notes: dict[str, Any] = {}
        self.method = options.method
        if self.method == "guided":
            guided.require()
        elif self.method == "auto":
            plain = options.covering is None and options.tie_rule == "lexicographic"
            if plain and run.listener is None and guided.pays(problem):
                self.method = "guided"
            else:
                self.method = (
                    "simplex" if isinstance(problem, QP) and problem.is_linear else "lemke"
                )

    def lcp(self, lcp: LCP) -> ev.LCPEvidence:
        if self.hint and (solved := guided.solution_near(lcp, self.hint, self.run.budget)):
            self.method = "guided"
            return solved
        return self.complementarity(lcp)

    def complementarity(self, lcp: LCP, names: list[str] | None = None) -> ev.LCPEvidence:
        if self.method == "search":
            return search.solve(self.run, lcp)
        if self.method == "guided":
            found = guided.solve_lcp(self.run, lcp)
        else:
            found = lemke.solve(self.run, lcp, covering_vector(lcp, self.options.covering), names)
        if isinstance(found, ev.Ray) and self.options.method == "auto":
            self.method, self.run = "search", self.run.lexicographic()
            return search.solve(self.run, lcp)
        return found

    def _through_lcp(self, qp: QP) -> ev.QPEvidence | None:
        return kkt.solve(Standard(qp), lambda c: self.complementarity(c.lcp, c.names()))

    def _convex(self, qp: QP) -> ev.QPEvidence:
        # For an LP, HiGHS makes more of a hint than one exact solve would.
        once = self.hint and not (qp.is_linear and self.method == "guided")
        if self.hint and once and (optimum := guided.optimum_near(qp, self.hint, self.run.budget)):
            self.method = "guided"
            return optimum
        if self.method == "guided":
            return guided.solve_program(self.run, qp, self.hint)
        direct = {"simplex": simplex, "wolfe-short": wolfe_short, "wolfe-long": wolfe_long}
        if self.method in direct:
            found: ev.QPEvidence | None = direct[self.method].solve(self.run, Standard(qp))
        else:
            found = self._through_lcp(qp)
        if found is None:
            raise InternalError("a ray of a convex program proved nothing")
        return found

    def program(self, stated: QP) -> ev.Evidence:
        budget, qp = self.run.budget, minimising(stated)
        budget.enter("convexity")
        if contradiction := crossed(qp):
            return contradiction
        analysis = convexity.analyse(qp, guided.factor, budget.check)
        if isinstance(analysis, convexity.Convex):
            self.proof = analysis.proof
            return analysis.stated(self._convex(analysis.qp))

        self.nonconvex, self.hint = analysis, None
        watched, self.run = self.run, self.run.unwatched()
        if isinstance(bare := self._convex(feasibility(qp)), ev.Infeasible):
            self.nonconvex = None
            return bare
        self.run = watched
        if self.options.allow_nonconvex:
            self.method = "search" if self.method == "search" else "lemke"
            if found := self._through_lcp(qp):
                return found
            self.notes["message"] = "No KKT point was found."
            return analysis
        shift = convexity.curing_shift(qp, analysis.direction, guided.factor, budget.check)
        self.notes |= {"shift": shift, "message": _near_miss(stated, shift)}
        return analysis


def _stretches(
    problem: ParametricQP, options: Options, run: Run
) -> tuple[ev.Stretches | ev.Evidence, ev.Convexity | None, str]:
    """The path's evidence, its proof of convexity, and a message."""
    run.budget.enter("convexity")
    qp = minimising(problem.qp)
    analysis = convexity.analyse(qp, guided.factor, run.budget.check)
    if crossed(qp) or isinstance(analysis, ev.Nonconvex):  # Neither depends on λ.
        job = _Job(qp, Options("wolfe-long"), Run(run.budget), None)
        return job.program(problem.qp), None, job.notes.get("message", "")
    direction = negated(problem.direction) if problem.qp.maximize else problem.direction
    trace = parametric.from_zero if options.start == "zero" else parametric.from_infinity
    try:
        found = trace(run, Standard(analysis.qp), direction)
    except Cycled as cycled:
        return cycled.cycle, None, ""
    if isinstance(found, ev.Infeasible):
        return found, None, ""
    return [analysis.stated_stretch(stretch) for stretch in found], analysis.proof, ""


def _path(problem: ParametricQP, options: Options, run: Run) -> Path:
    budget = run.budget
    try:
        found, proof, message = _stretches(problem, options, run)
        budget.enter("checking")
        return conclude_path(problem, found, proof, budget.pivots, budget.check, message)
    except LimitReached as limit:
        message = f"Stopped: {limit}."
        return Path("limit", problem, "wolfe-long", budget.pivots, None, (), message, None, None)
