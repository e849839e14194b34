"""MPS, LP, JSON, CSV and decks; and what every format must survive."""

import gzip
import random
import warnings

import pytest
from gmpy2 import mpq

import exactlcp as xl
from exactlcp.formats import files
from tests.support import DATA, ROOT, SMALL_LCP, mps, needs_data

SAMPLES = sorted((ROOT / "tests" / "fixtures").glob("problem-*"))


@pytest.mark.parametrize(
    "text",
    [
        "2,1.5,-1\n-1,3,1/4",
        "My LCP\n\n,z1,z2,q\nw1,2,1 1/2,-1\nw2,-1,3,0.25\n,,,\n",
        "Title;;\nz1;z2;q\n2;1,5;-1\n−1;3;0,25",
        "2\t1,5\t-1\n-1\t3\t0,25",
        'sep=,\n2,"1,5",-1\n-1,3,"0,25"',
        ",0,1,2\n0,2,1.5,-1\n1,-1,3,.25",
        "1,2,q\n2,1.5,-1\n-1,3,.25",
        "2,1.5,,-1\n-1,3,,0.25",
        ",q,z2,z1\nw2,0.25,3,(1)\nw1,-1,１．５,2",
        "2 1.5 | -1\n-1 3 | 0.25",
    ],
)
def test_tables(text):
    assert xl.parse(text, "csv") == SMALL_LCP


def test_decks():
    cards = " 2\n 2\n    200000   -100000\n1.5       3.0\n      -1.0     25000\n 1\n\n     -5\n"
    with pytest.raises(xl.InputError, match="line 8: '-5' in columns 1 to 10 is ambiguous"):
        xl.parse(cards)
    with pytest.raises(xl.InputError, match="holds 2 problems"):
        xl.parse(cards.replace("     -5", "        -5"))
    first, second = xl.read_all(ROOT / "tests" / "fixtures" / "problem-two.deck")
    assert (
        first == SMALL_LCP
        and second.M[7] == ((7, 8),)
        and second.q == (-1,) * 7 + (mpq("-0.00005"),)
    )
    assert xl.parse(" 1\n 2\n\n                 1.0\n1.0\n") == xl.LCP([[0, 0], [0, 1]], [1, 0])


