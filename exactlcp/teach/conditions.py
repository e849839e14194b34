"""The system that a method pivots on, stated before its first tableau."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from exactlcp import guided
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, negated
from exactlcp.base.names import numbered
from exactlcp.base.rationals import ZERO
from exactlcp.engine.infinitesimal import limit
from exactlcp.engine.tableau import RHS, Tableau
from exactlcp.methods import convexity
from exactlcp.methods.kkt import Conditions
from exactlcp.methods.simplex import Primal
from exactlcp.methods.standard import Standard, crossed
from exactlcp.methods.wolfe_system import System
from exactlcp.model.evidence import Convexity
from exactlcp.model.lcp import LCP
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP, minimising, objective_at
from exactlcp.present import statement
from exactlcp.present.document import (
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
    point: Callable[[Tableau], Vector | None] | None = None  # the stated x at a tableau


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
    system = Primal(form, "s").use_own_variables()
    equations = system.constraint_equations()
    names, w, sign = system.names, set(system.w.values()), -1 if form.qp._negated else 1
    cost = [(k, sign * a) for k, a in enumerate(form.p)]
    f = statement.linear(cost, names, sign * objective_at(form.qp, form.origin))
    restricted = [j for j in (*system.x, *system.y.values()) if j not in form.free]
    lines = statement.shortened([_equation(terms, names, w) for _, terms in equations])
    wrong = "negative" if sign < 0 else "positive"
    plan = [
        f"A feasible basis is optimal when the objective's row has no {wrong} entry",
        ", and 0 under each free variable" * bool(form.free),
        ". Phase 1 finds a feasible basis: it adds an artificial w to each row that lacks a basic "
        "slack, and minimizes their sum, Σw" * bool(w),
    ]
    return [
        Paragraph("With slack variables, we ", "maximize" if sign < 0 else "minimize"),
        Lines([Formula(Name(names[names.new("f")]), " = ", f)]),
        Paragraph("subject to"),
        Lines([*lines, *_signs(names, sorted(form.free), restricted)]),
        Paragraph(f"{''.join(plan)}. {_ROWS}"),
    ]


def _wolfe(form: Standard, method: str, direction: Vector | None) -> Document:
    system = System(form, form.p, None if direction is None else {"λ": form.gradient(direction)})
    names, artificial = system.names, {*system.w.values(), *system.z}
    lines = statement.shortened(
        [_equation(row, names, artificial) for _, row in system.equations[:-2]]
    )
    pairs = [(names[a], names[b]) for a, b in system.pairs.items() if a < b]
    lines += [*_signs(names, system.free, sorted(system.pairs)), *[_products(pairs)] * bool(pairs)]
    plan = [
        "For a first basis, the row of each derivative gets an artificial variable z¹ or z², "
        "added or subtracted to suit its right-hand side.",
        "A constraint that lacks a basic slack gets an artificial w, and the initiation minimizes "
        "their sum, Σw, to 0." * bool(system.w),
        "The long form starts without the objective's linear term." * (method == "wolfe-long"),
        "The sum ΣZ of the z is minimized to 0, with no variable admitted while its complement is "
        "basic.",
    ]
    if method == "wolfe-long" and any(form.p):
        carrier = "μ" if direction is None else "ν"
        plan.append(
            f"Then {carrier} times that term comes in; a row for 1-{carrier} stops it at 1."
        )
    plan += ["From there, the parameter μ is the change in λ."] * (direction is not None)
    return [
        Paragraph(
            "By the Kuhn-Tucker conditions, a point is optimal if it meets the constraints, and "
            "multipliers u for the constraints and v for the signs make each derivative of the "
            "Lagrangian 0:"
        ),
        Lines(lines),
        Paragraph(" ".join(filter(None, [*plan, _ROWS]))),
    ]


def _point(form: Standard, t: Tableau) -> Vector | None:
    """With δ in the tableau, the limit of the point, if it has one."""
    x = [limit(t.value(k)) for k in range(len(form.columns))]
    return None if None in x else form.point(x)


def _changes(stated: QP, analysis: convexity.Convex, form: Standard, method: str) -> Document:
    document: Document = []
    if stated.maximize and method != "simplex":
        document.append(Paragraph("We minimize the negative of the objective."))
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
    document = _changes(stated, analysis, form, method)
    if method in ("lemke", "search"):
        conditions = Conditions(form)
        size = len(conditions.copies)
        opening = (
            "These are the Kuhn-Tucker conditions. Each constraint is turned to read ≥, and has a "
            "multiplier y and a slack u. Each v is a derivative of the Lagrangian."
            + " An equality counts as two constraints." * any(not row.slack for row in form.rows)
            + " A free variable is the difference of two." * bool(form.free)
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
    return Setting(document, partial(_point, form))
