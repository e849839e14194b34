import pytest
from gmpy2 import mpq

import exactlcp as xl
from exactlcp.audit.answers import claimed


def test_a_lower_limit_scales_its_violation_and_the_worst_comes_first():
    audit = xl.certify(xl.parse("min x + y s.t. x >= 1000; y >= 2"), [990, 1])
    assert audit.violations == (("y", "lb", 1, mpq(1, 2)), ("x", "lb", 10, mpq(1, 100)))


def test_an_lcps_signs_are_measured_on_their_own_scales():
    audit = xl.certify(xl.LCP([[1, 0], [0, 1]], [-100, 5]), [98, "-1/4"])
    assert audit.violations == (("z2", "lb", mpq(1, 4), mpq(1, 4)), ("w1", "lb", 2, mpq(1, 50)))


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("kUnboundedOrInfeasible", "infeasible_or_unbounded"),
        ("kInfeasible", "infeasible"),
        ("kTimeLimit", "unknown"),
    ],
)
def test_a_solvers_words(words, status):
    assert claimed(words) == status
