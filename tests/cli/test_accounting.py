"""Whatever the reader guesses, nothing is left out in silence."""

import json
import re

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


@pytest.mark.parametrize("label", ["The pose we found is: ", "Transform: ", "T = ", ">>> T:"])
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
    assert (found["a"], notes) == (TURN, "")


def test_a_label_in_an_argument_is_no_file_name(capsys):
    assert main(["--json", "R: 2 0"]) == main(["--json", "transform: none"]) == 0
    assert capsys.readouterr().out.startswith('{"a": [[2.0, 0.0]]')


@pytest.mark.parametrize(
    ("text", "shape", "note"),
    [
        ("first,,\nsecond,1,5\nthird,3,4", (2, 2), "line 1: the matrix leaves out the row"),
        (
            "Stress tensor\n1 0.5 0.25\n2 0.1 0.3\n3 0.7 0.9",
            (3, 3),
            "if the first column is an index",
        ),
        ("Frame: 12\n1 5 7\n3 4 7", (2, 3), "line 1: the matrix leaves out 12"),
        ("Pose 7: 1 5\n3 4", (2, 2), "line 1: the matrix leaves out 7"),
        ("Image size in pixels: 640 480\n1 2 4", (1, 3), "line 1: the matrix leaves out 640 480"),
        ("a,b\nmm,mm\n4,5\n7,8", (2, 2), "line 2: the matrix leaves out the row 'mm,mm'"),
        ("a,b\n,\n4,5\n7,8", (2, 2), "line 2: the matrix leaves out the row ','"),
        ("x y\n0 1.5 2\n1 3 4", (2, 2), "line 3: the matrix leaves out 1"),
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
        named = set(map(int, re.findall(r"line (\d+)", said)))
        if damaged is None and found:
            exact += 1
            assert found["a"] == a.tolist(), text
            assert all(
                f"leaves out {x}" in said for x in re.findall(r"(?:Run|Pose|e:) (1\d)", text)
            )
        elif damaged is None:
            assert named, text
        elif any(cells[damaged]):  # Otherwise it may be a blank line, or a title.
            assert len(titles) + first + damaged + 1 in named, (text, said)
    assert exact > 1400
