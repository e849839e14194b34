import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import exactlcp as xl
from benchmarks.generators import dense_lcp, murty, tiny_lcp, tiny_path, tiny_qp
from exactlcp.examples import NAMES

HOSTILE = ["a_b&c", "<b>", r"$\input{x}$", "100%#^~", "[a](b)|*c*", "é中\x1b[2J\n"]


def hostile():
    qp = xl.QP(
        [[2, 0], [0, 2]],
        [-9, -1],
        [[1, 1], [1, 3], [1, 0]],
        [4, 6, 9],
        [[0, 0]],
        [0],
        lb=[0, -1],
        variables=HOSTILE[:2],
        constraints=HOSTILE[2:],
        name=HOSTILE[2],
    )
    return [
        xl.explain(qp, "wolfe-short"),
        xl.explain(xl.ParametricQP(qp, [1, -1])),
        xl.explain(xl.QP(None, [1] * 6, [[1] * 6], [-1], lb=0, variables=HOSTILE)),
    ]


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


def test_names_stay_text_in_html_and_the_page_is_self_contained():
    class Page(HTMLParser):
        tags, text = set(), ""

        def handle_starttag(self, tag, attributes):
            self.tags.add(tag)
            assert all(
                value.startswith("data:") for key, value in attributes if key in ("src", "href")
            )

        def handle_data(self, data):
            self.text += data

    page = Page()
    for explanation in hostile():
        page.feed(explanation.html())
    assert "img" in page.tags and not page.tags & {"b", "a", "script", "link"}
    assert all(name in page.text for name in HOSTILE[:5])


def test_names_stay_text_in_markdown_and_in_a_terminal():
    for explanation in hostile():
        assert not re.search(r"<b>|(?<!\\)[$_]|\]\(", explanation.markdown().replace("\\](", ""))
        assert "\x1b" not in explanation.text() and r"\input" not in explanation.latex()


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
def test_latex_compiles_and_fits_the_page(tmp_path):
    parts = [
        *hostile(),
        *(xl.explain(xl.example(name)) for name in NAMES),
        xl.explain(xl.LCP(*dense_lcp(8))),
    ]
    parts += [
        xl.explain(xl.example("unbounded"), "wolfe-short"),
        xl.explain(xl.parse("min x^2 + y^2 s.t. x + y = 1")),
    ]
    whole = (
        parts[0]
        .latex(standalone=True)
        .replace("\\end{document}", "".join(p.latex() for p in parts[1:]) + "\\end{document}")
    )
    (tmp_path / "a.tex").write_text(whole)
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-no-shell-escape", "a.tex"],
        cwd=tmp_path,
        capture_output=True,
        stdin=subprocess.DEVNULL,
    )
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout[-2000:]


def test_everything_displays_in_a_notebook():
    edge = xl.example("many-optima")
    things = [
        edge, xl.solve(edge), xl.solve(xl.example("wolfe")), xl.explain(edge), xl.Stepper(edge),
        xl.certify(edge, [1, 1]), xl.optimal_set(edge), xl.proof(xl.solve(edge)),
        xl.conflict(xl.example("infeasible")), xl.all_solutions(xl.example("ray")),
        xl.efficient_frontier([1, 2], [[1, 0], [0, 2]]),
    ]  # fmt: skip
    for thing in things:
        assert "<p>" in thing._repr_html_() and "<html" not in thing._repr_html_()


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
