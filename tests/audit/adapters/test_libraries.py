"""Real solvers, on problems that they solve well. A wrong sign would fail the multipliers."""

import cvxpy as cp
import highspy
import numpy as np
import pytest
import qpsolvers
import scipy.optimize
import scipy.sparse

import exactlcp as xl
from benchmarks.generators import tiny_qp
from tests.support import DATA, hard, needs_data

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
LP = {
    "c": [-1, 2, -3, 1], "A_ub": [[1, 1, 1, 0], [0, -1, 0, 0]], "b_ub": [4, 5], "A_eq": [[0, 1, 0, 1]],
    "b_eq": [1], "bounds": [(0, None), (0.25, None), (0, 2), (None, None)],
}  # fmt: skip


def right(audit, multipliers=True):
    assert audit.verdict in ("exact", "approximate"), audit
    assert (audit.dual_violations is not None) == multipliers
    return audit


def solved_by_highs(problem, tmp_path):
    xl.write(problem, tmp_path / "a.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "a.mps"))
    highs.run()
    return highs


def test_scipy():
    result = scipy.optimize.linprog(**LP)
    assert right(xl.certify(xl.from_linprog(**LP), result)).verdict == "exact"
    result.eqlin.marginals *= -1
    assert "multipliers fail" in xl.certify(xl.from_linprog(**LP), result).reason
    for lp, status in (
        ({"c": [-1]}, "unbounded"),
        ({"c": [1], "A_ub": [[1]], "b_ub": [-1]}, "infeasible"),
    ):
        assert (
            right(
                xl.certify(xl.from_linprog(**lp), scipy.optimize.linprog(**lp)), False
            ).result.status
            == status
        )


@pytest.mark.parametrize("name", ["many-optima", "production", "regression", "beale", "infeasible"])
def test_highs_as_model_answer_and_file(name, tmp_path):
    problem, feasible = xl.example(name), name != "infeasible"
    highs = solved_by_highs(problem, tmp_path)
    audit = right(xl.certify(highs), feasible)
    assert audit.result.problem == problem and "HiGHS' float model" in str(audit)
    right(xl.certify(problem, highs), feasible)
    for style in (0, 4):
        highs.writeSolution(str(tmp_path / "a.sol"), style)
        right(xl.certify(problem, tmp_path / "a.sol"), feasible and style == 0)


def test_scipys_milp_and_a_repeated_cvxpy_constraint():
    found = scipy.optimize.milp([1], constraints=([[1]], -np.inf, -1))
    right(xl.certify(xl.from_linprog([1], [[1]], [-1]), found), False)
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 1] * 2)
    problem.solve(cp.HIGHS)
    right(xl.certify(problem), False)


def test_highs_on_random_lps(tmp_path):
    for qp in filter(lambda qp: qp.is_linear, map(tiny_qp, range(200))):
        audit = xl.certify(solved_by_highs(qp, tmp_path))
        right(audit, audit.result.status == "optimal")


def test_highs_built_by_rows_unsolved_or_integer():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    x, y = highs.addVariable(ub=4), highs.addVariable()
    highs.addConstr(x + 3 * y <= 5)
    with pytest.raises(xl.InputError, match="has not been solved"):
        xl.certify(highs)
    highs.maximize(x + y)
    assert str(right(xl.certify(highs)).result.objective) == "13/3"
    highs.addIntegral()
    with pytest.raises(xl.InputError, match="integer"):
        xl.certify(highs)


@needs_data
def test_highs_basis_is_the_first_guess_on_a_large_problem(tmp_path):
    problem = xl.read(DATA / "netlib" / "forplan.mps.gz")
    assert (
        right(xl.certify(solved_by_highs(problem, tmp_path))).result.objective
        == xl.solve(problem).objective
    )


@pytest.mark.parametrize("solver", ["osqp", "piqp", "clarabel"])
def test_qpsolvers(solver):
    P, G, A = map(scipy.sparse.csc_matrix, (np.eye(4), [[1.0, 0, 0, 0]], [[0, 1.0, 0, 0]]))
    vectors = [
        np.array(v, dtype=float) for v in ([-3, 0, -5, 1], [1], [2], [-9, -9, -9, 0], [9, 9, 4, 9])
    ]
    problem = qpsolvers.Problem(P, vectors[0], G, vectors[1], A, *vectors[2:])
    solution = qpsolvers.solve_problem(
        problem, solver, **{"eps_abs": 1e-9, "eps_rel": 0} if solver == "osqp" else {}
    )
    assert (
        right(xl.certify(problem, solution)).result.x
        == right(xl.certify(solution)).result.x
        == (1, 2, 4, 0)
    )
    assert xl.certify(problem, qpsolvers.Solution(problem, found=False)).verdict == "wrong"


