"""The result of one problem.

`conclude` makes it, and only from evidence that passes the checker.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exactlcp.base.collector import collector_paused
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Vector, no_pulse
from exactlcp.base.sympy_numbers import keep_exact_in_sympy, sympy_number
from exactlcp.model import certificates
from exactlcp.model import evidence as ev
from exactlcp.model.encoding import Json, texts
from exactlcp.model.evidence import Weight
from exactlcp.model.kinds import origin_of
from exactlcp.model.lcp import LCP, slacks_at
from exactlcp.model.qp import QP, bound_duals, is_fixed, minimising, objective_at

DECIDED = ("optimal", "infeasible", "unbounded", "solved", "no_solution")


class Duals(Mapping[str, mpq]):
    """The multipliers of the constraints, by name, signed as in qpsolvers.

    For a minimisation, Px + q + rows'duals + z_box = 0: a multiplier is positive at an upper
    limit and negative at a lower. A maximisation has those of minimising -f.
    """

    def __init__(self, qp: QP, rows: Vector, bounds: Vector) -> None:
        self._qp, self._rows = qp, dict(zip(qp.constraints, rows, strict=True))
        self.z_box = bounds

    def _select(self, equalities: bool) -> Vector:
        limits = zip(self._rows.values(), self._qp.lower, self._qp.upper, strict=True)
        return tuple(dual for dual, low, high in limits if is_fixed(low, high) == equalities)

    @property
    def y(self) -> Vector:
        """The multipliers of the equalities, Ax = b."""
        return self._select(True)

    @property
    def z(self) -> Vector:
        """The multipliers of the inequalities, Gx <= h."""
        return self._select(False)

    @property
    def bounds(self) -> dict[str, mpq]:
        """`z_box` by the variables' names."""
        return dict(zip(self._qp.variables, self.z_box, strict=True))

    def __getitem__(self, name: str) -> mpq:
        return self._rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"Duals({self._rows})"


def weights(qp: QP, found: ev.Infeasible | ev.Crossed) -> tuple[Weight, ...]:
    return tuple(
        Weight((qp.variables if key in ("lb", "ub") else qp.constraints)[i], key, weight)
        for key, terms in certificates.farkas_weights(qp, found).items()
        for i, weight in terms
    )


class _BySymbol(dict[Any, Any]):
    """Keyed by sympy symbols; their names work too."""

    def __missing__(self, name: object) -> Any:
        for symbol, value in self.items():
            if str(symbol) == name:
                return value
        raise KeyError(name)


def by_name(names: Sequence[str], values: Vector | None) -> Json | None:
    return None if values is None else dict(zip(names, texts(values), strict=True))


@dataclass(frozen=True, repr=False, eq=False)
class Result(Displayable):
    """The outcome of one problem. Fields that its status does not give are None."""

    status: str
    problem: LCP | QP
    method: str
    pivots: int
    certificate: Json | None = None
    message: str = ""
    objective: mpq | None = None
    x: Vector | None = None
    duals: Duals | None = None
    z: Vector | None = None
    w: Vector | None = None
    farkas: tuple[Weight, ...] | None = None
    point: Vector | None = None  # where the ray of `unbounded` or `ray` starts
    ray: Vector | None = None
    direction: Vector | None = None  # in which a `nonconvex` objective curves the wrong way
    shift: mpq | None = None  # for `nonconvex` by a hair: a diagonal shift that cures it

    @property
    def decided(self) -> bool:
        """Whether the status is a proved answer to the problem."""
        return self.status in DECIDED

    @cached_property
    def values(self) -> dict[Any, Any] | None:
        """The solution by name; for a problem from sympy, Symbol to Rational."""
        if self.x is None:
            return None
        symbols = origin_of(self.problem).symbols
        if symbols is not None:
            return _BySymbol(zip(symbols, map(sympy_number, self.x), strict=True))
        return dict(zip(self.problem.variables, self.x, strict=True))

    def to_dict(self) -> Json:
        """The whole result but its certificate, ready for JSON."""
        names = self.problem.variables
        data: Json = {"status": self.status, "objective": texts([self.objective])[0]}
        if isinstance(self.problem, LCP):
            data |= {k: None if v is None else texts(v) for k, v in (("z", self.z), ("w", self.w))}
        else:
            data["x"] = by_name(names, self.x)
        data |= {"method": self.method, "pivots": self.pivots}
        optional = {
            "duals": self.duals is not None and by_name([*self.duals], (*self.duals.values(),)),
            "bound_duals": self.duals is not None and by_name(names, self.duals.z_box),
            "farkas": [w._asdict() | {"weight": str(w.weight)} for w in self.farkas or ()],
            "point": by_name(names, self.point),
            "ray": by_name(names, self.ray),
            "direction": by_name(names, self.direction),
            "shift": texts([self.shift])[0],
            "message": self.message,
        }
        return data | {key: value for key, value in optional.items() if value}


@collector_paused()
def conclude(
    problem: LCP | QP,
    found: ev.Evidence,
    convexity: ev.Convexity | None,
    method: str,
    pivots: int,
    pulse: Pulse = no_pulse,
    **extra: Any,
) -> Result:
    if isinstance(found, ev.Optimal) and isinstance(problem, QP):
        z = bound_duals(minimising(problem), found.x, found.y) if found.z is None else found.z
        value = objective_at(problem, found.x)
        claim = certificates.stationary_claim(found, z, value, convexity, pulse)
        extra |= {"objective": value, "x": found.x, "duals": Duals(problem, found.y, z)}
    else:
        claim = certificates.claim(problem, found)
    match found:
        case ev.Solved(z) if isinstance(problem, LCP):
            extra |= {"x": z, "z": z, "w": slacks_at(problem, z)}
        case ev.Infeasible() | ev.Crossed() if isinstance(problem, QP):
            extra["farkas"] = weights(problem, found)
        case ev.Unbounded(point, ray) | ev.Ray(z=point, z_rate=ray):
            extra |= {"point": point, "ray": ray}
        case ev.Nonconvex(direction):
            extra["direction"] = direction
    certificate = certificates.checked(problem, claim, pulse)
    keep_exact_in_sympy()
    return Result(claim["status"], problem, method, pivots, certificate, **extra)
