"""The sympy front end. sympy is imported at the first call."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from exactlcp.base.rationals import Floats
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.qp import QP
from exactlcp.solving.solver import solve


def from_sympy(
    objective: Any,
    constraints: Any = (),
    *,
    maximize: bool = False,
    parameter: Any = None,
    variables: Iterable[Any] | None = None,
    floats: Floats = "decimal",
) -> QP | ParametricQP:
    """The problem that sympy expressions state, for `solve`, `explain` or `certify`.

    `constraints` holds <=, >=, Eq, And and triples such as (A*x, "<=", b); a dict names them.
    The variables go in the natural order of their names, unless `variables` lists them.
    """
    from exactlcp.symbolic.translate import Translator

    return Translator(floats).problem(objective, constraints, maximize, parameter, variables)


def _optimise(objective: Any, constraints: Any, maximize: bool, options: dict[str, Any]) -> Any:
    keywords = {k: options.pop(k) for k in ("parameter", "variables", "floats") if k in options}
    return solve(from_sympy(objective, constraints, maximize=maximize, **keywords), **options)


def minimize(expr: Any, constraints: Any = (), **options: Any) -> Any:
    """Minimise a sympy expression. Gives a Result, or a Path if `parameter` names a symbol.

    The options are those of `solve` and `from_sympy`.
    """
    return _optimise(expr, constraints, False, options)


def maximize(expr: Any, constraints: Any = (), **options: Any) -> Any:
    """Maximise a sympy expression; otherwise as `minimize`."""
    return _optimise(expr, constraints, True, options)
