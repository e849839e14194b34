"""The identities are taken from the formulas as they are displayed, and expanded by sympy."""

import random

import pytest
import sympy as sp

import exactlcp as xl
from benchmarks.generators import dense_lcp, gram, tiny_lcp, tiny_path, tiny_qp
from exactlcp.present import document_of
from exactlcp.present.document import Formula, Lines, Name

LAM, T = sp.symbols("λ t")


def sides(formula):
    def code(atom):
        if isinstance(atom, Name):
            return f"Symbol({str(atom)!r})"
        return (
            {" ": "*", "²": "**2", ") ": ")*", " · ": "*"}.get(atom, atom)
            if isinstance(atom, str)
            else f"(S({atom.numerator})/{atom.denominator})"
        )

    return [sp.sympify(side) for side in "".join(map(code, formula)).replace("≤", "=").split("=")]


def formulas(result):
    lines = [
        line
        for block in document_of(xl.proof(result))
        if isinstance(block, Lines)
        for line in block.lines
    ]
    return [
        part
        for line in lines
        for part in (line if isinstance(line, list) else [line])
        if isinstance(part, Formula)
    ]


def objective(problem):
    qp = getattr(problem, "qp", problem)
    x = list(map(sp.Symbol, qp.variables))
    f = sum(a * x[i] * x[j] / 2 for i, row in enumerate(qp.P) for j, a in row) + sp.S(qp.constant)
    f += sum(v * a for v, a in zip(x, qp.q, strict=True))
    if qp is not problem:
        f += (
            LAM
            * (sum(v * a for v, a in zip(x, problem.direction, strict=True)) + problem.offset[0])
            + LAM**2 * problem.offset[1]
        )
    return f


def check_identities(result):
    identities = [formula for formula in formulas(result) if "f" in formula and formula[1] != " = "]
    for formula in identities:
        left, right = sides(formula)
        assert sp.expand(left.subs(sp.Symbol("f"), objective(result.problem)) - right) == 0
    return len(identities)


def test_optima_contradictions_and_rays():
    seen = set()
    for seed in range(200):
        result = xl.solve(qp := tiny_qp(seed))
        seen.add(result.status)
        if result.status == "optimal":
            assert check_identities(result) == 1
        elif result.status == "infeasible":
            terms = [(formula[0], *sides(formula[2:-1])) for formula in formulas(result)]
            assert all(weight > 0 for weight, _, _ in terms)
            assert (
                sp.expand(sum(left * w for w, left, _ in terms))
                == 0
                > sum(right * w for w, _, right in terms)
            )
        else:
            ray = {
                sp.Symbol(v): a + T * b
                for v, a, b in zip(qp.variables, result.point, result.ray, strict=True)
            }
            assert sp.expand(objective(qp).subs(ray) - sides(formulas(result)[-1])[1]) == 0
    assert seen == {"optimal", "infeasible", "unbounded"}


def test_each_piece_of_a_path():
    paths = [xl.solve(tiny_path(seed)) for seed in range(80)]
    whole = [path for path in paths if all(piece.start != piece.end for piece in path.pieces)]
    assert sum(check_identities(path) for path in whole if path.pieces) > 70


@pytest.mark.parametrize("kind", ["dominant", "kernel"])
def test_identities_from_the_proofs_of_large_matrices(kind):
    n = 9 if kind == "dominant" else 31
    if kind == "dominant":
        P = [[2 * (i == j) - (abs(i - j) == 1) for j in range(n)] for i in range(n)]
    else:
        P = gram(
            [[(j == i) - (j == i + 1) + 3 * (j == n - 1) for j in range(n)] for i in range(n - 1)],
            n,
        )
    result = xl.solve_qp(P, [random.Random(j).randint(-2, 2) for j in range(n)], lb=0, ub=1)
    assert bool(result.certificate["convexity"]["kernel"]) == (kind == "kernel")
    assert check_identities(result) == 1


def test_substitutions_and_cases():
    trees = 0
    for seed in range(150):
        result = xl.solve(lcp := tiny_lcp(seed))
        w = {
            sp.Symbol(f"w{i + 1}"): sum(sp.Symbol(f"z{j + 1}") * a for j, a in row) + lcp.q[i]
            for i, row in enumerate(lcp.M)
        }
        z = {sp.Symbol(name): value for name, value in (result.values or {}).items()}
        trees += len(result.certificate.get("tree", "")) > 1
        for formula in (f for f in formulas(result) if f[-1] != " = 0"):
            assert len({sp.expand(side.subs(w).subs(z)) for side in sides(formula)}) == 1
    assert trees


def test_there_is_no_proof_of_a_limit():
    with pytest.raises(xl.InputError, match="no certificate"):
        xl.proof(xl.solve_lcp(*dense_lcp(5), max_pivots=0))
