import random

import numpy as np
import pytest
import sympy as sp
from gmpy2 import mpq

import exactlcp as xl
from benchmarks.generators import gram, table
from tests.support import rationals

R, S = [[1, 1], [1, 2], [1, 3], [1, 4]], [1, 2, 5, 6]


def test_least_squares():
    assert xl.least_squares(R, S).x == rationals(-1, "9/5")
    bounded = xl.least_squares(R, S, lb=[0, None])
    assert (bounded.x, bounded.objective) == (
        rationals(0, "22/15"),
        xl.solve(xl.example("regression")).objective,
    )
    assert xl.least_squares(R, S, A=[1, 1], b=2, G=[[0, 1]], h=[1]).x == (1, 1)
    assert xl.least_squares([[1], [1]], [0, 1], weights=[1, 3]).x == rationals("3/4")


def test_tied_means_and_singular_covariance():
    tied = xl.efficient_frontier([0.1, 0.1], [[0.01, 0.01], [0.01, 0.02]])
    assert [corner.weights for corner in tied.corners] == [(1, 0)]
    twins = xl.efficient_frontier([1, 2], [[1, 1], [1, 1]])
    assert [corner.weights for corner in twins.corners] == [(0, 1)]
    assert xl.efficient_frontier([1, 2], [[1, 1], [1, 1]], lb=None).status == "unbounded"
    assert "by a hair" in str(
        xl.efficient_frontier([1, 2, 3], [[1, 1.001, 0], [1.001, 1, 0], [0, 0, 1]])
    )


def test_the_portfolio_for_a_target_is_the_least_risky_that_reaches_it():
    for seed in range(80):
        chance = random.Random(seed)
        n = chance.randint(1, 5)
        mean, cov = table(chance, 1, n)[0], gram(table(chance, chance.randint(0, n + 1), n), n)
        frontier = xl.efficient_frontier(mean, cov)
        assert frontier.corners[-1].mean == max(mean)
        for target in (max(mean) - mpq(k, 3) for k in range(7)):
            direct = xl.solve_qp(cov, [0] * n, [[-a for a in mean]], [-target], [1] * n, 1, lb=0)
            found = frontier.portfolio(target)
            assert (
                found.variance == 2 * direct.objective
                and found.mean >= target
                and sum(found.weights) == 1
            )
        with pytest.raises(xl.InputError, match="no portfolio reaches"):
            frontier.portfolio(max(mean) + 1)


def test_short_sales_extend_the_frontier_past_its_last_corner():
    assert xl.efficient_frontier([1, 2], [[1, 0], [0, 1]], lb=None).portfolio(5).weights == (-3, 4)


def test_quadratic_model():
    x, y = sp.symbols("x y")
    assert xl.quadratic_model(x**4 + x * y**2, {x: 1, y: "1/2"}) == sp.expand(
        sp.Rational(5, 4)
        + 17 * (x - 1) / 4
        + (y - sp.S.Half)
        + 6 * (x - 1) ** 2
        + (x - 1) * (y - sp.S.Half)
        + (y - sp.S.Half) ** 2
    )
    assert xl.quadratic_model(sp.exp(x), {x: 1}).has(sp.E)
    assert xl.minimize(xl.quadratic_model(sp.exp(x), {x: 1}, digits=10)).x == (0,)
    with pytest.raises(xl.InputError, match="not real and twice differentiable"):
        xl.quadratic_model(sp.log(x), {x: 0})


def test_the_optimal_set_as_constraints():
    optima = xl.optimal_set(xl.example("many-optima"))
    assert {optima.result.x, optima.other.x} == {rationals(0, "5/2"), rationals(3, 1)}
    inside = [not xl.certify(optima.constraints, x).violations for x in ([1, 2], [1, 1], [5, 0])]
    assert inside == [True, False, False]
    assert xl.optimal_set(xl.solve(xl.example("production"))).unique is True
    assert xl.optimal_set(xl.parse("min (x - y)^2")).unique is False
    assert xl.optimal_set(xl.example("infeasible")).unique is None


