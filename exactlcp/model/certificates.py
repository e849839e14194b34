"""Writes evidence in the certificate format, and puts it before the checker."""

from __future__ import annotations

from exactlcp import checker
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Pulse, Row, Vector, combine, dot, negated, no_pulse, times
from exactlcp.base.rationals import ONE
from exactlcp.errors import InternalError, InvalidCertificate
from exactlcp.model import evidence as ev
from exactlcp.model.encoding import Json, long_texts, terms_of, texts
from exactlcp.model.kinds import encoded
from exactlcp.model.lcp import LCP
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.problems import Problem
from exactlcp.model.qp import QP, bound_duals, changed, minimising, objective_at


def checked(problem: Problem, claim: Json, pulse: Pulse = no_pulse) -> Json:
    """The whole certificate. Every result passes through here."""
    header = {"format": checker.FORMAT, "version": checker.VERSION}
    certificate = header | {"problem": encoded(problem, pulse)} | claim
    try:
        checker.verify(certificate, pulse)
    except InvalidCertificate as error:
        raise InternalError(
            f"the checker refused our own {claim['status']!r} result ({error}). This is a bug in "
            "exactlcp, and no answer is given. Please report it with the problem."
        ) from error
    return certificate


def _convexity(proof: ev.Convexity) -> Json:
    return {
        "Y": [{"row": i, "terms": terms_of(row)} for i, row in sorted(proof.Y.items())],
        "kernel": [{"pivot": j, "terms": terms_of(row)} for j, row in proof.kernel],
        "squares": [{"weight": str(d), "terms": terms_of(row)} for d, row in proof.squares],
    }


def stationary_claim(
    point: ev.Optimal, z: Vector, value: mpq, proof: ev.Convexity | None, pulse: Pulse
) -> Json:
    claim = {"objective": str(value), "x": long_texts(point.x, pulse)}
    duals = {"row_duals": long_texts(point.y, pulse), "bound_duals": long_texts(z, pulse)}
    if proof is None:
        return {"status": "kkt_point", **claim, **duals}
    return {"status": "optimal", **claim, **duals, "convexity": _convexity(proof)}


def farkas_weights(qp: QP, found: ev.Infeasible | ev.Crossed) -> dict[str, Row]:
    """The nonnegative weight of each inequality, under the name of the limit that it uses."""
    if isinstance(found, ev.Crossed):
        i, m = found.index, len(qp.rows)
        rows, bounds = (((i, ONE),), ()) if i < m else ((), ((i - m, ONE),))
        return {"lower": rows, "upper": rows, "lb": bounds, "ub": bounds}
    y, z = found.y, negated(combine(qp.rows, found.y, len(qp.q)))
    sides = (("lower", y, -1), ("upper", y, 1), ("lb", z, -1), ("ub", z, 1))
    return {
        key: tuple((i, abs(a)) for i, a in enumerate(values) if a and sign * a > 0)
        for key, values, sign in sides
    }


def _node(node: ev.Branch | ev.Empty | ev.Solved) -> Json:
    if isinstance(node, ev.Branch):
        return {"pair": node.pair, "first": node.first}
    return {"farkas": texts(node.farkas)} if isinstance(node, ev.Empty) else {"z": texts(node.z)}


def claim(problem: LCP | QP, found: ev.Evidence) -> Json:
    """The status and the evidence, for all but a stationary point."""
    match found:
        case ev.Infeasible() | ev.Crossed() if isinstance(problem, QP):
            weights = farkas_weights(problem, found)
            return {"status": "infeasible", "farkas": {k: terms_of(v) for k, v in weights.items()}}
        case ev.Unbounded(x, ray):
            return {"status": "unbounded", "x": texts(x), "ray": texts(ray)}
        case ev.Nonconvex(direction):
            return {"status": "nonconvex", "direction": texts(direction)}
        case ev.Solved(z):
            return {"status": "solved", "z": texts(z)}
        case ev.Tree(nodes):
            some = any(isinstance(node, ev.Solved) for node in nodes)
            return {
                "status": "solution_set" if some else "no_solution",
                "tree": [*map(_node, nodes)],
            }
        case ev.Ray(covering=covering, z=z, z0=z0, z_rate=z_rate, z0_rate=z0_rate):
            start = {"covering": texts(covering), "z": texts(z), "z0": str(z0)}
            return {"status": "ray", **start, "z_rate": texts(z_rate), "z0_rate": str(z0_rate)}
        case ev.Cycle(
            variables=variables, basis=basis, free=free, rows=rows, rhs=rhs, pivots=pivots
        ):
            cycle = {"variables": list(variables), "basis": list(basis), "free": list(free)}
            tableau = {"rows": [*map(terms_of, rows)], "rhs": texts(rhs)}
            return {"status": "cycled", "cycle": cycle | tableau | {"pivots": [*map(list, pivots)]}}
    raise InternalError(f"{type(found).__name__} is no evidence for {problem!r}")


def segment_objective(problem: ParametricQP, segment: ev.Segment) -> Vector:
    """(c0, c1, c2) with F(λ) = c0 + c1 λ + c2 λ²."""
    qp, d, x, rate = problem.qp, problem.direction, segment.x, segment.x_rate
    bent = times(qp.P, rate)
    return (
        objective_at(qp, x),
        dot(bent, x) + dot(qp.q, rate) + dot(d, x) + problem.offset[0],
        dot(bent, rate) / 2 + dot(d, rate) + problem.offset[1],
    )


def path_claim(
    problem: ParametricQP, stretches: ev.Stretches, proof: ev.Convexity, pulse: Pulse
) -> Json:
    base, moving = minimising(problem.qp), minimising(changed(problem.qp, q=problem.direction))
    pieces = []
    for s in stretches:
        pulse()
        start, end = texts((s.start, s.end))
        piece: Json = {"start": start, "end": end, "x": texts(s.x)}
        if isinstance(s, ev.Gap):
            pieces.append({"status": "unbounded", **piece, "ray": texts(s.ray)})
            continue
        piece |= {
            "x_rate": texts(s.x_rate),
            "row_duals": texts(s.y),
            "row_duals_rate": texts(s.y_rate),
            "bound_duals": texts(bound_duals(base, s.x, s.y)),
            "bound_duals_rate": texts(bound_duals(moving, s.x_rate, s.y_rate)),
            "objective": texts(segment_objective(problem, s)),
        }
        pieces.append({"status": "optimal", **piece})
    return {"status": "path", "pieces": pieces, "convexity": _convexity(proof)}