def test_json_numbers_are_read_from_their_digits():
    problem = xl.parse('{"M": [[0.1000000000000000000001]], "q": [1%s]}' % ("0" * 5000))
    assert (problem.M[0][0][1], problem.q[0]) == (mpq(10**21 + 1, 10**22), 10**5000)
    assert isinstance(
        xl.parse('{"P": [[1]], "q": [0], "lb": [-Infinity], "direction": ["1/3"]}'), xl.ParametricQP
    )


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("mps", mps(" M 'MARKER' 'INTORG'\n k f 1"), "line 7: 'k' is an integer"),
        ("mps", mps(rest="BOUNDS\n BV B x"), "line 8: 'x' is an integer"),
        ("mps", mps(rest="QCMATRIX r\n x x 1"), "line 7: 'r' is a quadratic constraint"),
        ("mps", mps(rest="QSECTION r\n x x 1"), "'r' is a quadratic constraint"),
        ("mps", mps(" x f 1 s 2"), "line 6: the row 's' is not in ROWS"),
        ("mps", mps(" x r 1 r 2"), "line 6: 'x' has two entries in 'r'"),
        ("mps", mps(" x r NaN"), "line 6: 'NaN' is not a finite number"),
        ("mps", mps(" x r 1e999999999"), "over the limit"),
        ("mps", mps(rest="BOUND\n UP B x 1"), "line 7: .*Did you mean 'BOUNDS'"),
        ("mps", mps(" x f 1\n y f 1", "QUADOBJ\n x y 1\n y x 1"), "one triangle only"),
        ("mps", mps(" x f 1\n y f 1", "QMATRIX\n x y 1"), "mirror image"),
        ("mps", mps().replace("ENDATA", ""), "without ENDATA"),
        ("mps", mps() + "QUADOBJ\n x x 1", "follows ENDATA"),
        ("lp", "min\n x\nst\n x >= 1\n", "without End"),
        ("lp", "min\n x\nst\n x >= 1,000\nend", "line 4: the comma in '1,000' is ambiguous"),
        ("lp", "min\n x\nst\n x >= 2 y\nend", "line 4: a constraint ends with one number"),
        ("lp", "min\n x + [ x^2 ]\nend", "'/ 2' after"),
        ("lp", "min\n x\nst\n [ x^2 ] <= 1\nend", "line 4: .*quadratic constraint"),
        ("lp", "min\n x\nbinary\n x\nend", "line 4: 'x' is an integer"),
        ("json", '{"q": [1], "lbb": [0]}', "unknown key 'lbb'.*Did you mean 'lb'"),
        ("json", '{"q": [1], "q": [2]}', "the key 'q' is repeated"),
        ("json", '{"M": [[1]],\n"q": [1/3]}', "line 2, column 8: .*a fraction needs quotes"),
        ("json", '{"M": [[NaN]], "q": [1]}', r"M\[0\]\[0\]"),
        ("json", '{"M": [[1e999999999]], "q": [1]}', "over the limit"),
        ("json", "[" * 100_000, "nested too deeply"),
        ("csv", "1;1,000\n", "line 1, column 2: '1,000' is ambiguous"),
        ("csv", "1.000;2,5\n", "'1.000' is ambiguous"),
        ("csv", "1,2\n3,4", "line 1: this row has 2 numbers, but .* needs 3"),
        ("csv", "1,,3\n4,5,6", "line 1, column 2: the cell is empty"),
        ("csv", "1,2,3\n4,2-Jan,6", "line 2, column 2: '2-Jan' is not a finite number"),
        ("csv", "q,a\n1,2", "put q last"),
        ("deck", " 1\n 2\n1.0       2.0\n", "ends before column 2 of problem 1"),
        ("deck", " 1\n 1\n1.0\n1.0\n1.0", "line 5: this card is past the last"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_files_name_the_place(format, text, message):
    with pytest.raises(xl.InputError, match=message):
        xl.parse(text, format)


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_every_format_survives_how_it_was_saved_and_named(sample, saving, tmp_path):
    for name in (sample.name.upper(), "problem.dat"):
        (tmp_path / name).write_bytes(SAVINGS[saving](sample.read_text("utf-8")))
        assert xl.read_all(tmp_path / name) == xl.read_all(sample)


def test_keywords_in_any_case_and_tabs():
    assert xl.parse(mps(rest="RHS\n B r 1\nBOUNDS\n UP B x 1").lower().replace(" ", "\t")).ub == (
        1,
    )


def test_a_gzip_bomb_stops_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    (tmp_path / "a.mps.gz").write_bytes(gzip.compress(b" " * 2**23))
    with pytest.raises(xl.InputError, match="a.mps.gz: the file is over the limit of 1 MiB"):
        xl.read(tmp_path / "a.mps.gz")
    (tmp_path / "a.mps.gz").write_bytes(gzip.compress(mps().encode())[:-9])
    with pytest.raises(xl.InputError, match="damaged or cut short"):
        xl.read(tmp_path / "a.mps.gz")


@needs_data
@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("qjh.lp", "-21/4"), ("qjh_qmatrix.mps", "-21/4"), ("qjh_quadobj.mps", "-21/4"),
        ("qjh_uncon.lp", "-11/2"), ("qptestnw.lp", "-129/20"), ("qpinfeasible.lp", "infeasible"),
        ("qpunbounded.lp", "unbounded"), ("qcqp.lp", "quadratic constraint"), ("issue-2585.lp", "integer"),
    ],
)  # fmt: skip
def test_files_from_highs(name, answer):
    try:
        result = xl.solve(xl.read(DATA / "highs" / name))
    except xl.InputError as error:
        assert answer in str(error)
    else:
        assert answer in (str(result.objective), result.status)


def test_mutated_files_give_a_problem_or_our_own_error():
    from benchmarks.fuzz import mutated, outcome

    chance, outcomes = random.Random(0), set()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", xl.InputWarning)
        for _ in range(6000):
            sample = chance.choice(SAMPLES)
            outcomes.add(outcome(sample.name, mutated(chance, sample.read_text("utf-8"))))
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("header", ["rhs,z1,z2", "b,x1,x2"])
def test_a_right_hand_side_that_is_not_last_is_refused(header):
    with pytest.raises(xl.InputError, match="put q last"):
        xl.parse(header + "\n1,2,3\n4,5,6", "csv")


def test_a_file_that_is_written_over_keeps_its_permissions(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("")
    path.chmod(0o640)
    xl.write(xl.example("beale"), path)
    assert path.stat().st_mode & 0o777 == 0o640
