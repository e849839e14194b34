import re

import pytest

import exactlcp as xl
from benchmarks.generators import dense_lcp, murty, tiny_lcp, tiny_path, tiny_qp


def test_each_step_says_why():
    text = " ".join(xl.explain(xl.example("kostreva")).text().split())
    assert "z3 enters, since its complement w3 has just left" in text
    assert "a tie among w1, w2, w3. The lexicographic rule" in text
    assert "column w1: 1 for w1, 0 for w2, 0 for w3; the least is at w2, w3" in text
    assert "Complementarity bars z1, z2, as w1, w2 are basic" in text


def test_a_cycle_is_shown():
    explanation = xl.explain(xl.example("kostreva"), "lemke", tie_rule="first-row")
    assert (
        explanation.result.status == "cycled" and "Basis 8 is basis 2 again" in explanation.text()
    )


def test_a_long_run_is_shortened_and_a_wide_tableau_is_split():
    explanation = xl.explain(murty(7), max_steps=8)
    assert [step.number for step in explanation.steps] == [0, 1, 2, 3, 4, 5, 127, 128]
    assert "121 steps are left out" in explanation.text()
    assert max(map(len, xl.explain(xl.LCP(*dense_lcp(8))).text().splitlines())) <= 100


@pytest.mark.parametrize(
    ("make", "method"),
    [
        (tiny_lcp, "auto"),
        (tiny_qp, "auto"),
        (tiny_qp, "lemke"),
        (tiny_qp, "wolfe-short"),
        (tiny_qp, "wolfe-long"),
        (tiny_path, "auto"),
    ],
)
def test_the_steps_are_those_that_solve_takes(make, method):
    for seed in range(60):
        options = {"start": "infinity"} if make is tiny_path and seed % 2 else {}
        explanation = xl.explain(make(seed), method, max_steps=999, **options)
        assert explanation.result.to_dict() == xl.solve(make(seed), method, **options).to_dict()
        if explanation.result.method != "search":
            assert (
                sum(step.leaving is not None for step in explanation.steps)
                == explanation.result.pivots
            )
        assert explanation.latex().isascii() and "Quotient" not in explanation.text()


def test_the_first_phase_does_not_show_the_objective_that_it_carries_along():
    text = xl.explain(xl.parse("min x + y s.t. x + 2y >= 2; x, y >= 0"), method="simplex").text()
    first, second = text.split("Phase 2")
    assert not re.search(r"^  f  ", first, re.M) and re.search(r"^  f  ", second, re.M)
