import exactlcp as xl
from tests.support import rationals


def test_multipliers_are_sorted_into_inequalities_and_equalities_in_order():
    duals = xl.solve(
        xl.parse("min x + 2y + 3z + 4w s.t. a: x = 1; b: y >= 1; c: z = 1; d: w >= 1")
    ).duals
    assert (duals.y, duals.z) == (rationals(-1, -3), rationals(-2, -4))


def test_an_unbounded_piece_leaves_its_ends_to_its_neighbours():
    rising = xl.solve(xl.parse("parameter lam\nmin (1 - lam)*x s.t. x >= 0"))
    falling = xl.solve(xl.parse("parameter lam\nmin (lam - 1)*x s.t. x >= 0"))
    assert "For λ > 1: unbounded" in str(rising) and "For 0 ≤ λ < 1: unbounded" in str(falling)


def test_a_limit_does_not_lose_what_is_known_of_convexity():
    result = xl.solve(xl.parse("min -x^2 s.t. x + y >= 1; x, y >= 0"), max_pivots=0)
    assert (result.status, result.direction) == ("nonconvex", (1, 0))
