"""Generators as programs, papers and spreadsheets write them."""

import json
import pprint
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from qfverify import Design, InputError
from qfverify.designs import generators

G = [[1, 0, 1, 2], [0, 1, 3, 1]]
SPELLINGS = [
    "[(1,0,1,2),(0,1,3,1)]",
    "((1, 0, 1, 2), (0, 1, -1, 1),)",
    "G = np.array([[1, 0, 1, 2],\n    [0, 1, 3, 1]], dtype=np.int8) % 4",
    "import numpy as np\nG = np.array([\n [1, 0, 1, 2],  # first\n [0, 1, 3, 1],\n])\nprint(G)",
    ">>> G\narray([[1., 0., 1., 2.],\n       [0., 1., 3., 1.]])\n>>> ",
    ">>> G = [[1, 0, 1, 2],\n...      [0, 1, 3, 1]]",
    "Out[3]: \narray([[1, 0, 1, 2],\n       [0, 1, 3, 1]], dtype=int8)",
    "np.array([1,0,1,2,0,1,3,1]).reshape(-1, 4)",
    "np.matrix('1 0 1 2; 0 1 3 1')",
    "['1012', '0131']",
    "Matrix(Integers(4), 2, 4, [1,0,1,2, 0,1,3,1])",
    "Z4 := IntegerRing(4);\nG := Matrix(Z4, 2, 4,\n [1,0,1,\n2,0,1,3,1]);\nC := LinearCode(G);",
    "> C := LinearCode<Z4, 4 | [1,0,1,2], [0,1,3,1]>;",
    "RMatrixSpace(Integers(4), 2, 4) ! [1,0,1,2,0,1,3,1];",
    "(4, 4^2 2^0) Linear Code over IntegerRing(4)\nGenerator matrix:\n[1 0 1 2]\n[0 1 3 1]",
    "matrix(Zmod(4), [[1,0,1,2],[0,1,3,1]])",
    "sage: G = matrix(IntegerModRing(4), 2, [1,0,1,2,0,1,3,1])",
    "matrix(ZZ, [1,0,1,2,0,1,3,1], ncols=4)",
    "MatrixSpace(Zmod(4), 2, 4)([1,0,1,2,0,1,3,1])",
    "[1 0|1 2]\n[---+---]\n[0 1|3 1]",
    "{{1,0,1,2},{0,1,3,1}}",
    "Mod[{{1,0,1,2},{0,1,-1,1}}, 4]",
    "R := Integers(4); G := Matrix(R, 2, 4, [Z4 | 1,0,1,2,0,1,3,1]);",
    "np.array([[1,0,1,2],[0,1,3,1]], int).astype(np.int8)",
    "In[1]:= g = {{1, 0, 1, 2}, (* second *)\n {0, 1, 3, 1}} // MatrixForm",
    "Partition[{1,0,1,2,0,1,3,1}, 4]",
    r"\begin{pmatrix} 1&0&1&2 \\ 0&1&3&1 \end{pmatrix}",
    r"\begin{pmatrix} 1&0&1&2 \ 0&1&3&1 \end{pmatrix}",
    r"$G_1=\left[\begin{array}{cc|cc} 1&0&1&2 \\[2pt] \hline 0&1&{ - 1}&1\\\end{array}\right].$",
    "\\[\n\\mathbf{G}=\\begin{bmatrix}\n1 & 0 &\n 1 & 2\\\\ % one\n0&1&3&1\n\\end{bmatrix}\n\\]",
    r"1 & 0 & 1 & 2 \\ 0 & 1 & 3 & 1 \\",
    "1 0 1 2; 0 1 -1 1",
    "1 0 1 −2; 0 +1 –1 1",
    "G = [1, 0, 1, 2; ...\n 0 1 ...\n 3 1];",
    "G = [1 0 1 2\n     0 1 3 1]",
    "G =\n\n Columns 1 through 3\n\n 1 0 1\n 0 1 3\n\n Column 4\n\n 2\n 1\n",
    "rbind(c(1,0,1,2), c(0,1,3,1))",
    "     [,1] [,2] [,3] [,4]\n[1,]    1    0    1    2\n[2,]    0    1    3    1",
    "2×4 Matrix{Int64}:\n 1  0  1  2\n 0  1  3  1",
    "10 12\n01 31",
    "G = 1012 0131",
    "```\n⎡1 0 1 2⎤\n⎣0 1 3 1⎦\n```",
    "| a | b | c | d |\n|---|---|---|---|\n| 1 | 0 | 1 | 2 |\n| 0 | 1 | 3 | 1 |",
    "My code,,,,\n,,,,\n,1,0,1,2\n,0,1,3,1\n,,,,\nChecked on 2024-01-03,,,,",
    "sep=;\n1,0;0,0;1,0;2,0\n0,0;1,0;3,0;1,0",
    "\ufeff1\u00a00\u200b 1 2\r0 1 3 1\r\x1a",
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_ways_to_write_a_matrix(text):
    assert generators.read(text).matrix.tolist() == G


@pytest.mark.parametrize("seed", range(8))
def test_whatever_python_prints_is_read_back(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(-1, 4, (seed % 4 + 1, rng.integers(1, 90)))
    rows = matrix.tolist()
    texts = [str(matrix), repr(matrix), repr(matrix * 1.0), pprint.pformat(rows)]
    for text in [*texts, json.dumps(rows, indent=2), str(tuple(map(tuple, rows)))]:
        assert generators.read(text).matrix.tolist() == (matrix % 4).tolist(), text
    assert generators.read(rows).matrix.tolist() == (matrix % 4).tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Matrix(Integers(4), 2, 4, [1,0,1,2, 0,1,3])", "declares 2 rows and 4 columns"),
        ("Matrix(Integers(4), 4, 2, [[1,0,1,2],[0,1,3,1]])", "declares 4 rows, but has 2"),
        ("Matrix(Integers(4), 4, [1,0,1,2, 0,1,3,1])", "Magma takes 4"),
        ("Matrix(Integers(8), [[1,0],[0,1]])", "not Z4"),
        ("F := GF(4);\nMatrix(F, [[1,0],[0,1]])", "not Z4"),
        ("matrix(c(1,0,1,2,0,1,3,1), 2, 4)", "cannot read 'c'"),
        ("np.array([[1,0,1],[0,1,3]]).T", "cannot read 'T'"),
        ("G = np.array([[1,0,1],[0,1,3]])\nG = G.T", "line 2"),
        ("Transpose[\n{{1,0,1},{0,1,3}}\n]", "Transpose"),
        ("{{1,0,1},{0,1,3}} // Transpose", "cannot read"),
        ("[1 0 1; 0 1 3]'", "transposed"),
        (r"\begin{pmatrix}1&0\\1&2\end{pmatrix}^T", "cannot read '\\^T'"),
        (r"\begin{pmatrix}1&\cdots&0\\1&\cdots&2\end{pmatrix}", "not printed"),
        (r"\begin{pmatrix}1&&2\\&1&3\end{pmatrix}", "entry 2 of row 1 .* is empty"),
        ("1\t\t2\n\t1\t3", "entry 2 of row 1 .* is empty"),
        (str(np.ones((40, 40), dtype=int)), "not printed"),
        ("2*[[1,0],[0,1]]", "cannot read"),
        ("-[[1,0],[0,1]]", "outside the brackets"),
        ("[[1,0],[0,1]] % 2", "cannot read"),
        ("[[1,0,1,2],[0,1,3,1]", "not closed"),
        ("[[1,0,1,2),[0,1,3,1]]", "closes no bracket"),
        ("[[1,0],[0,1]]\n[[1,1],[0,2]]", "several matrices"),
        ("[[1 0] [0 1]; [1 1] [2 2]]", "several matrices"),
        ("a = [1, 0]\nb = [0, 1]", "second name"),
        ("array([1,0,1,2,\n 0,1,3,1])", "one row or several"),
        ("[[1,0,12],[0,1,31]]", "not '12'"),
        ("1 0 12; 0 1 3 1", "differ in length"),
        ("1 0 4; 0 1 3", "entry 3 of row 1"),
        ("1 0 1.5; 0 1 3", "not '1.5'"),
        ("1 O 1 2\n0 1 3 1", "line 1 .* cannot read 'O'"),
        ("first 1012\n0131", "cannot read 'first'"),
        ("Row,a,b\n1,1,0\n2,0,1", "labels the rows"),
        (",0,1\n0,1,0\n1,0,1", "is empty"),
        ("[" * 50 + "1" + "]" * 50, "nested"),
        ("[1,0,1,2, 0,1,3,1]", "may part rows"),
        ("1 0 1 2 | 0 1 3 1", "may part rows"),
        ("mod([1 0; 0 3], 2)", "cannot read 'mod'"),
        ("a b abc", "c is not among the columns"),
        ("a b aab", "same factor twice"),
        ("5=123 11=124", "same factor twice"),
        ("E=123", "cannot read"),
    ],
)
def test_what_is_not_plainly_one_generator_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        generators.read(text)


