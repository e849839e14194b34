"""A CVXPY problem, as the QP that CVXPY hands to its solvers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import cvxpy
import numpy as np

from exactlcp.audit.answer_files import claimed
from exactlcp.audit.answers import Answer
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


def _flat(value: Any) -> list[Any]:
    return list(np.ravel(value, order="F").tolist())


def _stuffed(problem: Any) -> tuple[Any, Any, dict[int, Any], list[Any]]:
    """OSQP's data for a copy whose variables are plain, so that each keeps a place of its own."""
    plain, domains = {}, []
    for variable in problem.variables():
        for attribute, value in variable.attributes.items():
            if value is not None and value is not False and attribute not in _AS_CONSTRAINTS:
                raise InputError(
                    f"the variable {quoted(variable.name())} is {attribute}; only continuous "
                    "variables with linear bounds are supported"
                )
        plain[id(variable)] = cvxpy.Variable(variable.shape)
        domains += variable.domain
    constraints = [c.tree_copy(plain) for c in (*problem.constraints, *domains)]
    try:
        copy = cvxpy.Problem(problem.objective.tree_copy(plain), constraints)
        data, _, inverse = copy.get_problem_data(cvxpy.OSQP, ignore_dpp=True)
    except Exception as error:  # CVXPY's errors share no base class.
        reason = str(error).strip().partition("\n")[0]
        reason = "it needs a cone, as norm(x, 2) does" if "OSQP" in reason else reason
        raise InputError(f"CVXPY cannot state this problem as an LP or a QP: {reason}") from None
    return data, inverse[-1][cvxpy.settings.OFFSET], plain, constraints


def adapt(problem: Any, answer: Any, floats: Floats, options: Options) -> tuple[QP, Any]:
    if not isinstance(problem, cvxpy.Problem):
        raise InputError(f"expected a cvxpy.Problem, not {quoted(problem)}")
    if not problem.variables():
        raise InputError("this CVXPY problem has no variables")
    data, offset, plain, constraints = _stuffed(problem)
    program, n = data[cvxpy.settings.PARAM_PROB], len(data["q"])
    names, taken, starts = dict[int, str](), set[str](), {}
    for variable in problem.variables():
        starts[variable] = start = program.var_id_to_col[plain[id(variable)].id]
        names.update(enumerate(_entry_names(unused(variable.name(), taken), variable.shape), start))
    numbers = {c.id: k for k, c in enumerate(constraints, 1)}
    labels: set[str] = set()
    rows = [
        name
        for k, c in enumerate(program.constraints, 1)
        for name in _entry_names(
            unused(f"constraint {numbers[c.id]}" if c.id in numbers else f"auxiliary {k}", labels),
            c.shape,
        )
    ]
    equalities = data["A"].shape[0]  # CVXPY lists them first, and we last.
    qp = QP(
        data["P"], data["q"], data["F"], data["G"], data["A"], data["b"],
        data.get("lower_bounds"), data.get("upper_bounds"),
        constant=offset,
        variables=[names.get(j) or unused(f"auxiliary{j + 1}", taken) for j in range(n)],
        constraints=rows[equalities:] + rows[:equalities],
        floats=floats,
    )  # fmt: skip
    if isinstance(problem.objective, cvxpy.Maximize):
        P = tuple(scaled(row, -1) for row in qp.P)
        qp = changed(qp, P=P, q=negated(qp.q), constant=-qp.constant, maximize=True)

    if isinstance(answer, Mapping) and answer and all(key in starts for key in answer):
        values, given = answer, Answer()
    elif answer is not None:
        return qp, answer
    elif problem.status is None:
        raise InputError("this CVXPY problem has not been solved; call its solve() first")
    else:
        values = {variable: variable.value for variable in starts}
        given = Answer(objective=problem.value, status=claimed(problem.status))
        if any(value is None for value in values.values()):
            return qp, Answer(status=given.status)
        duals = {
            c.id: original.dual_value
            for c, original in zip(constraints, problem.constraints, strict=False)
        }
        if (
            len(names) == n
            and len(numbers) == len(constraints)
            and all(duals.get(c.id) is not None for c in program.constraints)
        ):
            y = [value for c in program.constraints for value in _flat(duals[c.id])]
            given = replace(given, duals=y[equalities:] + y[:equalities])
    point: dict[int, Any] = {}
    for variable, start in starts.items():
        if variable not in values or np.size(values[variable]) != variable.size:
            raise InputError(
                f"the answer needs {variable.size} values for {quoted(variable.name())}"
            )
        point.update(enumerate(_flat(values[variable]), start))
    if len(point) == n or not np.isfinite(np.array(list(point.values()), dtype=float)).all():
        return qp, replace(given, x=[point.get(j, 0) for j in range(n)])
    note = "CVXPY's auxiliary variables were given their best values for the answer's point."
    best = _completed(qp, point, options)
    return qp, replace(
        given, x=[point.get(j, value) for j, value in enumerate(best)], _notes=(note,)
    )


def _completed(qp: QP, point: dict[int, Any], options: Options) -> Vector:
    """Fix the user's variables and optimise the rest, at the least possible violation."""
    read, n = NumberReader("binary"), len(qp.q)
    fixed = {j: read(value) for j, value in point.items()}
    kept = [i for i, row in enumerate(qp.rows) if any(j not in fixed for j, _ in row)]
    lb, ub = (tuple(fixed.get(j, b) for j, b in enumerate(bounds)) for bounds in (qp.lb, qp.ub))
    # Equalities define auxiliary variables. The inequalities share one allowance, variable n.
    rows = tuple(qp.rows[i] + ((n, -ONE),) * (qp.lower[i] is None) for i in kept)
    lower, upper = (tuple(limits[i] for i in kept) for limits in (qp.lower, qp.upper))
    rest = make_qp(
        q=(*feasibility(qp).q, ONE),
        rows=rows,
        lower=lower,
        upper=upper,
        lb=(*lb, ZERO),
        ub=(*ub, None),
    )
    limits = Options(time_limit=options.time_limit)
    least = execute(rest, limits, limits.run()).x
    if least is None:
        return (ZERO,) * n
    rest = changed(rest, P=(*qp.P, ()), q=(*qp.q, ZERO), maximize=qp.maximize, ub=(*ub, least[n]))
    return tuple((execute(rest, limits, limits.run()).x or least)[:n])
