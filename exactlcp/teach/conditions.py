"""The system that a method pivots on, stated before its first tableau."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from exactlcp import guided
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.methods import convexity
from exactlcp.methods.kkt import Conditions
from exactlcp.methods.simplex import Primal
from exactlcp.methods.standard import Standard, crossed
from exactlcp.methods.wolfe_system import System
from exactlcp.model import statement
from exactlcp.model.evidence import Convexity
from exactlcp.model.linear import Vector, negated
from exactlcp.model.problems import LCP, QP, Problem, minimising, numbered, objective_at
from exactlcp.rationals import ZERO
from exactlcp.views.document import (
    Cell,
    Document,
    Formula,
    Lines,
    Name,
    Paragraph,
    joined,
    signed_sum,
)

_ROWS = "Each row of a tableau is an equation: its entries times the variables add up to its value."


@dataclass(frozen=True)
class Setting:
    document: Document
    point: Callable[[Tableau], Vector] | None = None  # the stated x at a tableau


def _products(pairs: Sequence[tuple[str, str]]) -> Formula:
    return Formula(
        *joined((Formula(Name(a), " ", Name(b)) for a, b in pairs[:40]), " = "),
        " = …" * (len(pairs) > 40),
        " = 0",
    )


def _lemke(lcp: LCP, names: Sequence[str]) -> Document:
    n = len(lcp.q)
    w, z = names[:n], names[n : 2 * n]
    equations = [
        Formula(Name(w[i]), " = ", statement.linear(lcp.M[i], z, lcp.q[i])) for i in range(n)
    ]
    return [
        Paragraph("We need nonnegative values with"),
        Lines([*statement.shortened(equations), *[_products([*zip(w, z, strict=True)])] * bool(n)]),
        Paragraph(
            "Lemke's algorithm adds a multiple of an artificial ", Name(names[-1]),
            " to each right-hand side, and pivots until it leaves the basis. " + _ROWS,
        ),
    ]  # fmt: skip


def _equation(terms: Mapping[int, mpq], names: Sequence[str], left_out: set[int]) -> Formula:
    kept = sorted((j, a) for j, a in terms.items() if j != RHS and j not in left_out)
    return Formula(statement.linear(kept, names), " = ", terms.get(RHS, ZERO))


def _signs(names: Sequence[str], free: Sequence[int], restricted: Sequence[int]) -> list[Cell]:
    groups = ((restricted, " ≥ 0"), (free, " free"))
    return [
        Formula(*joined(Name(names[j]) for j in group[:60]), said)
        for group, said in groups
        if group
    ]


def _simplex(form: Standard) -> Document:
    system = Primal(form, "s")
    equations = system.constraint_equations()
    names, w = system.names, set(system.w.values())
    cost = statement.linear(enumerate(form.p), names, objective_at(form.qp, form.origin))
    restricted = [j for j in (*system.x, *system.y.values()) if j not in form.free]
    lines = statement.shortened([_equation(terms, names, w) for _, terms in equations])
    phase_1 = (
        " Phase 1 first adds an artificial w to each row that lacks a basic slack, and "
        "minimises their sum, Σw."
    )
    return [
        Paragraph("With slack variables, we minimise"),
        Lines([Formula(Name(names[names.new("f")]), " = ", cost)]),
        Paragraph("subject to"),
        Lines([*lines, *_signs(names, sorted(form.free), restricted)]),
        Paragraph(
            "A feasible basis is optimal when no variable can lower that form: its row has no "
            f"positive entry, and 0 under each free variable.{phase_1 * bool(w)} {_ROWS}"
        ),
    ]


def _wolfe(form: Standard, method: str, direction: Vector | None) -> Document:
    system = System(form, form.p, None if direction is None else {"λ": form.gradient(direction)})
    names, artificial = system.names, {*system.w.values(), *system.z}
    lines = statement.shortened(
        [_equation(terms, names, artificial) for _, terms in system.equations[:-2]]
    )
    pairs = [(names[a], names[b]) for a, b in system.pairs.items() if a < b]
    plan = {
        "wolfe-short": (
            "Then ΣZ, the sum of the z that remain, is minimised to 0, with no variable "
            "admitted while its complement is basic."
        ),
        "wolfe-long": (
            "The long form first drops the linear term and minimises ΣZ, the sum of the z "
            "that remain, to 0. Then a parameter brings the linear term in"
        )
        + (", as μ rises from 0 to 1." if direction is None else ": μ is the rise in λ."),
    }[method]
    return [
        Paragraph("By Wolfe's Theorem 2, a point is optimal if it has multipliers u and v with"),
        Lines(
            [
                *lines,
                *_signs(names, system.free, sorted(system.pairs)),
                *[_products(pairs)] * bool(pairs),
            ]
        ),
        Paragraph(
            "Artificial variables w, z¹ and z² give a first basis. The initiation "
            "minimises Σw to 0. "
            f"{plan} {_ROWS}"
        ),
    ]


def _changes(stated: QP, analysis: convexity.Convex, form: Standard) -> Document:
    document: Document = []
    if stated.maximize:
        document.append(Paragraph("We minimise the negative of the objective."))
    if analysis.proof.Y:
        terms = [
            *statement.quadratic_terms(form.qp.P, stated.variables),
            *statement.linear_terms(enumerate(form.qp.q), stated.variables),
        ]
        document.append(
            Paragraph("Where the equalities hold, that differs only by a constant from the convex")
        )
        document.append(Lines([signed_sum(terms)]))
    moved = {j: (name, sign) for (j, sign), name in zip(form.columns, form.names, strict=True)}
    lines: list[Cell] = []
    for j, (name, origin) in enumerate(zip(stated.variables, form.origin, strict=True)):
        new, sign = moved.get(j, ("", 0))
        if new != name:
            lines.append(
                Formula(Name(name), " = ", signed_sum([(origin, None), (mpq(sign), Name(new))]))
            )
    if lines:
        document += [
            Paragraph("To measure each variable from its bound, we substitute"),
            Lines(statement.shortened(lines)),
        ]
    return document


def setting(problem: Problem, method: str) -> Setting:
    if isinstance(problem, LCP):
        n = len(problem.q)
        return Setting(_lemke(problem, (*numbered("w", n), *numbered("z", n), "z0")))
    stated = problem if isinstance(problem, QP) else problem.qp
    analysis = convexity.analyse(minimising(stated), guided.factor, lambda: None)
    if crossed(stated):
        return Setting([])
    if not isinstance(analysis, convexity.Convex):
        analysis = convexity.Convex(minimising(stated), Convexity(), True)
    form = Standard(analysis.qp)
    document = _changes(stated, analysis, form)
    if method in ("lemke", "search"):
        conditions = Conditions(form)
        size = len(conditions.copies)
        opening = (
            "Each constraint is turned to read ≥, and has a multiplier y and a slack u; "
            "an equality "
            "counts as two, and a free variable as a difference. v is the gradient of "
            "the Lagrangian."
        )
        return Setting(
            [*document, Paragraph(opening), *_lemke(conditions.lcp, conditions.names())],
            lambda t: form.point(
                conditions.parts(tuple(t.value(size + k) for k in range(size)))[0]
            ),
        )
    if method == "simplex":
        document += _simplex(form)
    elif isinstance(problem, QP):
        document += _wolfe(form, method, None)
    else:
        document += _wolfe(
            form, method, negated(problem.direction) if stated.maximize else problem.direction
        )
    return Setting(document, lambda t: form.point([t.value(k) for k in range(len(form.columns))]))
