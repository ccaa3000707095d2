import io
import json
import pprint

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from polar3lite._cli.command import parser
from polar3lite._cli.interpret import interpret
from polar3lite._cli.source import decode

A = [[-1.5, 2.0, 0.0], [4.0, 0.005, 600.0]]
Z = [[1 + 2j, -1j], [3, 0.5 - 0.25j]]
MARKET = "%%MatrixMarket matrix"
BODY = "-1.5 2 0\n4 0.005 600"


PARSER = parser()


def parse(text, *options):
    return interpret(text, PARSER.parse_args(options), [])["a"]


@pytest.mark.parametrize(
    "text",
    [
        "[[-1.5, 2, 0], [4, 5e-3, 600]]",
        "((-1.5, 2, 0,), (4, .005, 600.),)",
        "{{-1.5, 2, 0}, {4, 0.005, 600}};",
        "[-1.5, 2, 0]\n[4, 0.005, 600]",
        "a = np.array([[-1.5, 2, 0],  # first\n  [4, 0.005, 600]], dtype=np.float32)",
        "[array([-1.5, 2, 0]), array([4, 0.005, 600])]",
        "[[np.float64(-1.5), 2, 0], [4, 0.005, np.int64(600)]]",
        "[-1.5 2 0; 4 0.005 600]",
        "```json\n[[-1.5, 2, 0], [4, 0.005, 600]]\n```",
        "x,y,z\n-1.5,2,0,\n4,0.005,600,",
        "A = [-1.5, 2, 0;  % first\n 4, 0.005, ...\n 600;];",
        "[-1.5 2 0\n 4 0.005 600]",
        "Gain [dB]\n[[-1.5 2\n  0]\n [4 0.005 600]]",
        "-1.5 2 0; 4 0.005 600",
        "-3/2 2 0\n4 1/200 600",
        "[-3/2 2 0; 4 1/200 600]",
        "A =\n\n   1.0e+03 *\n\n   -0.0015    0.0020         0\n    0.0040  0.000005    0.6000\n",
        "static const float m[2][3] = {\n  {-1.5f, 2.f, 0}, /* x */\n  {4.0F, 5e-3f, 600.0f},\n};",
        "float m[][3] =\n{ // rows\n  {-1.5f, 2, 0},\n  {4, .005f, 600}\n};",
        "tensor([[-1.5, 2., 0.],\n  [4., 5e-3, 600.]], device='cuda:0',\n grad_fn=<MmBackward0>)",
        "Parameter containing:\ntensor([[-1.5, 2, 0], [4, 0.005, 600]], requires_grad=True)",
        "| x | y | z |\n|---|:-:|--:|\n| -1.5 | 2 | 0 |\n| 4 | 0.005 | 600 |",
        "x | y | z\n--- | --- | ---\n-1.5 | 2 | 0\n4 | 0.005 | 600",
        "| | | |\n|-|-|-|\n|-1.5|2|0|\n|4|0.005|600|",
        "|    |    0 |     1 |   2 |\n|---:|-----:|------:|----:|\n| 0 | -1.5 | 2 | 0 |\n"
        "|  1 |  4   | 0.005 | 600 |",
        "| axis | x | y | z |\n|-|-|-|-|\n| **a** | -1.5 | 2 | 0 |\n| b c | 4 | 0.005 | 600 |",
        "x y z\n0 -1.5 2. 0.\n1 4. 0.005 600.",
        "     [,1]  [,2] [,3]\n[1,] -1.5 2.000    0\n[2,]  4.0 0.005  600",
        "    V1    V2  V3\n1 -1.5 2.000   0\n2  4.0 0.005 600",
        '"","V1","V2","V3"\n"1",-1.5,2,0\n"2",4,0.005,600',
        '"";"V1";"V2";"V3"\n"1";-1,5;2;0\n"2";4;0,005;600',
        '"roll" "pitch" "yaw"\n"1" -1.5 2 0\n"2" 4 0.005 600',
        "Matrix (2x3):\nfirst -1.5 2 0\nsecond 4 0.005 600",
        ",x,y,z,\na,-1.5,2,0,\nb,4,0.005,600,",
        "x: -1.5 2 0\ny: 4 0.005 600",
        "name,x,y,z\nrow 1,-1.5,2,0\nrow 2,4,0.005,600",
        "-1.5,2,0;4,0.005,600",
        "-1.5 2 0;\n4 0.005 600;",
        "A =\n\n   -1.5000    2.0000         0\n    4.0000    0.0050  600.0000\n",
        "-1.5\t2\t0\r4\t0.005\t600\r",
        "\t-1.5 2\t0\n\t4 0.005 600",
        "x,y,z\r\n-1.5, 2, 0,\r\n,,,\r\n4, 0.005, 600,\r\n\x1a",
        '"x";"y";"z"\n"-1,5";"2";"0"\n"4";"0,005";"600"',
        '"-1,5",2,0\n4,"0,005",600',
        "sep=;\nRun 3;;\n\n-1,5;2;0\n;;\n4;5,0E-03;600",
        "-1,5 2 0\n4 0,005 600",
        "-1,5\t2\t0\n4\t0,005\t600",
        " -1.5D+00  2.0d0  0.0D+00\n  4.0D+00  5.0D-03  +6.0E+02",
        "\u22121.5\u00a02 0\n4 5e\u22123 600",
        "# 1 2 3\n% a\n// b\n! c\n-1.5 2 0 # first\n\n# 7 8 9\n4 0.005 600",
        *[
            f"{title}\n{BODY}"
            for title in [
                *("Matrix 1", "Run 3 results", "3x3 rotation", "2026-01-05", "[m] [m] [m]"),
                *("a11 a12 a13", "i j k", "Exported on 5 May 2026, at 10:30", "(units: mm)"),
            ]
        ],
    ],
)
def test_each_form_of_a_real_matrix_is_read(text):
    assert parse(text) == A


