"""highspy's models and solutions."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from exactlcp.audit.adapters.shared import Foreign, Imported, floats_note
from exactlcp.audit.answer_files.highs import side_of
from exactlcp.audit.answers import Answer, SourcedAnswer, claimed
from exactlcp.base import arrays
from exactlcp.base.linear import Limits, Matrix, packed, symmetric_part, transpose
from exactlcp.base.names import numbered
from exactlcp.base.rationals import Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.formats.interchange import not_continuous
from exactlcp.model.lcp import LCP
from exactlcp.model.qp import QP, make_qp
from exactlcp.solving.options import Options


def _compressed(matrix: Foreign, count: int, read: NumberReader) -> Matrix:
    """Its rows or its columns, whichever it is stored by."""
    values = arrays.vector(list(matrix.value_), "the HiGHS model", read)
    terms = list(zip(matrix.index_, values, strict=True))
    lines = [packed(dict(terms[start:stop])) for start, stop in pairwise(matrix.start_)]
    return (*lines[:count], *[()] * (count - len(lines)))


def _hessian(hessian: Foreign, n: int, read: NumberReader) -> Matrix:
    P = _compressed(hessian, n, read)
    if hessian.format_.name == "kTriangular":
        halves = zip(transpose(P, n), P, strict=True)
        P = tuple(packed(dict(mirror) | dict(row)) for mirror, row in halves)
    return symmetric_part(P)


def _names(given: Foreign, prefix: str, count: int) -> tuple[str, ...]:
    return tuple(given) if len(set(given) - {""}) == count else numbered(prefix, count)


def _model(highs: Foreign, floats: Floats) -> QP:
    model, read = highs.getModel(), NumberReader(floats)
    lp = model.lp_
    m, n = lp.num_row_, lp.num_col_
    variables = _names(lp.col_names_, "x", n)
    for name, kind in zip(variables, lp.integrality_, strict=False):
        if kind.name != "kContinuous":
            raise InputError(not_continuous(name))
    if lp.a_matrix_.format_.name == "kColwise":
        rows = transpose(_compressed(lp.a_matrix_, n, read), m)
    else:
        rows = _compressed(lp.a_matrix_, m, read)

    def limits(values: Foreign, what: str, side: int) -> Limits:
        return arrays.limits(list(values), what, read, length=len(values), side=side, why="")

    return make_qp(
        variables=variables,
        P=_hessian(model.hessian_, n, read),
        q=arrays.vector(list(lp.col_cost_), "the costs", read),
        constant=read.at(lp.offset_, "the offset"),
        maximize=lp.sense_.name == "kMaximize",
        constraints=_names(lp.row_names_, "c", m),
        rows=rows,
        lower=limits(lp.row_lower_, "row_lower", -1),
        upper=limits(lp.row_upper_, "row_upper", 1),
        lb=limits(lp.col_lower_, "col_lower", -1),
        ub=limits(lp.col_upper_, "col_upper", 1),
    )


def problem_of(
    highs: Foreign, answer: Foreign, floats: Floats, options: Options
) -> Imported | None:
    if not hasattr(highs, "getModel"):
        return None
    note = (
        "The problem certified is HiGHS' float model, not the text that it came from; its "
        f"floats were read {floats_note(floats)}."
    )
    return Imported(_model(highs, floats), highs if answer is None else answer, note)


def _arranged(values: Foreign, theirs: Foreign, ours: tuple[str, ...]) -> list[Foreign]:
    """By name, if the names are the same: readers order variables in their own ways."""
    listed, place = list(values), {name: k for k, name in enumerate(theirs)}
    if place.keys() == set(ours) and len(ours) == len(listed):
        return [listed[place[name]] for name in ours]
    return listed


def _solved(highs: Foreign, qp: QP, status: str) -> Answer:
    solution, basis, lp = highs.getSolution(), highs.getBasis(), highs.getLp()
    columns, rows = (lp.col_names_, qp.variables), (lp.row_names_, qp.constraints)
    x = _arranged(solution.col_value, *columns)
    answer = SourcedAnswer(x, highs.getInfo().objective_function_value, status)
    if solution.dual_valid and lp.num_row_ == len(qp.rows):
        sign = 1 if lp.sense_.name == "kMaximize" else -1  # Its duals are rates of the objective.
        y = [sign * value for value in _arranged(solution.row_dual, *rows)]
        z = [sign * value for value in _arranged(solution.col_dual, *columns)]
        answer = replace(answer, duals=y, bound_duals=z)
    if basis.valid:
        states = _arranged(basis.row_status, *rows) + _arranged(basis.col_status, *columns)
        answer = replace(answer, sides=tuple([side_of(state.value) for state in states]))
    return answer


def _ray(highs: Foreign, qp: QP, status: str) -> list[Foreign] | None:
    """Only one that it has already: asking for another would solve the user's model again."""
    if status == "kInfeasible" and highs.getDualRayExist()[1]:
        return _arranged(highs.getDualRay()[2], highs.getLp().row_names_, qp.constraints)
    if "Unbounded" in status and highs.getPrimalRayExist()[1]:
        return _arranged(highs.getPrimalRay()[2], highs.getLp().col_names_, qp.variables)
    return None


def answer_of(given: Foreign, problem: LCP | QP) -> Answer | None:
    if hasattr(given, "col_value"):
        return Answer(list(given.col_value))
    if not hasattr(given, "getModel"):
        return None
    status = given.getModelStatus().name
    if status == "kNotset":
        raise InputError("this Highs object has not been solved; call its run() first")
    answer = Answer(status=claimed(status))
    if not isinstance(problem, QP):
        return answer
    if given.getSolution().value_valid:
        answer = _solved(given, problem, claimed(status))
    return replace(answer, ray=_ray(given, problem, status))
