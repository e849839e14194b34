"""A CVXPY problem, as the QP that CVXPY hands to its solvers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import cvxpy
import numpy as np

from exactlcp.audit.adapters.shared import Foreign, Imported, floats_note
from exactlcp.audit.answers import Answer, SourcedAnswer, claimed
from exactlcp.base.linear import Vector, negated, scaled
from exactlcp.base.messages import quoted
from exactlcp.base.names import unused
from exactlcp.base.rationals import ONE, ZERO, Floats, NumberReader
from exactlcp.errors import InputError
from exactlcp.model.qp import QP, changed, feasibility, make_qp
from exactlcp.solving.options import Options
from exactlcp.solving.solver import execute

_AS_CONSTRAINTS = ("nonneg", "nonpos", "bounds")


def _entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    """In column-major order, as CVXPY flattens."""
    places = product(*map(range, shape[::-1]))
    return [f"{name}[{','.join(map(str, place[::-1]))}]" if shape else name for place in places]


def _flat(value: Foreign) -> list[Foreign]:
    return list(np.ravel(value, order="F").tolist())


class _Stuffed:
    """OSQP's data for a copy whose variables are plain, so that each keeps a place of its own."""

    def __init__(self, problem: Foreign) -> None:
        self.problem = problem
        plain, domains = {}, []
        for variable in problem.variables():
            _require_continuous(variable)
            plain[id(variable)] = cvxpy.Variable(variable.shape)
            domains += variable.domain
        self.constraints = [item.tree_copy(plain) for item in (*problem.constraints, *domains)]
        try:
            copy = cvxpy.Problem(problem.objective.tree_copy(plain), self.constraints)
            self.data, _, inverse = copy.get_problem_data(cvxpy.OSQP, ignore_dpp=True)
        except Exception as error:  # CVXPY's errors share no base class.
            reason = str(error).strip().partition("\n")[0]
            reason = "it needs a cone, as norm(x, 2) does" if "OSQP" in reason else reason
            raise InputError(
                f"CVXPY cannot state this problem as an LP or a QP: {reason}"
            ) from None
        self.offset = inverse[-1][cvxpy.settings.OFFSET]
        self.program = self.data[cvxpy.settings.PARAM_PROB]
        columns = self.program.var_id_to_col
        self.starts = {item: columns[plain[id(item)].id] for item in problem.variables()}

    def _equalities_last(self, rows: list[Foreign]) -> list[Foreign]:
        """CVXPY lists them first."""
        count = self.data["A"].shape[0]
        return rows[count:] + rows[:count]

    def _variable_names(self) -> list[str]:
        names: dict[int, str] = {}
        taken: set[str] = set()
        for variable, start in self.starts.items():
            stem = unused(variable.name(), taken)
            names.update(enumerate(_entry_names(stem, variable.shape), start))
        count = len(self.data["q"])
        return [names.get(j) or unused(f"auxiliary{j + 1}", taken) for j in range(count)]

    def _row_names(self) -> list[str]:
        stated = {item.id: f"constraint {k}" for k, item in enumerate(self.constraints, 1)}
        names: list[str] = []
        taken: set[str] = set()
        for k, item in enumerate(self.program.constraints, 1):
            names += _entry_names(unused(stated.get(item.id, f"auxiliary {k}"), taken), item.shape)
        return self._equalities_last(names)

    def qp(self, floats: Floats) -> QP:
        data = self.data
        qp = QP(
            data["P"],
            data["q"],
            G=data["F"],
            h=data["G"],
            A=data["A"],
            b=data["b"],
            lb=data.get("lower_bounds"),
            ub=data.get("upper_bounds"),
            constant=self.offset,
            variables=self._variable_names(),
            constraints=self._row_names(),
            floats=floats,
        )
        if not isinstance(self.problem.objective, cvxpy.Maximize):
            return qp
        P = tuple(scaled(row, -1) for row in qp.P)
        return changed(qp, P=P, q=negated(qp.q), constant=-qp.constant, maximize=True)

    def multipliers(self) -> list[Foreign] | None:
        """The solver's, if each row is one of the user's constraints, and each variable theirs."""
        pairs = zip(self.constraints, self.problem.constraints, strict=False)
        duals = {copy.id: original.dual_value for copy, original in pairs}
        no_auxiliary = sum(variable.size for variable in self.starts) == len(self.data["q"])
        distinct = len({item.id for item in self.constraints}) == len(self.constraints)
        found = [duals.get(item.id) for item in self.program.constraints]
        if not no_auxiliary or not distinct or any(dual is None for dual in found):
            return None
        return self._equalities_last([value for dual in found for value in _flat(dual)])

    def point(self, values: Mapping[Foreign, Foreign]) -> dict[int, Foreign]:
        """The values of the user's variables, by column."""
        point: dict[int, Foreign] = {}
        for variable, start in self.starts.items():
            if variable not in values or np.size(values[variable]) != variable.size:
                raise InputError(
                    f"the answer needs {variable.size} values for {quoted(variable.name())}"
                )
            point.update(enumerate(_flat(values[variable]), start))
        return point


