import exactlcp as xl


def test_lp_format():
    problem = xl.parse(
        "\\ comment\nMAXIMIZE\n obj: 3x + 2 y(1) - z + 4\n + [ - 2 x^2 + 2 x * z - z ^ 2 ]/2\nSubject To\n"
        " c1: x + y(1)\n  < 4\n -5 <= x - z <= 5\n R: -x >= -inf\n x >= 1\nBounds\n -inf <= y(1) <= 3\n z free\n x <= 9\nEnd"
    )
    assert (problem.variables, problem.q, problem.constant) == (("x", "y(1)", "z"), (3, 2, -1), 4)
    assert problem.P == (((0, -2), (2, 1)), (), ((0, 1), (2, -1)))
    assert (problem.lower, problem.upper) == ((None, -5, None, 1), (4, 5, None, None))
    assert (problem.lb, problem.ub) == ((0, None, None), (9, 3, None))
