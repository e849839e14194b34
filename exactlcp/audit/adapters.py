"""Other libraries' problems and results. None is imported: each is known by its class's package."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from exactlcp.audit.answer_files import (
    HIGHS_SIDES,
    claimed,
    is_typed_out,
    parse_answer,
    read_answer,
)
from exactlcp.audit.answers import CLAIMS, Answer, from_mapping, status_word
from exactlcp.base import arrays
from exactlcp.base.linear import Matrix, Sparse, packed, symmetric_part, transpose
from exactlcp.base.messages import quoted, suggestion
from exactlcp.base.names import numbered
from exactlcp.base.rationals import Floats, NumberReader, parse_number
from exactlcp.errors import InputError
from exactlcp.formats.interchange import not_continuous
from exactlcp.guided.candidates import LOWER
from exactlcp.model.lcp import LCP
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.problems import require_problem
from exactlcp.model.qp import QP, is_fixed, make_qp
from exactlcp.solving.options import Options
from exactlcp.solving.results import Result


def _library(value: object) -> str:
    packages = [kind.__module__.partition(".")[0] for kind in type(value).__mro__]
    known = ("highspy", "qpsolvers", "cvxpy", "quantecon")
    return next((name for name in packages if name in known), "")


def floats_note(floats: Floats) -> str:
    return "at their exact binary values" if floats == "binary" else "as their shortest decimals"


def _compressed(matrix: Any, count: int, read: NumberReader) -> Matrix:
    starts, indices, values = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    terms = list(zip(indices, arrays.vector(values, "the HiGHS model", read), strict=True))
    lines = [packed(dict(terms[a:b])) for a, b in zip(starts, starts[1:], strict=False)]
    return (*lines[:count], *[()] * (count - len(lines)))


def _highs_problem(highs: Any, floats: Floats) -> QP:
    model, read = highs.getModel(), NumberReader(floats)
    lp, hessian = model.lp_, model.hessian_
    m, n = lp.num_row_, lp.num_col_

    def names(given: list[str], prefix: str, count: int) -> tuple[str, ...]:
        return tuple(given) if len(set(given) - {""}) == count else numbered(prefix, count)

    variables = names(list(lp.col_names_), "x", n)
    for name, kind in zip(variables, lp.integrality_, strict=False):
        if kind.name != "kContinuous":
            raise InputError(not_continuous(name))
    by_column = lp.a_matrix_.format_.name == "kColwise"
    rows = _compressed(lp.a_matrix_, n if by_column else m, read)
    P = _compressed(hessian, n, read)
    if hessian.format_.name == "kTriangular":
        whole: list[Sparse] = [dict(row) for row in transpose(P, n)]
        P = tuple(packed(mirror | dict(row)) for mirror, row in zip(whole, P, strict=True))

    def limits(values: Any, what: str, side: int) -> Any:
        return arrays.limits(list(values), what, read, length=len(values), side=side, why="")

    return make_qp(
        q=arrays.vector(list(lp.col_cost_), "the costs", read),
        rows=transpose(rows, m) if by_column else rows,
        lower=limits(lp.row_lower_, "row_lower", -1),
        upper=limits(lp.row_upper_, "row_upper", 1),
        lb=limits(lp.col_lower_, "col_lower", -1),
        ub=limits(lp.col_upper_, "col_upper", 1),
        P=symmetric_part(P),
        constant=read.at(lp.offset_, "the offset"),
        maximize=lp.sense_.name == "kMaximize",
        variables=variables,
        constraints=names(list(lp.row_names_), "c", m),
    )


def _highs_answer(highs: Any, problem: LCP | QP) -> Answer:
    status = highs.getModelStatus().name
    if status == "kNotset":
        raise InputError("this Highs object has not been solved; call its run() first")
    solution, basis, lp = highs.getSolution(), highs.getBasis(), highs.getLp()
    if not solution.value_valid or not isinstance(problem, QP):
        return Answer(status=claimed(status))

    def arranged(values: Any, theirs: list[str], ours: tuple[str, ...]) -> list[Any]:
        """By name, if the names are the same: readers order variables in their own ways."""
        values, place = list(values), {name: k for k, name in enumerate(theirs)}
        return (
            [values[place[name]] for name in ours]
            if place.keys() == set(ours) and len(ours) == len(values)
            else values
        )

    columns, rows = (
        (list(lp.col_names_), problem.variables),
        (list(lp.row_names_), problem.constraints),
    )
    parts: dict[str, Any] = {}
    if solution.dual_valid and lp.num_row_ == len(problem.rows):
        sign = 1 if lp.sense_.name == "kMaximize" else -1  # Its duals are rates of the objective.
        parts["duals"] = [sign * value for value in arranged(solution.row_dual, *rows)]
        parts["bound_duals"] = [sign * value for value in arranged(solution.col_dual, *columns)]
    if basis.valid:
        states = arranged(basis.row_status, *rows) + arranged(basis.col_status, *columns)
        parts["_sides"] = tuple([HIGHS_SIDES.get(state.value, LOWER) for state in states])
    x = arranged(solution.col_value, *columns)
    return Answer(x, highs.getInfo().objective_function_value, claimed(status), **parts)


def _interleaved(problem: LCP | QP, inequalities: Any, equalities: Any) -> list[Any] | None:
    """The multipliers of Gx <= h and of Ax = b in the order of the rows, if they fit."""
    if not isinstance(problem, QP):
        return None
    kinds = [is_fixed(low, high) for low, high in zip(problem.lower, problem.upper, strict=True)]
    given = [[] if part is None else list(part) for part in (inequalities, equalities)]
    plain = all(equal or low is None for equal, low in zip(kinds, problem.lower, strict=True))
    if not plain or [len(part) for part in given] != [kinds.count(False), kinds.count(True)]:
        return None
    parts = [iter(part) for part in given]
    return [next(parts[equal]) for equal in kinds]


def _with_duals(answer: dict[str, Any], duals: list[Any] | None, bounds: Any) -> Answer:
    if duals is None:
        return Answer(
            **answer, _notes=("Its multipliers do not match these rows, and are unchecked.",)
        )
    return Answer(**answer, duals=duals, bound_duals=bounds)


def _scipy_answer(result: Any, problem: LCP | QP) -> Answer:
    """linprog always minimises; its marginals are the rates of that minimum."""
    if "con" not in result and "mip_node_count" not in result:  # neither linprog nor milp
        return Answer(result.get("x"), status="optimal" if result.get("success") else "unknown")
    status = {0: "optimal", 2: "infeasible", 3: "unbounded"}.get(result["status"], "unknown")
    if result["x"] is None:
        return Answer(status=status)
    sign = -1 if isinstance(problem, QP) and problem.maximize else 1
    knows_constant = isinstance(problem, QP) and not problem.constant
    parts = {
        "x": result["x"],
        "status": status,
        "objective": sign * result["fun"] if knows_constant else None,
    }
    if "ineqlin" not in result:
        return Answer(**parts)
    duals = _interleaved(problem, -result["ineqlin"]["marginals"], -result["eqlin"]["marginals"])
    return _with_duals(parts, duals, -(result["lower"]["marginals"] + result["upper"]["marginals"]))


def _qpsolvers_answer(solution: Any, problem: LCP | QP) -> Answer:
    if solution.found is None:
        raise InputError("this qpsolvers Solution has not been solved")
    if not solution.found:
        note = (
            "qpsolvers says only that it found no solution, which is taken to claim there is none."
        )
        return Answer(status="infeasible_or_unbounded", _notes=(note,))
    plain = isinstance(problem, QP) and not problem.constant and not problem.maximize
    parts = {"x": solution.x, "objective": solution.obj if plain else None}
    bounds = solution.z_box if solution.z_box is not None and len(solution.z_box) else None
    return _with_duals(parts, _interleaved(problem, solution.z, solution.y), bounds)


def _answer(given: Any, problem: LCP | QP) -> Answer:
    library = _library(given)
    if isinstance(given, Answer):
        return given
    if isinstance(given, Result):
        data = given.to_dict()  # by name, since the problems may order their variables differently
        if given.duals is not None and set(given.duals) != set(getattr(problem, "constraints", ())):
            data["duals"] = data["bound_duals"] = None
        return from_mapping(data, problem)
    if isinstance(given, os.PathLike):
        return read_answer(given, problem)
    if library == "highspy" and hasattr(given, "getModel"):
        return _highs_answer(given, problem)
    if library == "highspy" and hasattr(given, "col_value"):
        return Answer(list(given.col_value))
    if library == "qpsolvers" and hasattr(given, "found"):
        return _qpsolvers_answer(given, problem)
    if library == "quantecon":  # Its status 1 is the iteration limit, and 2 a secondary ray.
        status = {0: "solved", 2: "no_solution"}.get(given.status, "unknown")
        return Answer(given.z, status=status)
    if type(given).__name__ == "OptimizeResult":
        return _scipy_answer(given, problem)
    if isinstance(given, Mapping):
        return from_mapping(given, problem)
    if isinstance(given, str):
        return parse_answer(given, problem) if is_typed_out(given) else _from_words(given)
    if hasattr(given, "x") and hasattr(getattr(given, "info", None), "status"):  # OSQP's own
        words = given.info.status.replace("dual infeasible", "unbounded").replace(
            "solved", "optimal"
        )
        return Answer(given.x, status=claimed(words))
    if given is None:
        raise InputError(
            "there is no answer: give a point, an objective, a status or a solver's result"
        )
    return Answer(given) if arrays.is_sequence(given) else Answer(objective=given)


def _from_words(text: str) -> Answer:
    if word := status_word(text):
        return Answer(status=word)
    try:
        return Answer(objective=parse_number(text))
    except InputError:
        raise InputError(
            f"the answer {quoted(text)} is neither a status nor a number; give a file as a "
            f"pathlib.Path.{suggestion(text, CLAIMS)}"
        ) from None


def adapt(
    problem: Any, answer: Any, floats: Floats, options: Options
) -> tuple[LCP | QP, Answer, tuple[str, ...]]:
    """The problem and the answer in our terms, and what the audit must say of the problem."""
    library, notes = _library(problem), []
    if library == "cvxpy":
        from exactlcp.audit import cvxpy_adapter

        given = None if answer is None or answer is problem else answer
        problem, answer = cvxpy_adapter.adapt(problem, given, floats, options)
        notes.append(
            "The problem certified is CVXPY's float reformulation, not the expressions as written; "
            f"its floats were read {floats_note(floats)}."
        )
    elif library == "highspy" and hasattr(problem, "getModel"):
        problem, answer = _highs_problem(problem, floats), problem if answer is None else answer
        notes.append(
            "The problem certified is HiGHS' float model, not the text that it came from; its "
            f"floats were read {floats_note(floats)}."
        )
    elif library == "qpsolvers":
        if hasattr(problem, "found"):
            problem, answer = problem.problem, problem if answer is None else answer
        problem = QP(*problem.unpack(), floats=floats)
        notes.append(f"The problem certified is qpsolvers' float data, read {floats_note(floats)}.")
    require_problem(problem)
    if isinstance(problem, ParametricQP):
        raise InputError(
            "an answer belongs to one value of the parameter: use problem.at(value) or --at"
        )
    return problem, _answer(answer, problem), tuple(notes)
