"""A problem as a book would state it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Matrix, dense
from exactlcp.base.rationals import ZERO
from exactlcp.model.evidence import Weight
from exactlcp.model.farkas import inequalities
from exactlcp.model.lcp import LCP
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.qp import QP
from exactlcp.present import document_of
from exactlcp.present.document import (
    Atom,
    Cell,
    Document,
    Formula,
    Lines,
    Name,
    Paragraph,
    Table,
    joined,
    signed_sum,
)

MOST_LINES = 40
LAMBDA = Name("λ")
Term = tuple[mpq, Atom | Formula | None]


def linear_terms(row: Iterable[tuple[int, mpq]], names: Sequence[str]) -> list[Term]:
    return [(value, Name(names[j])) for j, value in row]


def linear(row: Iterable[tuple[int, mpq]], names: Sequence[str], constant: mpq = ZERO) -> Formula:
    return signed_sum([*linear_terms(row, names), (constant, None)])


def in_lambda(coefficients: Iterable[mpq]) -> Formula:
    return signed_sum(zip(coefficients, (None, LAMBDA, Formula(LAMBDA, "²")), strict=False))


def quadratic_terms(P: Matrix, names: Sequence[str]) -> list[Term]:
    """The terms of x'Px/2."""
    return [
        (value / 2, Formula(Name(names[i]), "²"))
        if i == j
        else (value, Formula(Name(names[i]), " ", Name(names[j])))
        for i, row in enumerate(P)
        for j, value in row
        if j >= i
    ]


def objective_terms(qp: QP) -> list[Term]:
    """The terms of x'Px/2 + q'x."""
    return quadratic_terms(qp.P, qp.variables) + linear_terms(enumerate(qp.q), qp.variables)


def between(low: mpq | None, middle: Formula, high: mpq | None) -> Formula:
    if low is not None and high is not None:
        return (
            Formula(middle, " = ", low) if low == high else Formula(low, " ≤ ", middle, " ≤ ", high)
        )
    if low is None and high is None:
        return Formula(middle, " free")
    return Formula(middle, " ≤ ", high) if low is None else Formula(middle, " ≥ ", low)


def constraint(qp: QP, i: int) -> Formula:
    return between(qp.lower[i], linear(qp.rows[i], qp.variables), qp.upper[i])


def shortened(lines: Sequence[Cell], total: int | None = None) -> list[Cell]:
    left = (len(lines) if total is None else total) - MOST_LINES
    return [*lines[:MOST_LINES], *[f"… and {left:,} more"] * (left > 0)]


def _bounds(qp: QP) -> list[Cell]:
    groups: dict[tuple[mpq | None, mpq | None], list[Name]] = {}
    for name, low, high in zip(qp.variables, qp.lb, qp.ub, strict=True):
        groups.setdefault((low, high), []).append(Name(name))
    return [
        between(
            low, Formula(*joined([*names[:MOST_LINES], *["…"] * (len(names) > MOST_LINES)])), high
        )
        for (low, high), names in groups.items()
    ]


def program(qp: QP, family: ParametricQP | None = None) -> Document:
    terms = objective_terms(qp)
    if family is not None:
        moving = linear(enumerate(family.direction), qp.variables, family.offset[0])
        present = any(family.direction) or bool(family.offset[0])
        terms += [(mpq(int(present)), Formula(LAMBDA, " ", "(", moving, ")"))]
        terms += [(family.offset[1], Formula(LAMBDA, "²"))]
    rows: list[Cell] = [
        [Name(name), ": ", constraint(qp, i)] for i, name in enumerate(qp.constraints[:MOST_LINES])
    ]
    lines = shortened(rows, len(qp.rows)) + shortened(_bounds(qp))
    sense = "maximize" if qp.maximize else "minimize"
    scope = [] if family is None else [", for every ", Formula(LAMBDA, " ≥ 0"), ","]
    document: Document = [
        Paragraph(sense, scope),
        Lines([signed_sum([*terms, (qp.constant, None)])]),
    ]
    return [*document, Paragraph("subject to"), Lines(lines)] if lines else document


@document_of.register(LCP)
def complementarity(lcp: LCP) -> Document:
    n = len(lcp.q)
    opening = Paragraph(
        "Find ", Formula("z ≥ 0"), " with ", Formula("w = M", "z + q ≥ 0"), " and ",
        Formula("wᵀz = 0"), ", where M and q are:" if n <= MOST_LINES else f", of order {n:,}.",
    )  # fmt: skip
    if n > MOST_LINES:
        return [opening]
    rows = [[Name(f"w{i + 1}"), *dense(row, n), lcp.q[i]] for i, row in enumerate(lcp.M)]
    return [opening, Table(["", *map(Name, lcp.variables), Name("q")], rows)]


@document_of.register(QP)
def _state_program(qp: QP) -> Document:
    return program(qp)


@document_of.register(ParametricQP)
def _state_parametric(problem: ParametricQP) -> Document:
    return program(problem.qp, problem)


def contradiction(qp: QP, weights: Sequence[Weight], most: int = MOST_LINES) -> Document:
    """Each inequality, turned to read <=, with its weight; and their sum."""
    lines: list[Cell] = []
    total = ZERO
    for (name, side, weight), part in zip(weights, inequalities(qp, weights), strict=True):
        total += weight * part.limit
        if len(lines) < most:
            body = Formula(weight, " × (", linear(part.terms, qp.variables), " ≤ ", part.limit, ")")
            source = ", from a bound of " if side in ("lb", "ub") else ", from "
            lines.append([body, source, Name(name)])
    if len(weights) > most:
        lines.append(f"… and {len(weights) - most:,} more")
    return [
        Paragraph("Add these multiples of the constraints:"),
        Lines(lines),
        Paragraph(
            "Every variable cancels, which leaves ", Formula("0 ≤ ", total), ". That is false."
        ),
    ]
