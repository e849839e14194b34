"""A certificate as an argument that a person can check by hand, in the user's own variables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from exactlcp.base.display import Displayable
from exactlcp.base.gmp import mpq
from exactlcp.base.linear import Vector, combine, dot, times
from exactlcp.base.messages import quoted
from exactlcp.base.names import unused
from exactlcp.base.rationals import ZERO
from exactlcp.errors import InputError
from exactlcp.model.encoding import Json
from exactlcp.model.kinds import size_of
from exactlcp.model.lcp import LCP, slacks_at
from exactlcp.model.parametric import ParametricQP
from exactlcp.model.qp import QP, objective_at
from exactlcp.present import document_of, statement
from exactlcp.present.document import (
    Cell,
    Document,
    Formula,
    Heading,
    Lines,
    Name,
    Paragraph,
    joined,
    signed_sum,
)
from exactlcp.present.statement import LAMBDA, in_lambda
from exactlcp.solving.paths import Path
from exactlcp.solving.results import Result
from exactlcp.teach.identities import MOST_TERMS, Identity, numbers

_LARGEST = 300  # variables and constraints, beyond which nobody checks by hand


def _point(names: Sequence[str], values: Sequence[mpq | Formula]) -> Formula:
    return Formula("(", *joined(map(Name, names)), ") = (", *joined(values), ")")


def _letter(wanted: str, qp: QP) -> Name:
    return Name(unused(wanted, set(qp.variables), "′"))


def _identity(qp: QP, identity: Identity, value: Formula) -> Document:
    f = _letter("f", qp)
    optimum = Formula("(", value, ")") if len(value) > 1 else value
    left = Formula(value, " - ", f) if qp.maximize else Formula(f, " - ", optimum)
    return [
        Paragraph("Expand both sides to see that the objective ", f, " always satisfies"),
        Lines([Formula(left, " = ", identity.right_side())]),
        Paragraph(
            f"At a feasible point {identity.reasons()}. So ",
            Formula(f, " ≤ " if qp.maximize else " ≥ ", value),
            " there, and the point above attains that.",
        ),
    ]  # fmt: skip


def _optimal(qp: QP, certificate: Json) -> Document:
    value = signed_sum([(mpq(certificate["objective"]), None)])
    return [
        Paragraph(
            "The point ", _point(qp.variables, numbers(certificate["x"])), " meets the constraints."
        ),
        *_identity(qp, Identity(qp, certificate["convexity"], certificate), value),
    ]


def _unbounded(qp: QP, claim: Json, family: ParametricQP | None = None) -> Document:
    x, ray, t = numbers(claim["x"]), numbers(claim["ray"]), _letter("t", qp)

    def moving(start: mpq, rate: mpq) -> Formula:
        return signed_sum([(start, None), (rate, t)])

    rows = zip(
        qp.constraints, qp.lower, times(qp.rows, x), times(qp.rows, ray), qp.upper, strict=True
    )
    lines: list[Cell] = [
        [Name(name), " becomes ", statement.between(low, moving(start, rate), high)]
        for name, low, start, rate, high in rows
    ]
    bent = times(qp.P, ray)
    start, slope = [objective_at(qp, x)], [dot(bent, x) + dot(qp.q, ray)]
    if family is not None:
        start += [dot(family.direction, x) + family.offset[0], family.offset[1]]
        slope += [dot(family.direction, ray)]
    powers = (None, LAMBDA, Formula(LAMBDA, "²"))
    rate = (
        (slope[0], t) if not any(slope[1:]) else (mpq(1), Formula("(", in_lambda(slope), ") ", t))
    )
    along_ray = signed_sum(
        [*zip(start, powers, strict=False), rate, (dot(bent, ray) / 2, Formula(t, "²"))]
    )
    return [
        Paragraph("For every ", Formula(t, " ≥ 0"), ", the point"),
        Lines([_point(qp.variables, [moving(a, b) for a, b in zip(x, ray, strict=True)])]),
        *(
            [Paragraph("keeps its bounds and meets the constraints:"), Lines(lines)]
            if lines
            else [Paragraph("keeps its bounds.")]
        ),
        Paragraph("Along it the objective is"),
        Lines([Formula(_letter("f", qp), " = ", along_ray)]),
        Paragraph(f"which {'rises' if qp.maximize else 'falls'} without bound."),
    ]


def _nonconvex(qp: QP, direction: Vector) -> Document:
    curvature, t = dot(times(qp.P, direction), direction) / 2, _letter("t", qp)
    return [
        Paragraph(
            "A step of ", t, " in the direction ", _point(qp.variables, direction), " keeps every "
            "equality, and adds the term ", signed_sum([(curvature, Formula(t, "²"))]), " to the "
            f"objective. So it is not {'concave' if qp.maximize else 'convex'}, and a stationary "
            "point need not be optimal.",
        )
    ]  # fmt: skip


def _substitution(lcp: LCP, z: Vector) -> Document:
    lines: list[Cell] = []
    for i, w in enumerate(slacks_at(lcp, z)):
        products = [
            (mpq(1 if a > 0 else -1), Formula(abs(a), " · ", z[j])) for j, a in lcp.M[i] if z[j]
        ]
        total = signed_sum([*products, (lcp.q[i], None)], MOST_TERMS)
        value = Formula(total, " = ", w) if products else total
        lines.append(
            [
                Formula(Name(f"w{i + 1}"), " = ", value),
                ", and ",
                Formula(Name(f"z{i + 1}"), " = ", z[i]),
            ]
        )
    return [
        Paragraph("Substitute ", _point(lcp.variables, z), ":"),
        Lines(lines),
        Paragraph("No value is negative, and each pair has a 0."),
    ]


def _cases(lcp: LCP, tree: list[Json]) -> Document:
    n = len(lcp.q)
    opening = "In a solution, each pair has a 0; these cases cover every way. " * (len(tree) > 1)
    document: Document = [
        Paragraph(
            f"{opening}Adding multiples of the equations for w gives an identity whose left side "
            "cannot be negative"
            + (" in that case." if len(tree) > 1 else ", since no variable is.")
        )
    ]
    lines: list[Cell] = []
    cases: list[list[Name]] = [[]]
    for node in tree:
        zero = cases.pop()
        if "pair" in node:
            second = "w" if node["first"] == "z" else "z"
            cases += [
                [*zero, Name(f"{side}{node['pair'] + 1}")] for side in (second, node["first"])
            ]
        elif len(lines) <= statement.MOST_LINES:
            y = numbers(node["farkas"])
            terms = [(a, Name(f"w{i + 1}")) for i, a in enumerate(y)]
            terms += [(-a, Name(f"z{j + 1}")) for j, a in enumerate(combine(lcp.M, y, n))]
            case: list[Cell] = ["If ", Formula(*joined(zero, " = "), " = 0"), ": "] if zero else []
            lines.append([*case, Formula(signed_sum(terms, MOST_TERMS), " = ", dot(lcp.q, y))])
    document.append(Lines(statement.shortened(lines, (len(tree) + 1) // 2)))
    return [*document, Paragraph("But the right side is negative, so there is no solution.")]


def _cycle(cycle: Json) -> Document:
    names = [Name(name) for name in cycle["variables"]]
    return [
        Paragraph(
            "From the basis ",
            joined(names[j] for j in cycle["basis"]),
            ", these pivots lead back to it:",
        ),
        Lines(
            statement.shortened(
                [[names[a], " enters and ", names[b], " leaves"] for a, b in cycle["pivots"]]
            )
        ),
        Paragraph(
            "This says nothing of the problem. The lexicographic rule never meets a basis twice."
        ),
    ]


def _path(path: Path, certificate: Json) -> Document:
    qp = path.problem.qp
    document: Document = []
    for piece in certificate["pieces"][: statement.MOST_LINES]:
        start, end = mpq(piece["start"]), piece["end"] and mpq(piece["end"])
        span = (
            f"from {start} on"
            if end is None
            else f"= {start}"
            if end == start
            else f"from {start} to {end}"
        )
        if piece["status"] == "unbounded":
            document += [
                Heading(f"λ {span}, but for an end with an optimum", 3),
                *_unbounded(qp, piece, path.problem),
            ]
            continue
        if start == end:
            document += [Heading(f"λ {span}", 3), *document_of(Proof(path.at(start)))]
            continue
        x = [
            in_lambda(pair)
            for pair in zip(numbers(piece["x"]), numbers(piece["x_rate"]), strict=True)
        ]
        identity = Identity(
            qp, certificate["convexity"], piece, start + 1 if end is None else (start + end) / 2
        )
        value = in_lambda(numbers(piece["objective"]))
        document += [
            Heading(f"λ {span}", 3),
            Paragraph("The point ", _point(qp.variables, x), " meets the constraints."),
        ]
        document += _identity(qp, identity, value)
    left = len(certificate["pieces"]) - statement.MOST_LINES
    return [*document, *[Paragraph(f"… and {left} more pieces.")] * (left > 0)]


@dataclass(frozen=True, repr=False, eq=False)
class Proof(Displayable):
    result: Result | Path


@document_of.register(Proof)
def _word_argument(argument: Proof) -> Document:
    result, problem = argument.result, argument.result.problem
    certificate = result.certificate or {}
    stated = problem.qp if isinstance(problem, ParametricQP) else problem
    if size_of(problem) > _LARGEST:
        return [
            Paragraph(
                "This proof is too long to check by hand; 'exactlcp verify' checks its certificate."
            )
        ]
    if result.status == "cycled":
        return _cycle(certificate["cycle"])
    if isinstance(result, Path):
        return _path(result, certificate) if result.pieces else document_of(Proof(result.at(ZERO)))
    if isinstance(stated, LCP):
        if result.z is not None:
            return _substitution(stated, result.z)
        if result.status == "no_solution":
            return _cases(stated, certificate["tree"])
        return [
            Paragraph(
                "On the ray z0 stays positive, and its direction is no Farkas "
                "vector. The method 'search' decides."
            )
        ]
    if result.status == "optimal":
        return _optimal(stated, certificate)
    if result.farkas is not None:
        return statement.contradiction(stated, result.farkas, MOST_TERMS)
    if result.status == "unbounded":
        return _unbounded(stated, certificate)
    if result.direction is not None:
        return _nonconvex(stated, result.direction)
    return [
        Paragraph(
            "The multipliers make this point stationary. Without convexity, that proves no optimum."
        )
    ]


def proof(result: Result | Path) -> Proof:
    """The result's certificate as a proof to check by hand."""
    if not isinstance(result, Result | Path):
        raise InputError(f"proof takes a Result or a Path, not {quoted(result)}")
    if result.certificate is None:
        raise InputError(
            f"the status {result.status!r} has no certificate, so there is nothing to prove"
        )
    return Proof(result)
