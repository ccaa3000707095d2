"""The reader gives the matrix that was meant, or refuses. Options settle a second reading."""

import json

import numpy as np
import pytest

from polar3lite._cli import main

POSE = "0 -1 0 5\n1 0 0 6\n0 0 1 7\n0 0 0 1"
TURN = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]


@pytest.fixture
def run(capsys, tmp_path):
    """Return a function that gives the output, or None for a refusal, and standard error."""

    def command(text, *options):
        (tmp_path / "input").write_text(text, "utf-8")
        status = main(["--json", *options, str(tmp_path / "input")])
        out, err = capsys.readouterr()
        return (None if status else json.loads(out)), err

    return command


@pytest.mark.parametrize("label", ["float T[4][4] = ", "Transform: ", "T = ", "T =\n"])
def test_a_label_before_a_pose(run, label):
    found, notes = run(label + POSE, "--pose")
    assert (found["a"], found["translation"], notes) == (TURN, [5, 6, 7], "")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"R: {TURN}", []),
        (f"H: {np.array(TURN)}", []),
        (f">>> print(a)\n{np.array(TURN)}", []),
        (f">>> {TURN}", []),
        ("Rotation Matrix = 0 -1 0\n1 0 0\n0 0 1", []),
        ("R: 0,-1,0\n1,0,0\n0,0,1", []),
        ("R: 0 -1 0 1 0\n0 0 0 1", ["--order", "row"]),
        ("R: [0, 1, 0, -1,\n 0, 0, 0, 0,\n 1]", ["--order", "column"]),
        ("R: 0, -1, 0, 1,\n0, 0, 0,\n0, 1", ["--order", "row"]),
        ("computed style: rotate(90deg)", []),
        ("2026-01-05 10:30:00 INFO R: 0 -1 0\n1 0 0\n0 0 1", []),
    ],
)
def test_a_label_in_each_layout(run, text, options):
    found, notes = run(text, *options)
    assert found["a"] == TURN
    assert bool(notes) == text.startswith(">>>")


def test_a_label_in_an_argument_is_no_file_name(capsys):
    assert main(["--json", "R: 2 0"]) == main(["--json", "transform: none"]) == 0
    assert capsys.readouterr().out.startswith('{"a": [[2.0, 0.0]]')


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Frame: 12\n1 5 7\n3 4 7", "read 2x3 from lines 2 to 3"),
        ("a,b\nmm,mm\n4,5\n7,8\nSaved by hand", "read 2x2 from lines 3 to 4"),
        ("[[1, 2]] # a", "read 1x2 from line 1,"),
        ("a 1 2\nb 3 4", "read 2x2"),
    ],
)
def test_one_note_says_which_lines_were_read(run, text, note):
    (line,) = run(text)[1].splitlines()
    assert note in line


FLAT_TURN = "0 -1 0 1 0 0 0 0 1"


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("0,1,2\n1,2,3\n4,5,6\n7,8,10", {"--header": (3, 3), "--no-header": (4, 3)}),
        ("0,1\n0.5,0.25\n1.5,2.0\n3.5,1.0", {"--header": (3, 2), "--no-header": (4, 2)}),
        ("2021,2022\n5,7\n9,4\n3,3", {"--header": (3, 2), "--no-header": (4, 2)}),
        ("size: 3 3 1\n1 2 3\n4 5 6\n7 8 10", {"--header": (3, 3), "--no-header": (4, 3)}),
        ("0,0.5,0.25\n1,1.5,0.75\n2,2.5,0.1", {"--index": (3, 2), "--no-index": (3, 3)}),
        ("id,x,y\n1,0.5,0.25\n2,1.5,0.75\n3,2.5,0.1", {"--index": (3, 2), "--no-index": (3, 3)}),
        ("id,x,y\n17,5,2\n4,1,7\n9,2,1", {"--index": (3, 2), "--no-index": (3, 3)}),
        ("a 1 2\nb 3 4\nTotal 4 6", {"--index": (3, 2)}),
        ("0 -1 0\n1 0 0\n0 0 1\n\n5 6 7", {"--shape 4x3": (4, 3)}),
        ("# A\n1 2\n3 4\n# B\n5 6\n7 8", {"--shape 4x2": (4, 2)}),
        ("0,5488\n3,7151\n2,6027", {"--shape 3x2": (3, 2)}),
        (FLAT_TURN, {"--shape 3x3 --order row": (3, 3), "--shape 1x9": (1, 9)}),
        (str(list(range(12))), {"--shape 3x4 --order row": (3, 4), "--shape 1x12": (1, 12)}),
        (f"{FLAT_TURN}\n" * 5, {"--shape 5x9": (5, 9)}),
        ("0.1 0 -1 0 5 1 0 0 6 0 0 1 7\n" * 2, {"--shape 2x13": (2, 13)}),
        (POSE, {"--pose": (3, 3), "--no-pose": (4, 4)}),
        ("[0 -1 0 5; 1 0 0 6; 0 0 1 7]", {"--pose": (3, 3), "--no-pose": (3, 4)}),
        ("[1 0 0 0; 0 1 0 0; 0 0 1 0; 5 6 7 1]", {"--no-pose": (4, 4)}),
    ],
)
def test_a_second_reading_is_refused_with_the_option_that_settles_it(run, text, readings):
    found, message = run(text)
    assert found is None
    for options, shape in readings.items():
        assert all(word in message for word in options.split())
        assert np.shape(run(text, *options.split())[0]["a"]) == shape


