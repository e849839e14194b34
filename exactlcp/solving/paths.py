"""The solution of a parametric QP for every λ >= 0."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Vector, along
from exactlcp.base.sympy_numbers import keep_exact_in_sympy, sympy_number
from exactlcp.errors import InputError
from exactlcp.model import certificates
from exactlcp.model import evidence as ev
from exactlcp.model.encoding import Json, texts
from exactlcp.model.kinds import origin_of
from exactlcp.model.parametric import ParametricQP, parameter_value
from exactlcp.solving.results import DECIDED, Result, by_name, conclude


@dataclass(frozen=True)
class Piece:
    """The path from `start` to `end`, which is None for infinity.

    If `status` is "optimal", x(λ) = x + λ rate and F(λ) = objective · (1, λ, λ²), ends included.
    If it is "unbounded", the objective has no bound from the point x in the direction `ray`.
    """

    status: str
    start: mpq
    end: mpq | None
    x: Vector
    rate: Vector | None = None
    objective: Vector | None = None
    ray: Vector | None = None


@dataclass(frozen=True, repr=False, eq=False)
class Path(Displayable):
    """`status` is "optimal" if some λ has an optimum, and otherwise says why none has."""

    status: str
    problem: ParametricQP
    method: str
    pivots: int
    certificate: Json | None
    pieces: tuple[Piece, ...]
    message: str
    _evidence: ev.Stretches | ev.Evidence | None
    _convexity: ev.Convexity | None

    @property
    def decided(self) -> bool:
        return self.status in DECIDED

    @property
    def breakpoints(self) -> Vector:
        """The values of λ at which one piece meets the next."""
        return tuple(sorted({piece.start for piece in self.pieces[1:]}))

    def at(self, lam: Any) -> Result:
        """The result for one λ, with a certificate of its own."""
        t = parameter_value(lam)
        qp, found = self.problem.at(t), self._evidence
        if found is None:
            return Result(self.status, qp, self.method, self.pivots, message=self.message)
        if isinstance(found, list):
            near = [s for s in found if s.start <= t and (s.end is None or t <= s.end)]
            s = min(near, key=lambda stretch: isinstance(stretch, ev.Gap))
            if isinstance(s, ev.Gap):
                found = ev.Unbounded(s.x, s.ray)
            else:
                found = ev.Optimal(along(s.x, t, s.x_rate), along(s.y, t, s.y_rate))
        return conclude(qp, found, self._convexity, self.method, self.pivots, message=self.message)

    def piecewise(self) -> tuple[tuple[Any, ...], Any]:
        """(x, F): a sympy.Piecewise for each variable, and one for the optimal value.

        Where the problem is unbounded, x is nan and F is infinite.
        """
        import sympy

        if not self.pieces:
            raise InputError(f"this path has no pieces: its status is {self.status!r}")
        lam = origin_of(self.problem).parameter
        lam = sympy.Symbol(self.problem.parameter) if lam is None else lam
        table = []
        for piece in self.pieces:
            if piece.rate is None or piece.objective is None:
                values = [sympy.nan] * len(piece.x)
                values.append(sympy.oo if self.problem.qp.maximize else -sympy.oo)
            else:
                polynomials = [*zip(piece.x, piece.rate, strict=True), piece.objective]
                values = [
                    sum(sympy_number(c) * lam**k for k, c in enumerate(p)) for p in polynomials
                ]
            relation = sympy.Lt if piece.rate is None else sympy.Le
            where = True if piece.end is None else relation(lam, sympy_number(piece.end))
            table.append([(value, where) for value in values])
        *x, value = (sympy.Piecewise(*cases) for cases in zip(*table, strict=True))
        return tuple(x), value

    def to_dict(self) -> Json:
        """The whole path but its certificate, ready for JSON."""
        pieces = []
        for piece in self.pieces:
            start, end = texts((piece.start, piece.end))
            data: Json = {"status": piece.status, "start": start, "end": end}
            for key in ("x", "rate", "ray"):
                if getattr(piece, key) is not None:
                    data[key] = by_name(self.problem.variables, getattr(piece, key))
            pieces.append(data | ({"objective": texts(piece.objective)} if piece.objective else {}))
        return {
            "status": self.status,
            "breakpoints": texts(self.breakpoints),
            "pieces": pieces,
            "method": self.method,
            "pivots": self.pivots,
        } | ({"message": self.message} if self.message else {})


def _pieces(problem: ParametricQP, stretches: ev.Stretches) -> tuple[Piece, ...]:
    """Segments that differ only in their multipliers make one piece."""
    pieces: list[Piece] = []
    for s in stretches:
        if isinstance(s, ev.Gap):
            pieces.append(Piece("unbounded", s.start, s.end, s.x, ray=s.ray))
        elif pieces and (pieces[-1].x, pieces[-1].rate) == (s.x, s.x_rate):
            pieces[-1] = replace(pieces[-1], end=s.end)
        else:
            objective = certificates.segment_objective(problem, s)
            pieces.append(Piece("optimal", s.start, s.end, s.x, s.x_rate, objective))
    return tuple(pieces)


def conclude_path(
    problem: ParametricQP,
    found: ev.Stretches | ev.Evidence,
    convexity: ev.Convexity | None,
    pivots: int,
    pulse: Pulse,
    message: str = "",
) -> Path:
    pieces: tuple[Piece, ...] = ()
    if isinstance(found, list):
        claim = certificates.path_claim(problem, found, convexity or ev.Convexity(), pulse)
        pieces = _pieces(problem, found)
        status = "optimal" if any(p.status == "optimal" for p in pieces) else "unbounded"
    else:
        claim = certificates.claim(problem.qp, found)
        status = claim["status"]
    certificate = certificates.checked(problem, claim, pulse)
    keep_exact_in_sympy()
    return Path(
        status, problem, "wolfe-long", pivots, certificate, pieces, message, found, convexity
    )