def test_all_solutions_tells_points_from_continua():
    assert xl.all_solutions(xl.LCP([[1, 2], [2, 1]], [-1, -1])).points == (
        (0, 1),
        rationals("1/3", "1/3"),
        (1, 0),
    )
    segment = xl.all_solutions(xl.LCP([[1, 1], [1, 1]], [-1, -1]))
    assert (segment.points, segment.continua) == ((), (xl.Face(((0, 1), (1, 0)), ()),))
    assert "infinitely many" in str(segment)
    assert xl.all_solutions(xl.LCP([[0]], [0])).continua == (xl.Face(((0,),), ((1,),)),)


def test_pandas_labels_name_the_assets_and_must_agree():
    import pandas as pd

    mean = pd.Series({"bond": 0.1, "stock": 0.2})
    cov = pd.DataFrame([[0.01, 0], [0, 0.04]], index=mean.index, columns=mean.index)
    frontier = xl.efficient_frontier(mean, cov)
    assert frontier.path.at(0).values == {"bond": mpq(4, 5), "stock": mpq(1, 5)}
    with pytest.raises(xl.InputError, match="asset 1 is 'stock' in mean, but 'bond' in the rows"):
        xl.efficient_frontier(mean[::-1], cov)
    with pytest.raises(xl.InputError, match="but 'stock' in ub"):
        xl.efficient_frontier(mean, cov, ub=pd.Series({"stock": 0.5, "bond": 1}))


@pytest.mark.parametrize("text", ["max 2x + 4y s.t. x + 2y <= 5; x, y >= 0", "min (x - y)^2"])
def test_a_second_optimum_is_credited_to_the_method_that_found_it(text):
    optima = xl.optimal_set(xl.parse(text), method="wolfe-short")
    assert (optima.result.method, optima.other.method) == ("wolfe-short", "simplex")
    assert optima.other.x != optima.result.x and optima.other.objective == optima.result.objective


@pytest.mark.parametrize(
    ("cov", "cause"),
    [([[1, -2], [-2, 1]], "negative variance"), ([[2, 1], [0, 2]], "not symmetric")],
)
def test_a_matrix_that_is_no_covariance_is_called_that(cov, cause):
    with pytest.warns(xl.InputWarning, match=f"no covariance matrix.*{cause}"):
        frontier = xl.efficient_frontier([1, 2], cov)
    assert frontier.status == "optimal" and "no covariance matrix" in str(frontier)


def test_a_covariance_that_is_unsymmetric_in_its_last_bit_draws_no_note():
    cov = [[0.21234567890123, 0.10123456789012345], [0.10123456789012346, 0.3]]
    assert "Note" not in str(xl.efficient_frontier([1, 2], cov))


def test_a_corner_that_holds_for_a_while_is_listed_once():
    frontier = xl.efficient_frontier([1, 2, 3], [[1, 1, 1], [1, 2, 4], [1, 4, 20]])
    assert len(frontier.path.pieces) > len(frontier.corners)
    assert [corner.mean for corner in frontier.corners] == [1, 2, 3]


def test_a_short_history_gives_a_frontier_from_its_returns_or_after_a_repair():
    returns = 0.01 * np.random.default_rng(0).standard_normal((4, 9))
    mean, cov = returns.mean(0), np.cov(returns.T)
    assert xl.efficient_frontier(mean, cov).status == "nonconvex"
    repaired, exact = (
        xl.efficient_frontier(mean, cov, repair=True),
        xl.efficient_frontier(returns=returns),
    )
    assert "P's diagonal rises" in str(repaired) and exact.repair is None
    P = np.array([[float(entry) for _, entry in row] for row in exact.path.problem.qp.P])
    assert np.allclose(P, cov, rtol=1e-12, atol=0)
    target = (exact.corners[-1].mean + exact.corners[-2].mean) / 2
    assert abs(repaired.portfolio(target).variance - exact.portfolio(target).variance) < 1e-15


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"mean": [1]}, "give mean and cov"),
        ({"cov": [[1]], "returns": [[1], [2]]}, "not both"),
        ({"returns": [[1, 2]]}, "two rows"),
    ],
)
def test_a_frontier_needs_one_source_of_its_moments(arguments, words):
    with pytest.raises(xl.InputError, match=words):
        xl.efficient_frontier(**arguments)
