"""The three kinds of problem. All are immutable, sparse and picklable."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from gmpy2 import mpq

from exactlcp.base import arrays
from exactlcp.base.display import Displayable
from exactlcp.base.linear import (
    Limits,
    Matrix,
    Pulse,
    Vector,
    along,
    cleared,
    divided,
    dot,
    negated,
    plain_combine,
    plain_times,
    scaled,
    symmetric_part,
)
from exactlcp.base.messages import counted, quoted
from exactlcp.base.rationals import ZERO, NumberReader
from exactlcp.errors import InputError

_T = TypeVar("_T")
_PER_VARIABLE = "one for each entry of q"


def _fill(problem: _T, **values: Any) -> _T:
    for key, value in values.items():
        object.__setattr__(problem, key, value)
    return problem


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple([f"{prefix}{i}" for i in range(1, count + 1)])


def unused(name: str, taken: set[str], mark: str = "_") -> str:
    """`name`, marked until it is not in `taken`, to which it is then added."""
    while name in taken:
        name += mark
    taken.add(name)
    return name


@dataclass(frozen=True, init=False, repr=False)
class LCP(Displayable):
    """Find z >= 0 with w = Mz + q >= 0 and w'z = 0."""

    M: Matrix
    q: Vector
    name: str = field(compare=False)

    def __init__(self, M: Any, q: Any, *, floats: str = "decimal", name: str = "") -> None:
        read = NumberReader(floats)
        q = arrays.vector(q, "q", read)
        M = arrays.matrix(M, "M", read, len(q), f"M is square, and q has {len(q)} entries", len(q))
        _fill(self, M=M, q=q, name=name)

    @property
    def variables(self) -> tuple[str, ...]:
        return numbered("z", len(self.q))

    def __repr__(self) -> str:
        return f"<LCP of order {len(self.q)}>"


@dataclass(frozen=True, init=False, repr=False)
class QP(Displayable):
    """Minimise x'Px/2 + q'x + constant with Gx <= h, Ax = b, lb <= x <= ub. P=None is an LP.

    The constraints are kept as lower <= rows x <= upper, those of G first; None is no limit.
    """

    variables: tuple[str, ...]
    P: Matrix
    q: Vector
    constant: mpq
    maximize: bool
    constraints: tuple[str, ...]
    rows: Matrix
    lower: Limits
    upper: Limits
    lb: Limits
    ub: Limits
    name: str = field(compare=False)
    _symbols: tuple[Any, ...] | None = field(default=None, compare=False)
    _negated: bool = field(default=False, compare=False)  # stands for a maximisation
    _left_free: tuple[str, ...] = field(default=(), compare=False)  # with no word said of it

    def __init__(
        self,
        P: Any,
        q: Any,
        G: Any = None,
        h: Any = None,
        A: Any = None,
        b: Any = None,
        lb: Any = None,
        ub: Any = None,
        *,
        constant: Any = 0,
        maximize: bool = False,
        variables: Iterable[str] | None = None,
        constraints: Iterable[str] | None = None,
        floats: str = "decimal",
        name: str = "",
    ) -> None:
        read = NumberReader(floats)
        q = arrays.vector(q, "q", read)
        n = len(q)
        P = ((),) * n if P is None else arrays.matrix(P, "P", read, n, _PER_VARIABLE, n)
        G, h = constraint_block(G, h, ("G", "h", "q"), n, read, equal=False)
        A, b = constraint_block(A, b, ("A", "b", "q"), n, read, equal=True)
        if not isinstance(maximize, bool):
            raise InputError(f"maximize must be True or False, not {quoted(maximize)}")
        if variables is None:
            variables = numbered("x", n)
        if constraints is None:
            constraints = numbered("G", len(G)) + numbered("A", len(A))
        _fill(
            self,
            variables=arrays.names(variables, "variables", n),
            P=symmetric_part(P),
            q=q,
            constant=read.at(constant, "constant"),
            maximize=maximize,
            constraints=arrays.names(constraints, "constraints", len(G) + len(A)),
            rows=G + A,
            lower=(None,) * len(G) + b,
            upper=h + b,
            lb=arrays.limits(lb, "lb", read, n, -1, _PER_VARIABLE),
            ub=arrays.limits(ub, "ub", read, n, 1, _PER_VARIABLE),
            name=name,
        )

    @property
    def is_linear(self) -> bool:
        return not any(self.P)

    def __repr__(self) -> str:
        kind = "LP" if self.is_linear else "QP"
        return (
            f"<{kind} with {counted(len(self.q), 'variable')} and "
            f"{counted(len(self.rows), 'constraint')}>"
        )