def _require_continuous(variable: Foreign) -> None:
    for attribute, value in variable.attributes.items():
        if value is not None and value is not False and attribute not in _AS_CONSTRAINTS:
            raise InputError(
                f"the variable {quoted(variable.name())} is {attribute}; only continuous "
                "variables with linear bounds are supported"
            )


def _completed(qp: QP, point: dict[int, Foreign], options: Options) -> Vector:
    """Fix the user's variables and optimise the rest, at the least possible violation."""
    read, n = NumberReader("binary"), len(qp.q)
    fixed = {j: read(value) for j, value in point.items()}
    kept = [i for i, row in enumerate(qp.rows) if any(j not in fixed for j, _ in row)]
    lb = tuple(fixed.get(j, low) for j, low in enumerate(qp.lb))
    ub = tuple(fixed.get(j, high) for j, high in enumerate(qp.ub))
    # Equalities define auxiliary variables. The inequalities share one allowance, variable n.
    rest = make_qp(
        q=(*feasibility(qp).q, ONE),
        rows=tuple((*qp.rows[i], (n, -ONE)) if qp.lower[i] is None else qp.rows[i] for i in kept),
        lower=tuple(qp.lower[i] for i in kept),
        upper=tuple(qp.upper[i] for i in kept),
        lb=(*lb, ZERO),
        ub=(*ub, None),
    )
    limits = Options(time_limit=options.time_limit)
    least = execute(rest, limits, limits.run()).x
    if least is None:
        return (ZERO,) * n
    rest = changed(rest, P=(*qp.P, ()), q=(*qp.q, ZERO), maximize=qp.maximize, ub=(*ub, least[n]))
    return tuple((execute(rest, limits, limits.run()).x or least)[:n])


def _with_point(answer: Answer, qp: QP, point: dict[int, Foreign], options: Options) -> Answer:
    n = len(qp.q)
    if len(point) == n or not np.isfinite(np.array(list(point.values()), dtype=float)).all():
        return replace(answer, x=[point.get(j, 0) for j in range(n)])
    note = "CVXPY's auxiliary variables were given their best values for the answer's point."
    x = [point.get(j, value) for j, value in enumerate(_completed(qp, point, options))]
    return replace(SourcedAnswer.of(answer), x=x, notes=(note,))


def _own_answer(stuffed: _Stuffed, qp: QP, options: Options) -> Answer:
    problem = stuffed.problem
    if problem.status is None:
        raise InputError("this CVXPY problem has not been solved; call its solve() first")
    values = {variable: variable.value for variable in stuffed.starts}
    if any(value is None for value in values.values()):
        return Answer(status=claimed(problem.status))
    answer = Answer(None, problem.value, claimed(problem.status), stuffed.multipliers())
    return _with_point(answer, qp, stuffed.point(values), options)


def problem_of(problem: Foreign, answer: Foreign, floats: Floats, options: Options) -> Imported:
    if not isinstance(problem, cvxpy.Problem):
        raise InputError(f"expected a cvxpy.Problem, not {quoted(problem)}")
    if not problem.variables():
        raise InputError("this CVXPY problem has no variables")
    stuffed = _Stuffed(problem)
    qp = stuffed.qp(floats)
    if answer is None or answer is problem:
        answer = _own_answer(stuffed, qp, options)
    elif isinstance(answer, Mapping) and answer and all(key in stuffed.starts for key in answer):
        answer = _with_point(Answer(), qp, stuffed.point(answer), options)
    note = (
        "The problem certified is CVXPY's float reformulation, not the expressions as written; "
        f"its floats were read {floats_note(floats)}."
    )
    return Imported(qp, answer, note)
