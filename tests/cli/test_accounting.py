"""Whatever the reader guesses, nothing is left out in silence."""

import json
import re
from collections import Counter

import numpy as np
import pandas as pd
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
    assert bool(notes) == text.startswith((">>>", "computed style", "2026"))


def test_a_label_in_an_argument_is_no_file_name(capsys):
    assert main(["--json", "R: 2 0"]) == main(["--json", "transform: none"]) == 0
    assert capsys.readouterr().out.startswith('{"a": [[2.0, 0.0]]')


@pytest.mark.parametrize(
    ("text", "shape", "note"),
    [
        ("first,,\nsecond,1,5\nthird,3,4", (2, 2), "left out line 1, and column 1"),
        (
            "Stress tensor\n1 0.5 0.25\n2 0.1 0.3\n3 0.7 0.9",
            (3, 3),
            "if the first column is an index",
        ),
        ("Frame: 12\n1 5 7\n3 4 7", (2, 3), "read 2x3 from lines 2 and 3; left out line 1"),
        ("Pose 7: 1 5\n3 4", (2, 2), "left out 'Pose 7:' on line 1"),
        ("Image size in pixels: 640 480\n1 2 4", (1, 3), "from line 2; left out line 1"),
        ("a,b\nmm,mm\n4,5\n7,8", (2, 2), "left out lines 1 and 2"),
        ("a,b\n,\n4,5\n7,8", (2, 2), "from lines 3 and 4; left out line 1"),
        ("x y\n0 1.5 2\n1 3 4", (2, 2), "left out line 1, and column 1"),
        (
            "t\n,x,y\na,1,2\nb,3,4",
            (2, 2),
            "read 2x2 from lines 3 and 4; left out lines 1 and 2, and column 1",
        ),
        ("1 2 # a\n# b\n3 4", (2, 2), "from lines 1 to 3; left out line 2, and '# a' on line 1"),
        ("     [,1] [,2]\n[1,] 5 6\n[2,] 7 8", (2, 2), "left out line 1, and column 1"),
        ("array([[1, 2]], dtype=int8)", (1, 2), "left out 'dtype=int8' on line 1"),
        ("rotate(9deg) /* scale(2) */", (3, 3), "left out '/* scale(2) */' on line 1"),
        ("%%MatrixMarket matrix array real general\n1 1\n5", (1, 1), "left out lines 1 and 2"),
        ("1 2\n# x\n" * 99, (99, 2), "left out lines 2, 4, 6, 8, 10, 12 and more up to 198"),
        ("R\n0 -1\n1 0", (2, 2), "if the first column is an index"),
        (",Rotation\n0,-1\n1,0", (2, 2), "if the first column is an index"),
        ("0,1,2\n" + "5,6,7\n" * 4, (5, 3), "header, start it with # to get 4x3"),
    ],
)
def test_what_is_left_out_or_in_doubt_is_named(run, text, shape, note):
    found, notes = run(text)
    assert np.shape(found["a"]) == shape
    assert note in notes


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
    assert (found, "#" in message, "':'" in message) == (None, False, True)


def test_a_pose_that_may_have_lost_a_row_gets_a_note(run):
    assert "last row is 0 0 0 1" in run(POSE.split("\n", 1)[1], "--pose")[1]


def test_every_entry_of_a_complex_matrix_is_a_pair(run):
    assert run("[1 2i; 3 4]")[0]["a"] == [[[1, 0], [0, 2]], [[3, 0], [4, 0]]]


def lines_named(said):
    """Return the lines that a refusal names, or that a note says were left out."""
    found = re.search(r"left out (.*)|^polar3lite: (line .*)", said, re.M)
    words = re.sub(r"'.*' on|column 1", "", found[1] or found[2]) if found else ""
    lists = " ".join(re.findall(r"lines? ((?:\d+|, | and | to )+)", words))
    ranges = re.findall(r"(\d+)(?: to (\d+))?", lists)
    return {k for first, last in ranges for k in range(int(first), int(last or first) + 1)}


