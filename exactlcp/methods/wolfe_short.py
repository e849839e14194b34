"""Wolfe's short form (1959, section 3), with Beale's virtual perturbation."""

from __future__ import annotations

from exactlcp.engine.elimination import Elimination
from exactlcp.engine.infinitesimal import limit
from exactlcp.engine.run import Run
from exactlcp.engine.tableau import Tableau
from exactlcp.errors import InternalError
from exactlcp.methods.simplex import minimise
from exactlcp.methods.standard import Standard
from exactlcp.methods.wolfe_system import System
from exactlcp.model.evidence import Infeasible, Optimal, QPEvidence, Unbounded

INITIATION, RECURSION, WITH_DELTA = "initiation", "short form", " with δ"


def short_form(run: Run, system: System, suffix: str = "") -> Tableau | Infeasible:
    """The tableau at which ΣZ is 0, or at which it stalls."""
    t = system.tableau(run)

    # Initiation: minimise Σw (13), with v kept 0. As in section 4, the free u enter first.
    phase = INITIATION + suffix
    if infeasible := system.make_feasible(run, t, phase, system.sum_w, system.z, system.free):
        return infeasible
    # Discard w and the unused components of z¹ and z²; those that remain are the Z of (14).
    t.discard([*system.w.values(), *(z for z in system.z if z not in t.row_of)])
    t.hidden -= {system.sum_z}

    # Recursion: minimise ΣZ (15) under the side condition (16), or (35).
    eligible = {*system.pairs, *system.z}
    minimise(run, t, RECURSION + suffix, system.sum_z, eligible, to_zero=True, pairs=system.pairs)
    run.show(t, RECURSION + suffix)
    return t


def solve(run: Run, form: Standard) -> QPEvidence:
    system = System(form, form.p)
    t = short_form(run, system)
    if isinstance(t, Infeasible):
        return t
    if t.is_zero(system.sum_z):
        return Optimal(system.point(t), system.duals(map(t.value, system.u)))
    feasible = system.point(t)

    # A stall proves nothing, and by Theorem 3 it needs a singular C. Beale puts C_jj + δ for C_jj.
    # We do so only for the columns that depend on others: that is enough to make C definite, and
    # it keeps the degree in δ low.
    dependent = Elimination(dict(enumerate(form.C)), run.budget.check).finish().spare(system.x)
    system = System(form, form.p, perturbed=dependent)
    run.tie_rule = "lexicographic"  # A cycle in δ would have no certificate.
    t = short_form(run, system, WITH_DELTA)
    if isinstance(t, Infeasible) or not t.is_zero(system.sum_z):
        raise InternalError("the short form stalled on a definite problem")

    # As δ falls to 0, x tends to an optimum if there is one. If not, δx tends to a ray of descent.
    x = [t.value(k) for k in system.x]
    optimum = [limit(value) for value in x]
    if None in optimum:
        return Unbounded(feasible, form.direction([limit(value, -1) for value in x]))
    return Optimal(form.point(optimum), system.duals(limit(t.value(u)) for u in system.u))
