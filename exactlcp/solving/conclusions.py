"""Makes results, and only from evidence that the checker accepts."""

from __future__ import annotations

from dataclasses import dataclass, replace

from exactlcp.base.budget import LimitReached
from exactlcp.base.collector import collector_paused
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, no_pulse
from exactlcp.model import certificates
from exactlcp.model import evidence as ev
from exactlcp.model.encoding import Json
from exactlcp.model.farkas import named_weights
from exactlcp.model.lcp import LCP, slacks_at
from exactlcp.model.qp import QP, bound_duals, minimising, objective_at
from exactlcp.solving.results import Duals, Effort, Result


@dataclass(frozen=True)
class Finding:
    """What is known of a program, before the check."""

    evidence: ev.ProgramEvidence
    convexity: ev.Convexity | None = None  # Without it, an Optimal is only a KKT point.
    shift: mpq | None = None
    message: str = ""


def stopped(problem: LCP | QP, effort: Effort, limit: LimitReached) -> Result:
    return Result("limit", problem, *effort, message=limit.sentence)


def _checked(problem: LCP | QP, claim: Json, effort: Effort, pulse: Pulse) -> Result:
    certificate = certificates.checked(problem, claim, pulse)
    return Result(claim["status"], problem, *effort, certificate=certificate)


@collector_paused()
def conclude_lcp(
    lcp: LCP, found: ev.LCPEvidence | ev.Cycle, effort: Effort, pulse: Pulse = no_pulse
) -> Result:
    result = _checked(lcp, certificates.lcp_claim(found), effort, pulse)
    match found:
        case ev.Solved(z):
            return replace(result, x=z, z=z, w=slacks_at(lcp, z))
        case ev.Ray():
            return replace(result, point=found.z, ray=found.z_rate)
    return result


@collector_paused()
def conclude_program(qp: QP, finding: Finding, effort: Effort, pulse: Pulse = no_pulse) -> Result:
    found = finding.evidence
    if isinstance(found, ev.Optimal):
        z = bound_duals(minimising(qp), found.x, found.y) if found.z is None else found.z
        value = objective_at(qp, found.x)
        claim = certificates.stationary_claim(replace(found, z=z), value, finding.convexity, pulse)
        result = _checked(qp, claim, effort, pulse)
        return replace(result, objective=value, x=found.x, duals=Duals(qp, found.y, z))
    result = _checked(qp, certificates.program_claim(qp, found), effort, pulse)
    match found:
        case ev.Infeasible() | ev.Crossed():
            return replace(result, farkas=named_weights(qp, found))
        case ev.Unbounded(point, ray):
            return replace(result, point=point, ray=ray)
        case ev.Nonconvex(direction):
            return replace(
                result, direction=direction, shift=finding.shift, message=finding.message
            )
    return result