def test_what_is_passed_over_is_said():
    notes = generators.read("The code\n1 0 1 2\n# 1 1 1 1\n\n0 1 3 1\n0 0 2 2").notes
    assert ["1 1 1 1" in notes[0], "The code" in notes[1], "line 3" in notes[2]] == [True] * 3


@pytest.mark.parametrize("seed", range(20))
def test_the_type_is_that_of_the_code(seed):
    rng = np.random.default_rng(seed)
    rows = rng.integers(0, 4, (3, 3)) * rng.integers(1, 3, (3, 1)) % 4
    code = {tuple(np.array(u) @ rows % 4) for u in product(range(4), repeat=3)}
    fours = len({tuple(2 * z % 4 for z in word) for word in code}).bit_length() - 1
    twos = len(code).bit_length() - 1 - 2 * fours
    said = generators.read(rows).description()
    assert f"3 x 3 matrix over Z4, of type 4^{fours} 2^{twos}." in said


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b c -ab bc", "D=-AB E=BC"),
        ("fracfact('a b c -AB +bc')", "D=-AB E=BC"),
        ('d = pyDOE3.fracfact("a b ab c")', "C=AB"),
        ("{'a'}\n{'b'}\n{'A'}\n{'abA'}", "D=ABC"),
        ("-a b ab", "C=-AB"),
        ("1 2 3 12 -13", "D=AB E=-AC"),
        ("I=1245=136", "E=ABD F=AC"),
        ("I = −124 = 135 = −2345.", "D=-AB E=AC"),
        ("5 = 1·2·3, 6 = 234", "E=ABC F=BCD"),
        ("9=123 10=124 11=1*2*10 12=3(10)", "J=ABC K=ABD L=D M=ABCD"),
        ("D = ±AB and E = ±AC", "D=AB E=AC"),
        ("$x_4 = x_1 x_2$, $x_{5} = -x_1 x_3$", "D=AB E=-AC"),
        ("x₄ = x₁x₂", "D=AB"),
        (
            "Design Generators: D = AB, E = AC\nDefining Relation: I = ABD = ACE\n= BCDE",
            "D=AB E=AC",
        ),
        ('Screening plan\r\n"D=AB",\r\n"E=AC",', "D=AB E=AC"),
        ("I + ABD - ACE - BCDE", "D=AB E=-AC"),
    ],
)
def test_ways_to_write_words(text, expected):
    assert " ".join(generators.read(text).design.written()) == expected


def test_files(tmp_path):
    np.savetxt(tmp_path / "g.txt", G, header="made by NumPy")
    np.save(tmp_path / "g.npy", G)
    (tmp_path / "wide.txt").write_text("1\t0\t1\t2\r\n0\t1\t3\t1", "utf-16")
    book = Workbook()
    for row in [["Generator"], [], *([None, *row] for row in G)]:
        book.active.append(row)
    book.save(tmp_path / "g.xlsx")
    for path in tmp_path.iterdir():
        assert Design.from_generator(path) == Design.from_generator(G), path.name


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"0123 ,;\n[](){}-=&.'aI", "\\\\", "matrix(", "10"])))
def test_noise_is_read_or_refused(pieces):
    try:
        read = generators.read("".join(pieces))
    except InputError:
        return
    if isinstance(read, generators.Z4Generator):
        assert read.matrix.size and set(read.matrix.flat) <= {0, 1, 2, 3}
    else:
        assert read.design.factors == len(read.names)