@pytest.mark.parametrize(
    "text",
    [
        str(Z),
        str(np.array(Z)),
        repr(np.array(Z, np.complex64)),
        "[1+2i -i; 3 0.5 - 0.25i]",
        "   1.0000 + 2.0000i   0.0000 - 1.0000i\n   3.0000 + 0.0000i   0.5000 - 0.2500i",
        "(1+2j),-1j\n3,(0.5-0.25j)",
        "1+2i;-1i\n3;0,5-0,25i",
    ],
)
def test_each_form_of_a_complex_matrix_is_read(text):
    assert parse(text) == Z


@pytest.mark.parametrize("columns", [None, ["x", "y", "z"], ["roll", "pitch", "yaw"]])
@pytest.mark.parametrize("index", [None, [7, 3], ["a", "b"], pd.Index([0, 1], name="run")])
def test_whatever_pandas_prints(columns, index):
    frame = pd.DataFrame(A, index, columns)
    assert parse(str(frame)) == A
    if frame.index.name is None and (columns or index != [7, 3]):  # Else it may be a lost cell.
        for separator in ",;\t":
            assert parse(frame.to_csv(sep=separator)) == A


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    "a", [A, Z, [[1, 2], [2, 0]], [[0, -2], [2, 0]], [[1, 2 - 1j], [2 + 1j, 3]]], ids=str
)
def test_whatever_scipy_writes_for_matrix_market(form, a):
    scipy.io.mmwrite(file := io.BytesIO(), form(np.array(a)), comment="1 2 3")
    assert parse(decode(file.getvalue())) == a
    assert parse(decode(b"\xef\xbb\xbf\x1b[1m" + file.getvalue())) == a


def saved(a):
    np.savetxt(file := io.StringIO(), a, header="a matrix")
    return file.getvalue()