@pytest.mark.parametrize("family", ["infeasible-by-a-hair", "nearly-parallel-rows"])
def test_osqp_is_judged_whatever_it_says_today(family):
    from benchmarks.float_solvers import by_osqp

    audit = xl.certify(hard(family), by_osqp(hard(family)))
    assert audit.result.status == ("infeasible" if "infeasible" in family else "optimal")
    assert audit.verdict in ("wrong", "approximate", "exact")


def test_cvxpy_lp_with_its_multipliers():
    x, Y = cp.Variable(2, name="x"), cp.Variable((2, 2), name="Y")
    weights = np.array([[1, 2], [3, 4]])
    problem = cp.Problem(
        cp.Maximize(x[0] + 2 * x[1] + cp.sum(cp.multiply(weights, Y)) + 7),
        [x[0] + x[1] == 3, x[0] >= 1, Y <= weights],
    )
    problem.solve(cp.HIGHS)
    audit = right(xl.certify(problem))
    assert (audit.result.objective, audit.result.values["Y[0,1]"]) == (42, 2)
    assert "CVXPY's float reformulation" in str(audit)
    assert (
        "constraint 2 (-x[0] ≤ -1) is violated by 1"
        in xl.certify(problem, {x: [0, 3], Y: weights}).reason
    )


def test_cvxpy_with_auxiliary_variables_attributes_and_parameters():
    x, target = cp.Variable(2, name="x", nonneg=True), cp.Parameter(2, value=[3, -1])
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - target)), [cp.norm1(x) <= 1])
    with pytest.raises(xl.InputError, match="has not been solved"):
        xl.certify(problem)
    problem.solve(cp.CLARABEL)
    assert right(xl.certify(problem)).result.objective == 5
    assert xl.certify(problem, {x: [1, 0]}).verdict == "exact"
    assert (
        xl.certify(problem, {x: [1.001, 0]}).verdict
        == xl.certify(problem, {x: [0, 0]}).verdict
        == "wrong"
    )


def test_cvxpy_statuses_and_refusals():
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 1, x <= 0])
    problem.solve(cp.CLARABEL)
    assert right(xl.certify(problem), False).result.status == "infeasible"
    with pytest.raises(xl.InputError, match="as an LP or a QP"):
        xl.certify(cp.Problem(cp.Minimize(cp.exp(x))), "optimal")
    with pytest.raises(xl.InputError, match="'k' is integer"):
        xl.certify(cp.Problem(cp.Minimize(cp.Variable(name="k", integer=True))), "optimal")


def test_quantecon():
    from quantecon.optimize import lcp_lemke

    def audit(M, q):
        return xl.certify(
            xl.LCP(M, q), lcp_lemke(np.array(M, dtype=float), np.array(q, dtype=float))
        )

    assert audit([[3, 1], [1, 3]], [-1, 1]).verdict == "approximate"
    assert audit([[0, -1], [1, 0]], [-1, 0]).verdict == "exact"
    assert audit([[0, -1], [1, -1]], [1, -2]).result.status == "solved"


def test_a_pandas_series_goes_by_its_labels():
    import pandas as pd

    problem = xl.example("wolfe").at(1)
    assert xl.certify(problem, pd.Series({"x3": 1.5, "x1": 0, "x2": 0.5})).verdict == "exact"
    assert xl.certify(problem, pd.Series([0, 0.5, 1.5])).verdict == "exact"
    assert xl.certify(problem, pd.Series([1.5, 0, 0.5])).verdict == "wrong"


def test_a_highs_answer_is_matched_by_name(tmp_path):
    xl.write(xl.parse("max x + 2y s.t. x <= 1; y <= 3"), tmp_path / "a.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "a.mps"))
    highs.run()
    swapped = xl.QP(None, [2, 1], ub=[3, 1], maximize=True, variables=["y", "x"])
    assert xl.certify(swapped, highs).verdict == "exact"