@pytest.mark.parametrize(
    "a",
    [
        [[1, 2, 3], [4, 5, 6], [7, 8, 10]],
        [[1, 2], [3, 4], [5, 6]],
        [[0, 1], [1, 0]],
        [[0, 1], [-0.5, 0]],
        [[0, 1, 2], [3, 4, 5], [6, 7, 8]],
        [[1, 2, 3], [2, 4, 6], [3, 6, 10]],
        np.vander([1, 2, 3, 4]).tolist(),
        np.vander([0, 1, 2, 3], 3, increasing=True).tolist(),
        np.vander([0.5, 1, 2]).tolist(),
        *[np.eye(n).tolist() for n in (1, 2, 3, 4, 9)],
        *[(x * np.eye(4) + np.eye(4, k=k)).tolist() for x in (0, 1, 2) for k in (1, -1)],
    ],
)
@pytest.mark.parametrize("title", ["", "Rotation matrix\n"])
@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_a_table_as_people_type_it(run, a, title, separator):
    text = title + "\n".join(separator.join(f"{x:g}" for x in row) for row in a)
    assert run(text)[0]["a"] == a


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a,b,c\nNA,NA,NA\n4,5,6\n7,8,9", 2),
        ("#N/A,#N/A,#N/A\n4,5,6\n7,8,9", 1),
        ("None None\n4 5", 1),
        ("R: None None\n4 5", 1),
        ("[oops 2;\n 4 5]", 1),
        ("[null, null]\n[4, 5]", 1),
        (",a,b\nfirst,,\nsecond,4,5\nthird,7,8", 2),
        ("name,a,b\nfirst,,\nsecond,4,5\nthird,7,8", 2),
        ("name a b\nfirst NA NA\nsecond 4 5\nthird 7 8", 2),
        (",a,b\nfirst,1.5,2\nsecond,,4.25", 3),
        ("first,1.5,2\nsecond,,4.25", 2),
        ("H: [[1 x]\n [3 4]]", 1),
        ("R: 1 2 3\n4 x 6\n7 8 9", 2),
    ],
)
def test_a_refusal_names_the_line_at_fault(run, text, line):
    found, message = run(text)
    assert found is None
    assert message.startswith(f"polar3lite: line {line}: ")


def test_the_advice_for_a_line_that_ends_in_a_row_keeps_it(run):
    found, message = run("The pose that we have found is " + POSE, "--pose")
    assert (found, "#" in message, "':'" in message) == (None, True, True)


def test_a_pose_that_may_have_lost_a_row_is_refused(run):
    found, message = run(POSE.split("\n", 1)[1], "--pose")
    assert (found, "last row is 0 0 0 1" in message) == (None, True)


def test_every_entry_of_a_complex_matrix_is_a_pair(run):
    assert run("[1 2i; 3 4]")[0]["a"] == [[[1, 0], [0, 2]], [[3, 0], [4, 0]]]


