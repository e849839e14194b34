"""Solution files as written by glpsol 5.0, CLP 1.17, CBC 2.10 and HiGHS 1.16."""

import highspy
import pytest

import exactlcp as xl
from tests.support import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "solutions"
FILES = sorted(path for path in FOLDER.iterdir() if path.suffix != ".lp")
# Presolve left no status in the first, and the last has no place for one.
GAVE_UP = ("glpsol-o", "glpsol-w", "highs-1")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_real_file_is_read(path):
    audit = xl.certify(xl.read(path.with_suffix(".lp")), path, "1e-3")
    if path.stem == "plant":
        assert audit.verdict == "approximate" and abs(audit.objective - 4503) < 1
    else:
        assert audit.verdict == ("wrong" if path.suffix[1:] in GAVE_UP else "exact")


@pytest.mark.parametrize(
    ("style", "digits"), [("glpsol-o", 6), ("highs1", 6), ("clp", 8), ("cbc", 8)]
)
def test_it_says_when_the_few_digits_are_all_that_fails(style, digits, tmp_path):
    problem, path = xl.read(FOLDER / "plant.lp"), FOLDER / f"plant.{style}"
    audit = xl.certify(problem, path, "1e-11")
    assert audit.verdict == "wrong" and f"only {digits} digits, and that is all" in audit.reason
    (tmp_path / "a.sol").write_text(path.read_text().replace("762.82", "762.72"))
    spoiled = xl.certify(problem, tmp_path / "a.sol")
    assert spoiled.verdict == "wrong" and "digits" not in spoiled.reason


@pytest.mark.parametrize("style", ["glpsol-o", "glpsol-w", "highs1", "highs-1"])
def test_a_file_that_is_cut_short_is_refused(style, tmp_path):
    text = (FOLDER / f"plant.{style}").read_text()
    (tmp_path / "a.sol").write_text(text[: text.index("762.8")])
    with pytest.raises(xl.InputError, match="the file ends"):
        xl.certify(xl.read(FOLDER / "plant.lp"), tmp_path / "a.sol")


@pytest.mark.parametrize(
    "text",
    [
        '<?xml version="1.0"?>\n<CPLEXSolution/>',
        "Value of objective function: 3",
        "made by m\nof n",
    ],
)
def test_another_format_is_refused_as_such(text, tmp_path):
    (tmp_path / "a.sol").write_text(text)
    with pytest.raises(xl.InputError, match="format that we (do not )?read"):
        xl.certify(xl.example("production"), tmp_path / "a.sol")


def test_gurobis_names_and_its_constant(tmp_path):
    problem = xl.parse(
        """Minimize
  gen[0] + 2 x[New-York] + 3 x[0.5,a] + 7 Constant + [ 2 min[1] ^2 ] / 2
Subject To
 bound[0]: gen[0] + x[New-York] + x[0.5,a] >= 5
 end[1]: x[0.5,a] + min[1] >= 0
Bounds
 gen[0] <= 4
 min[1] free
 Constant = 1
End
""",
        "lp",
    )
    assert problem.constraints == ("bound[0]", "end[1]")
    (tmp_path / "a.sol").write_text(
        "# Objective value = 13\ngen[0] 4\nx[New-York] 1\nx[0.5,a] 0\nmin[1] 0\n"
    )
    assert xl.certify(problem, tmp_path / "a.sol").verdict == "exact"


@pytest.mark.parametrize(("stated", "words"), [(2, "leaves out the"), (7, "other sign"), (8, "")])
@pytest.mark.parametrize("x", [[2], None])
def test_an_objective_that_is_off_by_its_constant_is_explained(stated, words, x):
    audit = xl.certify(xl.parse("min x - 5 s.t. x >= 2"), xl.Answer(x, stated))
    assert audit.verdict == "wrong" and words in audit.reason
    assert ("constant" in audit.reason) == bool(words)


def test_a_constant_that_a_file_lost_is_explained():
    text = "Minimize\n obj: + x\n\\* constant term = 5 *\\\n\nSubject To\n r: + x >= 2\n\nEnd\n"
    with pytest.warns(xl.InputWarning, match="constant 5 is only in a comment"):
        problem = xl.parse(text, "lp")
    assert "only in a comment" in xl.certify(problem, 7).reason
    assert "had the constant 4" in xl.certify(problem, xl.Answer([2], 6)).reason


@pytest.mark.parametrize("style", [-1, 0, 1, 2, 4])
def test_highs_styles_for_a_model_without_names(style, tmp_path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(3, [0, 0, 0], [1, 2, 3])
    highs.changeColsCost(3, [0, 1, 2], [1, -1, -1])
    highs.run()
    highs.writeSolution(str(tmp_path / "a.sol"), style)
    problem = xl.QP(None, [1, -1, -1], lb=0, ub=[1, 2, 3])
    assert xl.certify(problem, tmp_path / "a.sol").verdict == "exact"
