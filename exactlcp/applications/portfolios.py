"""Markowitz's efficient frontier, as the path of min x'Cx/2 - λ mean'x."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from exactlcp.base import arrays
from exactlcp.base.decimals import decimal, short
from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, along, dot, negated, sparse, times
from exactlcp.base.messages import quoted
from exactlcp.base.names import unused
from exactlcp.base.rationals import ONE, ZERO, NumberReader
from exactlcp.errors import InputError
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.qp import QP, changed
from exactlcp.present import document_of
from exactlcp.present.document import Document, Name, Paragraph, Table
from exactlcp.solving.paths import Path
from exactlcp.solving.solver import solve_path


@dataclass(frozen=True)
class Portfolio:
    """`frontier.path.at(lam)` is the checked result that proves it efficient."""

    weights: Vector
    mean: mpq
    variance: mpq
    lam: mpq


@dataclass(frozen=True, repr=False, eq=False)
class Frontier(Displayable):
    """Between neighbouring corners, the efficient portfolios are their mixtures."""

    path: Path
    corners: tuple[Portfolio, ...]  # by rising mean; none unless the status is "optimal"

    @property
    def status(self) -> str:
        """As for a Result; "unbounded" if the mean can grow at no risk."""
        risk_free = any(piece.status == "unbounded" for piece in self.path.pieces)
        return "unbounded" if risk_free else self.path.status

    def portfolio(self, target: Any) -> Portfolio:
        """The efficient portfolio of least variance whose mean is at least the target."""
        wanted = NumberReader().at(target, "target")
        if not self.corners:
            raise InputError(f"there is no efficient portfolio: the status is {self.status!r}")
        if wanted <= self.corners[0].mean:
            return self.corners[0]
        mean = negated(self.path.problem.direction)
        for piece in self.path.pieces:
            if piece.rate is not None and (growth := dot(mean, piece.rate)):
                lam = (wanted - dot(mean, piece.x)) / growth
                if piece.end is None or lam <= piece.end:
                    return _portfolio(self.path, along(piece.x, lam, piece.rate), lam)
        raise InputError(
            f"no portfolio reaches the mean {short(wanted)}: the most is "
            f"{short(self.corners[-1].mean)}"
        )


@document_of.register(Frontier)
def _word_frontier(frontier: Frontier) -> Document:
    if not frontier.corners:
        if frontier.status == "unbounded":
            return [Paragraph("unbounded: the mean can grow for ever at no extra risk")]
        return document_of(frontier.path)
    rows: list[list[Any]] = [
        [Name(name), *(corner.weights[j] for corner in frontier.corners)]
        for j, name in enumerate(frontier.path.problem.variables)
    ]
    for label in ("mean", "variance"):
        values = [getattr(corner, label) for corner in frontier.corners]
        rows += [[label, *values], ["≈", *(decimal(value, 5) for value in values)]]
    header = ["corner", *map(str, range(1, len(frontier.corners) + 1))]
    return [Paragraph("The corner portfolios (certificate checked):"), Table(header, rows)]


def _portfolio(path: Path, x: Vector, lam: mpq) -> Portfolio:
    return Portfolio(x, -dot(path.problem.direction, x), dot(times(path.problem.qp.P, x), x), lam)


def _assets(mean: Any, cov: Any, lb: Any, ub: Any) -> list[str] | None:
    """The names that pandas objects give the assets. Entries go by position, so all must agree."""
    axes = {
        "mean": arrays.labels(mean),
        "the rows of cov": arrays.labels(cov),
        "the columns of cov": arrays.labels(cov, "columns"),
        "lb": arrays.labels(lb),
        "ub": arrays.labels(ub),
    }
    named = [(place, names) for place, names in axes.items() if names]
    for (first, these), (second, those) in pairwise(named):
        for k, (this, that) in enumerate(zip(these, those, strict=False), 1):
            if this != that:
                raise InputError(
                    f"asset {k} is {quoted(this)} in {first}, but {quoted(that)} in {second}; "
                    "put them in the same order, as reindex does"
                )
    return named[0][1] if named else None


def efficient_frontier(
    mean: Any,
    cov: Any,
    G: Any = None,
    h: Any = None,
    A: Any = None,
    b: Any = None,
    lb: Any = 0,
    ub: Any = None,
    *,
    variables: Any = None,
    floats: str = "decimal",
    **options: Any,
) -> Frontier:
    """The efficient portfolios, whose weights add up to 1. lb=None allows short sales.

    The options are those of `solve_path`.
    """
    read, assets = NumberReader(floats), _assets(mean, cov, lb, ub)
    variables = assets if variables is None else variables
    mean = arrays.vector(mean, "mean", read)
    n = len(mean)
    P = arrays.matrix(cov, "cov", read, n, "one for each entry of mean", n)
    entries = {"shape": (n, n), "entries": [(i, j, a) for i, row in enumerate(P) for j, a in row]}
    qp = QP(entries, (ZERO,) * n, G, h, A, b, lb, ub, variables=variables, floats=floats)
    qp = changed(
        qp,
        rows=(*qp.rows, sparse((ONE,) * n)),
        lower=(*qp.lower, ONE),
        upper=(*qp.upper, ONE),
        constraints=(*qp.constraints, unused("budget", set(qp.constraints))),
    )
    path = solve_path(ParametricQP(qp, negated(mean)), **options)
    corners: list[Portfolio] = []
    if all(piece.rate is not None for piece in path.pieces):
        for piece in path.pieces:
            # At λ = 0 this is the limit from above: of the least risky, the one with most return.
            corner = _portfolio(path, along(piece.x, piece.start, piece.rate or ()), piece.start)
            if not corners or corner.mean > corners[-1].mean:
                corners.append(corner)
    return Frontier(path, tuple(corners))