@pytest.mark.parametrize(
    ("text", "a"),
    [
        ("  A =\n1 2 3\n4 5 6\n7 8 9", [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        ("# from data/*.csv\n1 2\n# and runs/*/x\n3 4", [[1, 2], [3, 4]]),
        ("1 2 /* a\n5 6 # b */ \n3 /* c */ 4 // d /*", [[1, 2], [3, 4]]),
        ("[0.5 -0.5j; 0.5 +0.5j]", [[[0.5, 0], [0, -0.5]], [[0.5, 0], [0, 0.5]]]),
        ("[[1. +2.j 3. +0.j]\n [1. +2.j 3. +1.j]]", [[[1, 2], [3, 0]], [[1, 2], [3, 1]]]),
        ("Matrix (2x2):\nfirst 1 2\nsecond 3 4", [[1, 2], [3, 4]]),
        ("Shape: (2, 2)\n[[1, 2], [3, 4]]", [[1, 2], [3, 4]]),
        ("Size: 3 3\n1 0 0\n\n0 1 0\n0 0 1", np.eye(3).tolist()),
        ("{'R': [[0, -1], [1, 0]]}", [[0, -1], [1, 0]]),
        ("%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 7", [[0, 7]]),
        ("%%MatrixMarket matrix array unsigned-integer general\n1 2\n1\n2", [[1, 2]]),
        ('{"R": [[0, -1], [1, 0]]}', [[0, -1], [1, 0]]),
        (json.dumps({"t": [5, 6], "R": [[0, -1], [1, 0]], "id": 7}, indent=2), [[0, -1], [1, 0]]),
        ("Mat3 m{{2, 0}, {0, 3}};", [[2, 0], [0, 3]]),
        (">> A\n\nA =\n\n     1     2\n     3     4\n\n>> ", [[1, 2], [3, 4]]),
        ("In [3]: R\nOut[3]:\narray([[1, 2],\n       [3, 4]])\n\nIn [4]: ", [[1, 2], [3, 4]]),
        ("----\nNone given\n>>> a\n0 5\n1 6\n3 7", [[0, 5], [1, 6], [3, 7]]),
        ("Frame: 12\n,x\n0,5\n1,6\n2,7", [[5], [6], [7]]),
        (",1,2\n1,0,-1\n2,1,0", [[0, -1], [1, 0]]),
        ("Matrix3d m; m << 2, 1, 0,\n0, 3, 0,\n0, 0, 4;", [[2, 1, 0], [0, 3, 0], [0, 0, 4]]),
        ("#x,y\n#1,2\n3,4 #first\n#size 2 2\n######\n5,6", [[3, 4], [5, 6]]),
    ],
)
def test_text_from_real_use_is_read(run, text, a):
    assert run(text)[0]["a"] == a


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[
            (text.replace("#", error), "spreadsheet's error")
            for error in ["#NV", "#¡DIV/0!", "####", "#Н/Д", "#名前?", "#NOM ?"]
            for text in [
                "1;0;0\n#;1;0\n0;0;1",
                "1 0 #\n0 1 #",
                "1,#\n2,3",
                "a\t1\t#\nb\t3\t4",
                "#;#\n1;2",
            ]
        ],
        ("1\n#NV\n3", "spreadsheet's error"),
        ("-nan(ind);-nan(ind)\n1;0", "not a finite number"),
        ("-nan(ind) -nan(ind)\n1 0", "not a finite number"),
        ("sqrt(2) 1\nsqrt(3) 2", "'sqrt(2)' is not a number"),
        ("m11: 2, m12: 1, m21: 0, m22: 3", "line 1"),
        ("r1: 1 2 r2: 3 4", "'r2:'"),
        ("set(2, 1, 0,\n0, 3, 0,\n0, 0, 4", "line 1"),
        ("A = [[1, 2], [3, 4]]\nB = [[5, 6], [7, 8]]", "another matrix"),
        ('{"A": [[1, 2]], "B": [[5, 6]]}', "the matrices 'A', 'B'"),
        ("transpose([0 -1 0; 1 0 0; 0 0 1])", "'transpose(...)' is not evaluated"),
        ("B = inv([[2, 1], [0, 3]])", "'inv(...)' is not evaluated"),
        ("np.diag([1, 2, 3])", "'np.diag(...)' is not evaluated"),
        ("mat3x3((1, 0, 0), (0, 0, 1), (0, -1, 0))", "by columns"),
        ("glm::mat2(1, 2, 3, 4)", "by columns"),
        ("-[[1, 2], [3, 4]]", "'-' stands before"),
        ("A = 2 * [1 2; 3 4]", "stands before"),
        ('"rotate(30deg)"', "CSS transform inside other text"),
        ("div { transform: rotate(30deg); }", "CSS transform inside other text"),
        ('{"R": [[NaN, 1], [0, 1]]}', "'NaN' is not a finite number"),
        ("[[1,sqrt(2)],[0,1]]", "'sqrt(...)' is not evaluated"),
        ("k,x,y,note\na,1,2,ok\nb,3,4,ok", "line 2: 'ok' is not a number\n"),
        ("np.array([[1, 2], [3, 4]]).T", "text after the matrix"),
        ("2 * f([[1, 2], [3, 4]])", "line 1"),
        ("1 2\n/* 3 4", "never closed"),
    ],
)
def test_text_from_real_use_is_refused_with_its_cause(run, text, cause):
    found, message = run(text)
    assert found is None
    assert cause in message


def test_a_missing_value_is_not_blamed_on_a_title(run):
    assert run("NaN 2 3\n4 5 6")[1] == "polar3lite: line 1: 'NaN' is not a finite number\n"


@pytest.mark.parametrize(
    ("text", "is_reflection", "is_poor"),
    [
        ("[0.6 0.8 0; 0.8 -0.6 0; 0 0 1.0000001]", True, True),
        ("[0.6 0.8 0; 0.8 -0.6 0; 0 0 0.9999999]", True, True),
        ("[3 0 0; 0 2 0; 0 0 -1]", True, False),
        ("[-2]", True, False),
        ("[1 1 1; 1 1 1; 1 1 1]", False, True),
        ("[1 2 3; 4 5 6; 7 8 9]", False, False),
        ("[0 -1; 1 0]", False, False),
    ],
)
def test_a_doubtful_nearest_rotation_gets_a_note(run, text, is_reflection, is_poor):
    notes = run(text, "--rotation")[1]
    assert ("reflection" in notes, "poorly determined" in notes) == (is_reflection, is_poor)
    assert run(text)[1] == ""
