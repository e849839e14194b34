import pytest
from gmpy2 import mpq

import exactlcp as xl
from benchmarks.generators import tiny_qp
from exactlcp.methods import descent
from tests.support import QP_METHODS, by_enumeration, rationals

EVERY = (*QP_METHODS, "search", "guided")


@pytest.mark.parametrize("method", EVERY)
def test_wolfes_example(method):
    result = xl.solve(xl.example("wolfe").at(1), method)
    assert (result.x, result.objective) == (rationals(0, "1/2", "3/2"), mpq(-7, 4))
    assert (result.duals.y, result.duals.z_box) == (rationals("1/2"), rationals("-3/2", 0, 0))


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_methods_agree_with_enumeration(first):
    for seed in range(first, first + 60):
        qp = tiny_qp(seed, most=3)
        status, objective, unique = by_enumeration(qp)
        for method in (*EVERY, *["simplex"] * qp.is_linear):
            result = xl.solve(qp, method)
            assert (result.status, result.objective) == (status, objective), (seed, method)
        optima = xl.optimal_set(qp)
        assert optima.unique == unique, seed
        if unique is False:
            assert optima.other.objective == objective and optima.other.x != optima.result.x


def test_methods_agree_on_badly_scaled_problems():
    for seed in range(150):
        qp = tiny_qp(seed, scaled=True, most=5)
        assert len({(r.status, r.objective) for r in (xl.solve(qp, m) for m in EVERY)}) == 1, seed


@pytest.mark.parametrize("method", EVERY)
@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("min (x - 3)^2 + 4", "optimal", 4),
        ("min x + y^2", "unbounded", None),
        ("min (x - y)^2 + x - y", "optimal", "-1/4"),
        ("max x y  s.t. x + y = 10", "optimal", 25),
        ("min x y + x^2  s.t. 3 <= y <= 3", "optimal", "-9/4"),
        ("min x^2 + y^2  s.t. x + y = 2; 2x + 2y = 4; -x - y = -2", "optimal", 2),
        ("min x  s.t. x + y = 2; 2x + 2y = 5", "infeasible", None),
        ("max x + y  s.t. 1 <= x + 2y <= 4; -1 <= x <= 2", "optimal", 3),
        ("min x  s.t. 2 <= x <= 1", "infeasible", None),
        ("min x  s.t. 2 <= x + y <= 1", "infeasible", None),
        ("min x  s.t. 0 x >= 1", "infeasible", None),
        ("min -x - y  s.t. x - y >= 1; y - x >= 1; x, y >= 0", "infeasible", None),
        ("min -x^2  s.t. x >= 1; x <= 0", "infeasible", None),
        ("min x y  s.t. x + y = 10", "nonconvex", None),
        ("min 7", "optimal", 7),
    ],
)
def test_general_problems(method, text, status, objective):
    result = xl.solve(xl.parse(text), method)
    assert (result.status, result.objective) == (status, objective and mpq(objective))


def test_beales_perturbation_is_the_exact_limit_at_any_scale(monkeypatch):
    monkeypatch.setattr(descent, "_unbarring", lambda *_: {})  # so that it stalls more often
    stalls = 0
    for seed in range(400):
        qp = tiny_qp(seed, scaled=True, most=5)
        explanation = xl.explain(qp, "wolfe-short", max_steps=999)
        if explanation.result.status == "optimal" and any(
            "δ" in step.phase for step in explanation.steps
        ):
            stalls += 1
            assert explanation.result.objective == xl.solve(qp, "lemke").objective
    assert stalls > 5


def test_short_form_proves_unboundedness_through_delta():
    result = xl.solve_qp([[1, -1], [-1, 1]], [-1, 0], lb=0, method="wolfe-short")
    assert result.status == "unbounded" and result.ray[0] == result.ray[1] > 0


def test_free_variables_are_not_split_in_the_compact_system():
    steps = xl.explain(xl.parse("min x^2 + y^2 + x  s.t. x + y >= 1; y >= 0"), "wolfe-short").steps
    assert {name for step in steps for name in step.values} <= {
        "x", "y", "y′", "u", "v2", "w", "z¹₁", "z¹₂", "z²₁", "z²₂",
    }  # fmt: skip


def test_multipliers_have_the_signs_of_qpsolvers():
    result = xl.solve_qp(
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        [-3, 0, -5],
        [[1, 0, 0]],
        [1],
        [[0, 1, 0]],
        [2],
        ub=[9, 9, 4],
    )
    assert (result.duals.z, result.duals.y, result.duals.z_box) == ((2,), (-2,), (0, 0, 1))
    assert dict(result.duals) == {"G1": 2, "A1": -2}


def test_nonconvex_gives_a_kkt_point_only_on_request():
    problem = xl.parse("min x - x^2 - y  s.t. x + y <= 2; x, y >= 0")
    assert xl.solve(problem).status == "nonconvex"
    point = xl.solve(problem, allow_nonconvex=True)
    assert (point.status, point.decided, point.certificate["status"]) == (
        "kkt_point",
        False,
        "kkt_point",
    )


def test_a_near_miss_gives_a_shift_that_cures_it():
    P = [[mpq(1), mpq("1.001")], [mpq("1.001"), mpq(1)]]
    result = xl.solve_qp(P, [0, 0])
    assert result.shift == mpq("0.001") and "by a hair" in str(result)
    assert (
        xl.solve_qp([[1 + result.shift, P[0][1]], [P[0][1], 1 + result.shift]], [0, 0]).status
        == "optimal"
    )
    assert xl.solve_qp([[1, 3], [3, 1]], [0, 0]).shift is None


def test_a_stall_that_no_neutral_pivot_cures():
    qp = xl.QP(
        None, [0, -1], [[-2, 2], [1, -2], [1, 2], [1, -1]], [1, 1, 3, 0], lb=-1, ub=[None, 2]
    )
    explanation = xl.explain(qp, "wolfe-short")
    assert explanation.steps[
        -1
    ].phase == "short form with δ" and explanation.result.objective == mpq(-7, 6)