@dataclass(frozen=True, init=False, repr=False)
class ParametricQP(Displayable):
    """A QP whose linear term is q + λ direction, for every λ >= 0.

    `offset` = (a, b) adds aλ + bλ² to the objective, as expanding (x - λ)² does.
    """

    qp: QP
    direction: Vector
    offset: Vector
    parameter: str
    _symbol: Any = field(compare=False)

    def __init__(
        self,
        qp: QP,
        direction: Any,
        *,
        offset: Any = (0, 0),
        parameter: str = "lam",
        floats: str = "decimal",
    ) -> None:
        if not isinstance(qp, QP):
            raise InputError(f"ParametricQP takes a QP first, not {quoted(qp)}")
        read = NumberReader(floats)
        _fill(
            self,
            qp=qp,
            direction=arrays.vector(direction, "direction", read, len(qp.q), _PER_VARIABLE),
            offset=arrays.vector(offset, "offset", read, 2, "the coefficients of λ and λ²"),
            parameter=arrays.names([parameter], "parameter", 1)[0],
            _symbol=None,
        )

    @property
    def name(self) -> str:
        return self.qp.name

    @property
    def variables(self) -> tuple[str, ...]:
        return self.qp.variables

    def at(self, lam: Any) -> QP:
        """The QP at one value of the parameter."""
        t = parameter_value(lam)
        constant = self.qp.constant + t * (self.offset[0] + t * self.offset[1])
        return changed(self.qp, q=along(self.qp.q, t, self.direction), constant=constant)

    def __repr__(self) -> str:
        return f"<parametric {repr(self.qp)[1:]}"


Problem = LCP | QP | ParametricQP
_P = TypeVar("_P", LCP, QP, ParametricQP)


def parameter_value(lam: Any) -> mpq:
    value = NumberReader().at(lam, "the parameter")
    if value < 0:
        raise InputError(f"the parameter must not be negative, but it is {quoted(lam)}")
    return value


def constraint_block(
    rows: Any, sides: Any, names: tuple[str, str, str], n: int, read: NumberReader, equal: bool
) -> tuple[Matrix, Limits]:
    """A matrix and its right-hand side. `names` are theirs and the objective's, for messages."""
    if rows is None and sides is None:
        return (), ()
    if rows is None or sides is None:
        given, absent = names[:2] if sides is None else (names[1], names[0])
        raise InputError(f"{given} is given without {absent}; give both or neither")
    matrix = arrays.matrix(rows, names[0], read, n, f"one for each entry of {names[2]}")
    why = f"one for each row of {names[0]}"
    if equal:
        return matrix, arrays.vector(sides, names[1], read, len(matrix), why)
    items = arrays.entries(sides, names[1], len(matrix), why)
    return matrix, arrays.limits(items, names[1], read, len(matrix), 1, why)


def changed(problem: _P, **values: Any) -> _P:
    """A copy with some fields replaced by values that are already exact and well formed."""
    kept = {item.name: getattr(problem, item.name) for item in fields(problem)}
    return _fill(object.__new__(type(problem)), **(kept | values))


def make_lcp(M: Matrix, q: Vector, name: str = "") -> LCP:
    return _fill(object.__new__(LCP), M=M, q=q, name=name)


def make_qp(q: Vector, rows: Matrix, lower: Limits, upper: Limits, **values: Any) -> QP:
    """A QP from exact, well-formed fields; by default an LP in free variables."""
    n = len(q)
    defaults = {"P": ((),) * n, "lb": (None,) * n, "ub": (None,) * n, "constant": ZERO}
    problem = _fill(object.__new__(QP), maximize=False, name="", **defaults)
    if "variables" not in values:
        values["variables"] = numbered("x", n)
    if "constraints" not in values:
        values["constraints"] = numbered("c", len(rows))
    return _fill(problem, q=q, rows=rows, lower=lower, upper=upper, **values)


def minimising(qp: QP) -> QP:
    """The same problem as a minimisation."""
    if not qp.maximize:
        return qp
    P = tuple(scaled(row, -1) for row in qp.P)
    return changed(qp, P=P, q=negated(qp.q), constant=-qp.constant, maximize=False, _negated=True)


def feasibility(qp: QP) -> QP:
    """The constraints alone."""
    n = len(qp.q)
    return changed(qp, P=((),) * n, q=(ZERO,) * n, constant=ZERO, maximize=False)


def objective_at(qp: QP, x: Vector) -> mpq:
    whole, scale = cleared(() if qp.is_linear else x)
    curved = dot(plain_times(qp.P, whole), whole) / (2 * scale * scale) if whole else ZERO
    return curved + dot(qp.q, x) + qp.constant


def bound_duals(qp: QP, x: Vector, y: Vector, pulse: Pulse = lambda: None) -> Vector:
    """The z with Px + q + rows'y + z = 0, for a minimisation."""
    whole, scale = cleared(y if qp.is_linear else y + x)  # Most of z is 0, and needs no gcd.
    gradient = along(plain_times(qp.P, whole[len(y) :]), scale, qp.q)
    return negated(divided(plain_combine(qp.rows, whole[: len(y)], list(gradient)), scale, pulse))


def is_fixed(low: mpq | None, high: mpq | None) -> bool:
    return low is not None and low == high


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected an LCP, a QP or a ParametricQP, not {quoted(problem)}; "
            "exactlcp.read reads a file, and exactlcp.parse reads text"
        )
