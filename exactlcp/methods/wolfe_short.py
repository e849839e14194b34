"""Wolfe's short form (1959, section 3), with Beale's virtual perturbation."""

from __future__ import annotations

from exactlcp.base.gmp import mpq
from exactlcp.engine.elimination import Elimination
from exactlcp.engine.infinitesimal import PerturbedTableau, limit
from exactlcp.engine.run import Run
from exactlcp.engine.tableau import Tableau
from exactlcp.errors import InternalError
from exactlcp.methods.simplex import minimise
from exactlcp.methods.standard import Standard
from exactlcp.methods.wolfe_system import System
from exactlcp.model.evidence import Infeasible, Optimal, QPEvidence, Unbounded

INITIATION, RECURSION, WITH_DELTA = "initiation", "short form", "short form with δ"


def short_form(run: Run, system: System) -> Tableau | Infeasible:
    """The tableau at which ΣZ is 0, or at which it stalls."""
    t = system.tableau(run)

    # Initiation: minimise Σw (13), with v kept 0. As in section 4, the free u enter first.
    if infeasible := system.make_feasible(run, t, INITIATION, system.sum_w, system.z, system.free):
        return infeasible
    # Discard w and the unused components of z¹ and z²; those that remain are the Z of (14).
    t.discard([*system.w.values(), *(z for z in system.z if z not in t.row_of)])
    t.hidden -= {system.sum_z}
    _recursion(run, system, t, RECURSION)
    return t


def _recursion(run: Run, system: System, t: Tableau, phase: str) -> None:
    """Minimise ΣZ (15) under the side condition (16), or (35)."""
    eligible = {*system.pairs, *system.z}
    minimise(run, t, phase, system.sum_z, eligible, to_zero=True, pairs=system.pairs)
    run.show(t, phase)


def _to_perturb(run: Run, system: System, t: Tableau) -> list[int]:
    """Nonbasic x and y, just enough that every flat direction of the problem moves one of them.

    There are such, since the columns of the basic ones are independent.
    """
    form, pulse = system.form, run.budget.check
    rows = [
        (*row.terms, *([(system.y[i], mpq(row.slack))] if row.slack else []))
        for i, row in enumerate(form.rows)
    ]
    primal = [*system.x, *system.y.values()]
    both = Elimination(dict(enumerate([*rows, *form.C])), pulse).finish()
    flat = {
        j: [
            (k, a)
            for k, a in both.null_vector(j).items()
            if k in system.pairs and k not in t.row_of
        ]
        for j in both.spare(primal)
    }
    return [pivot[1] for pivot in Elimination(flat, pulse).finish().pivots]


def solve(run: Run, form: Standard) -> QPEvidence:
    system = System(form, form.p)
    t = short_form(run, system)
    if isinstance(t, Infeasible):
        return t
    if t.is_zero(system.sum_z):
        return Optimal(system.point(t), system.duals(map(t.value, system.u)))
    feasible = system.point(t)
    if line := system.falling_line(t, form.p):
        return Unbounded(feasible, line)

    # A stall proves nothing, and by Theorem 3 it needs a singular C. Beale puts C_jj + δ for C_jj,
    # which turns the term -v_j into δx_j - v_j. Doing so for nonbasic variables alone keeps the
    # basis and its solution, and is enough to make the problem strictly convex.
    t = PerturbedTableau(t, {j: system.pairs[j] for j in _to_perturb(run, system, t)})
    run.tie_rule = "lexicographic"  # A cycle in δ would have no certificate.
    _recursion(run, system, t, WITH_DELTA)
    if not t.is_zero(system.sum_z):
        raise InternalError("the short form stalled on a strictly convex problem")

    # As δ falls to 0, x tends to an optimum if there is one. If not, δx tends to a ray of descent.
    x = [t.value(k) for k in system.x]
    optimum = [limit(value) for value in x]
    if None in optimum:
        return Unbounded(feasible, form.direction([limit(value, -1) for value in x]))
    return Optimal(form.point(optimum), system.duals(limit(t.value(u)) for u in system.u))