@pytest.mark.parametrize(
    ("text", "a"),
    [
        ("  A =\n1 2 3\n4 5 6\n7 8 9", [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        ("# from data/*.csv\n1 2\n3 4\n# and runs/*/x\n5 6\n7 8", [[1, 2], [3, 4], [5, 6], [7, 8]]),
        ("1 2 /* a\n5 6 # b */ \n3 /* c */ 4 // d /*", [[1, 2], [3, 4]]),
        ("[0.5 -0.5j; 0.5 +0.5j]", [[[0.5, 0], [0, -0.5]], [[0.5, 0], [0, 0.5]]]),
        ("[[0.5 -0.5j]\n [0.5 +0.5j]]", [[[0.5, 0], [0, -0.5]], [[0.5, 0], [0, 0.5]]]),
        ("%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 7", [[0, 7]]),
        ("%%MatrixMarket matrix array unsigned-integer general\n1 2\n1\n2", [[1, 2]]),
        ("svd([[2, 1], [0, 3]])", [[2, 1], [0, 3]]),
        ("[u, s] = svd([2 1; 0 3]);", [[2, 1], [0, 3]]),
        ('{"R": [[0, -1], [1, 0]]}', [[0, -1], [1, 0]]),
        (json.dumps({"t": [5, 6], "R": [[0, -1], [1, 0]], "id": 7}, indent=2), [[0, -1], [1, 0]]),
        ("Mat3 m{{2, 0}, {0, 3}};", [[2, 0], [0, 3]]),
        (">> A\n\nA =\n\n     1     2\n     3     4\n\n>> ", [[1, 2], [3, 4]]),
        ("In [3]: R\nOut[3]:\narray([[1, 2],\n       [3, 4]])\n\nIn [4]: ", [[1, 2], [3, 4]]),
        ("----\nNone given\n>>> a\n0 5\n1 6\n2 7", [[0, 5], [1, 6], [2, 7]]),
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
        ("m11: 2, m12: 1, m21: 0, m22: 3", "names stand between the numbers"),
        ("r1: 1 2 r2: 3 4", "names stand between the numbers"),
        ("set(2, 1, 0,\n0, 3, 0,\n0, 0, 4", "line 1"),
        ("f([[1, 2], [3, 4]], [[5, 6], [7, 8]])", "another matrix"),
        ("np.array([[1, 2], [3, 4]]).T", "text after the matrix"),
        ("2 * f([[1, 2], [3, 4]])", "line 1"),
        ("1 2\n/* 3 4", "never closed"),
    ],
)
def test_text_from_real_use_is_refused_with_its_cause(run, text, cause):
    found, message = run(text)
    assert found is None
    assert cause in message


@pytest.mark.parametrize(
    ("first", "is_advised"), [("my pose 1 2", True), ("1 2 foo", False), ("1 2 !", False)]
)
def test_a_colon_is_advised_only_where_words_come_before_the_row(run, first, is_advised):
    found, message = run(first + "\n3 4")
    assert (found, "end them with ':'" in message) == (None, is_advised)
    assert run("my pose: 1 2\n3 4")[0]["a"] == [[1, 2], [3, 4]]


def test_blocks_between_comments_are_not_blamed_on_blank_lines(run):
    _, notes = run("# A\n1 2\n3 4\n# B\n5 6\n7 8")
    assert "the 2 blocks of rows are separate 2x2" in notes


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


JUNK = [
    "#",
    "%",
    "//",
    "/*",
    "*/",
    "!",
    ">>> ",
    "|",
    "x",
    "note",
    "7",
    "0.5",
    "-",
    "*",
    " ",
    ",",
    "\n",
]


def test_random_text_anywhere_is_read_or_named_or_refused(run, rng):
    outcomes = Counter()
    for _ in range(4000):
        a = rng.permutation(np.arange(11, 99))[:12].reshape(rng.choice([2, 3, 4]), -1)[:, :3]
        lines, _ = printed(rng, a.astype(str).astype(object))
        text = "\n".join(lines)
        k = rng.integers(len(text) + 1)
        text = text[:k] + "".join(rng.choice(JUNK, rng.integers(1, 4))) + text[k:]
        found, said = run(text)
        outcomes[bool(found), "left out" in said] += 1
        assert said.count("left out") <= 1
        if not found:
            continue
        # Unless a line is named, what is left of it after a name or a label must be in the matrix.
        digits = re.sub(r"\D|0", "", "".join(f"{x:.12g}" for x in np.ravel(found["a"])))
        for number, line in enumerate(text.split("\n"), 1):
            if number not in lines_named(said):
                rest = re.sub(r"^[\w. ]*[:=]", "", line)
                tails = [rest[k:] for k in range(len(rest) if "column 1" in said else 1)]
                tails = [x for x in tails if re.fullmatch(r"[-\d.\s,;|\[\]]*", x)]
                row = min(a.shape[1], np.shape(found["a"])[1]) * (
                    "column 1" in said and bool(rest.strip(" ,;|"))
                )
                read = [x for x in tails if re.sub(r"\D|0", "", x) in digits]
                assert any(len(re.findall(r"[\d.]+", x)) >= row for x in read) or not rest, (
                    text,
                    said,
                )
    assert min(outcomes[key] for key in [(True, True), (True, False), (False, False)]) > 100


TITLES = [
    "Stress tensor",
    "Results",
    "Run 17 of the test",
    "Next frame: 12",
    "My own rotation matrix",
]
LABELS = ["R: ", "The matrix we found is: ", "M = ", "Pose 17: "]
# A first row of ordinary words is a header, so no damage is a word.
DAMAGE = ["NA", "#N/A", "nan", "", "1.2.3", "O.5", "4x", "None"]


def printed(rng, cells):
    """Return the lines of the cells in a random layout, and the index of the first row's."""
    m, n = cells.shape
    headings = list(
        rng.choice([["x", "y", "z", "w"], ["roll", "pitch", "yaw", "gain"], range(4)])[:n]
    )
    index = list(rng.choice([range(4), range(1, 5), ["first", "second", "third", "fourth"]])[:m])
    frame = pd.DataFrame(np.where(cells == "", "?", cells), index, headings)
    separator, layout = rng.choice([" ", "\t", ",", ";", ", "]), rng.integers(6)
    rows = [separator.join(row) for row in cells]
    if layout == 0:
        return str(frame).splitlines(), 1
    if layout == 1:
        frame[:] = cells
        return frame.to_csv(sep=rng.choice(list(",;\t"))).splitlines(), 1
    if layout == 2:
        rows = [f"{name}{separator}{row}" for name, row in zip("pqrs", rows)]
    elif layout == 3:
        rows = ("[" + ",\n ".join(f"[{', '.join(row)}]" for row in cells) + "]").splitlines()
    elif layout == 4:
        rows = ("[" + ";\n ".join(" ".join(row) for row in cells) + "]").splitlines()
    if layout != 2 and rng.random() < 0.5:
        return [rng.choice(LABELS) + rows[0], *rows[1:]], 0
    if layout in (2, 5) and headings[0] != "0" and rng.random() < 0.6:
        return [separator.join(["name"] * int(layout == 2) + headings), *rows], 1
    return rows, 0


def test_a_random_printout_is_read_exactly_or_its_damaged_line_is_named(run, rng):
    exact = 0
    for _ in range(3000):
        a = np.round(rng.normal(size=rng.integers(2, 5, 2)) * 9, rng.choice([0, 2]))
        if rng.random() < 0.2:
            a[:, 0] = np.arange(len(a)) + rng.integers(2)
        cells = np.array([[f"{x:g}" for x in row] for row in a], object)
        damaged = rng.integers(len(a)) if rng.random() < 0.5 else None
        if damaged is not None:
            cells[damaged, rng.choice([rng.integers(a.shape[1]), slice(None)])] = rng.choice(DAMAGE)
        lines, first = printed(rng, cells)
        titles = list(rng.choice(TITLES, rng.integers(2)))
        text = "\n".join(titles + lines)
        found, said = run(text)
        named = lines_named(said)
        if damaged is None and found:
            exact += 1
            assert found["a"] == a.tolist(), text
            assert ("left out" in said) >= bool(titles or first or "Pose 17" in text), text
        elif damaged is None:
            assert named, text
        elif any(cells[damaged]):  # Otherwise it may be a blank line, or a title.
            assert len(titles) + first + damaged + 1 in named, (text, said)
    assert exact > 1400
