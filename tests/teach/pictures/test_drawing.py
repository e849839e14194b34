import pytest

import exactlcp as xl
from benchmarks.generators import tiny_path, tiny_qp


def test_pictures_carry_exact_labels(tmp_path):
    region, x, F = xl.plot(xl.solve(xl.example("wolfe")), tmp_path / "a.png").axes
    assert [tick.get_text() for tick in F.get_xticklabels()] == ["0", "1/3", "1/2"] and len(
        x.lines
    ) > 3
    assert "λ = 0: (1/2, 0, 1/2)" in [text.get_text() for text in region.texts]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    visited = xl.plot(xl.explain(xl.example("wolfe").at(1), "wolfe-short")).axes[0].texts
    assert {"basis 2: (1, 0, 0)", "basis 3: (0, 0, 1)", "basis 4, 5: (0, 1/2, 3/2)"} <= {
        t.get_text() for t in visited
    }
    assert (
        xl.plot(xl.efficient_frontier([1, 2], [[1, 0], [0, 2]])).axes[0].texts[0].get_text()
        == "1: mean 4/3"
    )
    assert xl.plot(xl.example("production"))._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(xl.InputError, match="nothing to draw"):
        xl.plot(xl.solve(xl.example("beale")))


def test_degenerate_regions_can_be_drawn():
    problems = [p for seed in range(30) for p in (tiny_qp(seed, most=2), tiny_path(seed))]
    pages = [xl.explain(p).html() for p in problems if len(p.variables) == 2]
    assert sum("<img" in page for page in pages) > 10