@given(
    arrays(
        st.sampled_from([float, complex, np.int32]),
        array_shapes(min_dims=2, max_dims=2, max_side=7),
        elements={"allow_nan": False, "allow_infinity": False},
    )
)
def test_whatever_python_and_numpy_print(a):
    with np.printoptions(floatmode="unique"):
        texts = [str(a), repr(a), saved(a), pprint.pformat(a.tolist())]
    texts.append(str(tuple(map(tuple, a.tolist()))))
    texts.append(str([list(row) for row in a]))
    if a.dtype != complex:
        texts.append(json.dumps(a.tolist(), indent=2))
    for text in texts:
        assert parse(text) == a.tolist(), text


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1250",
        "cp1251",
        "cp1252",
    ],
)
def test_each_encoding_is_read(encoding):
    text = "Angles in \u00b0\r\n-1.5 2 0\r\n4 0.005 600"
    assert parse(decode(text.encode(encoding))) == A


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the input holds no numbers"),
        ("# a\nx,y", "line 2: the input holds no numbers"),
        ("[]", "line 1: the matrix is empty"),
        ("[[], []]", "line 1: a row is empty"),
        ("1,2,3\n4,,6", "line 2: a cell is empty"),
        ("1,2,\n4,5,6", "line 1: a cell is empty"),
        ("x,y,z\n1,2,\n4,5,", "line 2: a cell is empty, under 'z'"),
        ("1\t\t3\n4\t\t6", "line 1: a cell is empty"),
        ("1\t2\n\t4", "line 2: a cell is empty"),
        ("[[1,2],\n[3,,4]]", "line 2: a cell is empty"),
        ("1 2 3\n\n4 5", "line 3: ragged rows"),
        ("[[1, 2],\n [3]]", "line 2: ragged rows"),
        ("1 2 x3\n4 5 6", "line 1: 'x3' is not a number"),
        ("l 2 3\n4 5 6", "line 1: 'l' is not a number"),
        ("1O 2O\n4 5", "line 1: '1O' is not a number"),
        ("1.0.0\n4", "line 1: '1.0.0' is not a number"),
        ("x,y\nabc,2\n4,5", "line 2: 'abc' is not a number; if this line is a title"),
        ("1,5;2,x\n4;5", "line 1: '2,x' is not a number"),
        ("1 2 3 oops\n4 5 6", "line 1: 'oops' is not a number"),
        ("1,2,3\n4,5 6\n7,8,9", "line 2: '5 6' is not a number"),
        ("nan nan\n4 5", "line 1: 'nan' is not a finite number"),
        ("[[1,\nNaN]]", "line 2: 'NaN' is not a finite number"),
        ("1 1e999", "line 1: '1e999' is too large"),
        ("1,2\n#N/A,4\n5,6", "line 2: '#N/A' is not a number"),
        ("10 %;20 %\n1;2", "line 1: '10 %' is not a number"),
        ("1 2\n3 4\nTotal 4 6", "line 3: 'Total' is not a number"),
        (",a,b\n0.5,1,2\n1,3,4", "line 1: the first column has no heading"),
        (",2,3\n4,5,6\n7,8,9", "line 1: a cell is empty"),
        ("l 2 3\nO 5 6", "line 1: 'l' is not a number"),
        ("1O 2 3\n4x 5 6", "line 1: '1O' is not a number"),
        ("x1.5 2 3\ny4.5 5 6", "line 1: 'x1.5' is not a number"),
        ("nan 2 3\ninf 5 6", "line 1: 'nan' is not a finite number"),
        (",x,y,z\na,1,2,\nb,3,4,", "line 2: a cell is empty"),
        (",x,y\na,1,\nb,3,4\nc,5,6", "line 2: "),
        (",x,y\na,1,2\nb,3,4\nc,5,", "line 4: a cell is empty"),
        ("a 1 2\nb 3 4\n5 6 7", "line 3: '5' is unlike a label"),
        ("alpha 1 2x\nbeta 3 4\ngamma 5 6", "line 1: '2x' is not a number"),
        ("alpha 1 2\nbeta 3 x\ngamma 5 6", "line 2: 'x' is not a number"),
        ("alpha 1\nbeta 3 4\ngamma 5 6", "line 1: "),
        ("alpha 1 2 3\nbeta 3 4\ngamma 5 6", "line 1: "),
        ("x y\n0 1. 2.\n1 3.\n2 5. 6.", "line 3: ragged"),
        ("| a | b |\n|---|---|\n| 1 | |\n| 3 | 4 |", "line 3: a cell is empty"),
        ("1/0 1", "line 1: '1/0' divides by zero"),
        ("1/2/3 1", "line 1: '1/2/3' is not a number"),
        ("{1f, 2}", "line 1: '1f' is not a number"),
        ("1 2\n1.0e+03 *\n3 4", "line 2: "),
        (f"{MARKET} coordinate real general\n2 2 2\n1 1 5", "line 2: .* 2 entries, but 1"),
        (f"{MARKET} coordinate real general\n2 2 1\n3 1 5", "line 3: .* outside"),
        (f"{MARKET} coordinate real general\n9999 9999 0", "line 2: .* size limit"),
        (f"{MARKET} array real symmetric\n2 3", "line 2: .* cannot be 2x3"),
        (f"{MARKET} dense", "line 1: .* no Matrix Market form"),
        (str(np.eye(50)), "line [14]: the printout is shortened"),
        (repr(np.ones((2000, 2))), "line 4: the printout is shortened"),
        ("1 2 \u2026 9\n1 2 \u2026 9", "line 1: the printout is shortened"),
        ("1,2;3,4", "line 1: this may be rows, or one row with decimal commas"),
        ("1,5, 2,5\n3,5, 4,5", "line 1: commas may split cells or mark decimals"),
        ("1,234\t5\n6\t7", "line 1: .* decimals or thousands"),
        ("1\u202f234 5\n6\u202f789 7", "line 1: .* one number or two"),
        ("1,5;2\n3.5;4", "line 1: '1,5' has a comma, but '3.5' on line 2 has a point"),
        ("[1,5 2,5; 3,5 4,5]", "line 1: a row is split by both"),
        ("[1, 2,\n 3, 4]", "line 1: this may end a row or wrap"),
        ("[1 2; 3 4]'", "line 1: there is text after the matrix"),
        ("[[1, 2]]\n[[3, 4]]", "line 2: there is text after the matrix"),
        pytest.param(f'"{"a" * 200000}",b\n1,2', "line 1: a quotation mark", id="long title"),
        ("[[1, 2],\n [3, 4]", "line 1: '\\[' is never closed"),
        ("[[1, 2), [3, 4]]", "line 1: '\\)' matches no opening"),
        ("[[[1]]]", "nested too deeply"),
        pytest.param("[" * 10**6, "line 1: .* nested too deeply", id="deep"),
        pytest.param(("1 " * 300 + "\n") * 300, "line 300: .* size limit", id="square"),
        pytest.param(str([[1] * 300] * 300), "line 1: .* size limit", id="square-json"),
        pytest.param("1," * 2 * 10**6, "line 1: .* size limit", id="long"),
    ],
)
def test_broken_or_ambiguous_text_is_refused_with_its_line(text, message):
    with pytest.raises(ValueError, match=message):
        parse(text)


@settings(max_examples=1000)
@given(st.text('012.,;-+eijf x"#%[]()|/*\t\n', max_size=25))
def test_any_text_gives_a_matrix_or_a_line_number(text):
    try:
        outcome = parse(text)
    except ValueError as error:
        outcome = str(error)
    assert outcome.startswith("line ") if isinstance(outcome, str) else np.ndim(outcome) == 2
