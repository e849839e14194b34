import numpy as np
import pytest

import exactlcp as xl

FACTOR = np.random.default_rng(0).standard_normal((3, 6))
GRAM = FACTOR.T @ FACTOR


@pytest.mark.parametrize(
    "P",
    [
        [[100, 0], [0, -1]],
        [[100, 0], [0, -1.5]],
        [[100, 0], [0, -0.001]],
        [[100, 101], [101, 100]],
        [[1, "1001/999"], ["1001/999", 1]],
        [[1.000001, 1.001], [1.001, 1]],
        GRAM - 1e-9 * np.eye(6),
    ],
)
def test_a_miss_beyond_the_digits_is_not_blamed_on_rounding(P):
    result = xl.solve_qp(P, [0] * len(P))
    assert result.status == "nonconvex" and result.shift is not None
    assert "round" not in result.message and "hair" not in result.message


@pytest.mark.parametrize(
    "P",
    [
        [[1, 1.001], [1.001, 1]],
        GRAM,
        GRAM.round(3),
        [[f"{entry:.4g}" for entry in row] for row in GRAM * 1e-5],
        FACTOR.astype("f4").T @ FACTOR.astype("f4"),
        (FACTOR.astype("f4").T @ FACTOR.astype("f4")).astype(float),
    ],
    ids=["typed", "doubles", "three decimals", "four digits", "singles", "widened singles"],
)
@pytest.mark.parametrize("floats", ["decimal", "binary"])
def test_a_miss_within_the_digits_is(P, floats):
    if floats == "binary" and np.allclose(np.asarray(P, float).round(3), np.asarray(P, float)):
        P = [[str(entry) for entry in row] for row in P]  # In binary, short decimals are long.
    assert "rounded" in xl.solve_qp(P, [0] * len(P), floats=floats).message
