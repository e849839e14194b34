import pytest

import exactlcp as xl
from benchmarks.generators import tiny_qp
from exactlcp.model.qp import changed, feasibility

EDGE = xl.example("many-optima")


def only(qp, weights):
    """The problem with just these limits."""
    kept = {(w.name, w.limit) for w in weights}
    fields = {
        "lower": qp.constraints,
        "upper": qp.constraints,
        "lb": qp.variables,
        "ub": qp.variables,
    }
    limits = {
        key: tuple(
            v if (name, key) in kept else None
            for name, v in zip(names, getattr(qp, key), strict=True)
        )
        for key, names in fields.items()
    }
    return changed(feasibility(qp), **limits)


def test_conflicts_are_irreducible():
    reduced = 0
    for seed in range(1500):
        result = xl.solve(qp := tiny_qp(seed, most=5))
        if result.status == "infeasible":
            weights = xl.conflict(result).weights
            reduced += len(weights) < len(result.farkas)
            assert xl.solve(only(qp, weights)).status == "infeasible"
            for k in range(len(weights)):
                assert xl.solve(only(qp, weights[:k] + weights[k + 1 :])).status == "optimal"
    assert reduced


def test_a_conflict_comes_by_name_with_its_sum():
    audit = xl.certify(xl.example("infeasible"), [0, 0], conflict=True)
    assert (audit.conflict.constraints, audit.conflict.bounds) == (("demand", "labour"), ("x",))
    assert "0 ≤ -2" in str(audit)
    with pytest.raises(xl.InputError, match="the status is 'optimal'"):
        xl.conflict(EDGE)


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"max_pivots": 0}])
@pytest.mark.parametrize("objective", ["x + y", "-x^2"])
def test_a_limit_before_the_contradiction_is_a_status(limit, objective):
    problem = xl.parse(f"min {objective} s.t. x + 2y >= 8; x + y <= 3; x, y >= 0")
    found = xl.conflict(problem, **limit)
    assert (found.status, found.decided, found.weights) == ("limit", False, ())
    assert "undecided" in str(found) and found.to_dict()["status"] == "limit"


def test_a_limit_during_the_reduction_keeps_the_contradiction_but_claims_no_more():
    found = xl.conflict(xl.solve(xl.example("infeasible")), time_limit=0)
    assert found.status == "limit" and "irreducible" not in str(found) and "0 ≤ -2" in str(found)
    xl.verify(found.certificate, xl.example("infeasible"))
