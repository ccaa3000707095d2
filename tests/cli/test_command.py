import json
import os
import pty
import subprocess
import sys

import numpy as np
import pytest
from papers.matrices import MATRIX_5_1
from runtimes.commands import ENVIRONMENT

import polar3lite

A = [[1, 2, 3], [4, 5, 6], [7, 8, 10]]
COMMAND = [sys.executable, "-m", "polar3lite"]


def run(*args, env=ENVIRONMENT, **options):
    return subprocess.run([*COMMAND, *args], capture_output=True, env=env, **options)


def result(*args, **options):
    return json.loads(run("--json", *args, check=True, **options).stdout)


def test_with_no_argument_it_reads_standard_input():
    assert result(input=b"0,-2\n3,0\n")["a"] == [[0, -2], [3, 0]]
    done = run(input="", text=True)
    assert (done.returncode, done.stdout, "is empty" in done.stderr) == (2, "", True)


def test_at_a_terminal_it_shows_an_example_and_says_so(command):
    keyboard, terminal = pty.openpty()
    assert result(stdin=terminal)["a"] == MATRIX_5_1
    assert b"example" in run(stdin=terminal).stderr
    oldest = [*command("cpython-3.9"), "-m", "polar3lite"]
    text = subprocess.check_output(oldest, stdin=terminal, env=ENVIRONMENT, text=True)
    os.close(keyboard)
    os.close(terminal)
    a, q, h = (np.loadtxt(block.splitlines()[1:]) for block in text.split("\n\n")[:3])
    np.testing.assert_allclose(q @ h, a, atol=1e-7)
    assert "backward error" in text


def test_an_argument_a_file_and_standard_input(tmp_path):
    (tmp_path / "a 1.csv").write_text("1;2;3\n4;5;6\n7;8;10", "utf-16")
    found = result(str(A))
    assert found == result("a 1.csv", cwd=tmp_path) == result("-", input=str(A).encode())
    assert np.array_equal([found["q"], found["h"]], polar3lite.polar(A))


@pytest.mark.parametrize("text", ["-1,0,0;0,1,0", "-1 0 0; 0 1 0", "\u22121 0 0; 0 1 0"])
def test_an_argument_may_start_with_a_minus_sign(text):
    assert result(text, "--side", "left")["a"] == [[-1, 0, 0], [0, 1, 0]]


def test_each_option_changes_the_output():
    found = result(str(A), "--side", "left", "--method", "qdwh", "--rotation")
    assert np.array_equal(found["h"], polar3lite.polar(A, "left", method="qdwh")[1])
    assert np.array_equal(found["rotation"], polar3lite.nearest_rotation(A))
    assert np.array_equal(found["quaternion"], polar3lite.nearest_quaternion(A))
    text = run(str(A), "--explain", "--rotation", text=True).stdout
    for word in "branch", "iterations", "lambda1", "det_B", "quaternion (w, x, y, z)":
        assert word in text
    assert run("--version", text=True).stdout.split() == ["polar3lite", polar3lite.__version__]
    assert b"examples:" in run("--help").stdout


@pytest.mark.parametrize("text", ["matrix(1, 0, 0.5, 1, 100, 0)", "transform: skewX(26.565051deg)"])
def test_a_css_transform_gives_its_3x3_part_and_says_so(text):
    np.testing.assert_allclose(result(text)["a"], [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]], atol=1e-7)
    assert "3x3 part" in result(text)["note"]
    assert "3x3 part" in run(text, text=True).stdout


@pytest.mark.parametrize(
    "text", ["1 2 3 4 5 6", "1 2 3 4\n5 6", "float m[6] = {1.0f, 2.0f,\n 3, 4, 5,\n 6};"]
)
def test_shape_and_order_lay_out_flat_numbers(text):
    assert result(text, "--shape", "2x3", "--order", "row")["a"] == [[1, 2, 3], [4, 5, 6]]
    assert result(text, "--shape", "2x3", "--order", "column")["a"] == [[1, 3, 5], [2, 4, 6]]


def test_json_is_strict():
    assert result("[2i]")["q"] == [[[0, 1]]]
    assert result("[0 0; 0 0]")["condition"] is None


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["[1 2; 3]"], "line 1: ragged"),
        (["missing.csv"], "cannot read 'missing.csv'"),
        (["."], "cannot read '.'"),
        ([sys.executable], "binary data"),
        (["[1 0; 0 0]", "--method", "newton"], "singular"),
        (["1 2 3 4", "--shape", "2x2"], "never guessed"),
        (["1 2 3", "--order", "row"], "give --shape"),
        (["1 2 3", "--order", "row", "--shape", "2x2"], "4 values, not 3"),
        (["rotate(1em)"], "not an angle"),
        (["[1 2]", "--header"], "only to a table"),
        (["[1 2 3]", "--rotation"], "real square"),
        (["[1e308; 1e308; 1e308; 1e308]"], "too large"),
        (["[1 2 \u20ac]"], "is not a number"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(args, cause):
    done = run(*args, env={**ENVIRONMENT, "PYTHONIOENCODING": "ascii"}, text=True)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


@pytest.mark.parametrize(
    "args", [["--help"], ["--explain", "--rotation", "[2 0; 0 1]"], ["[1i 2]"]]
)
def test_output_is_ascii_and_survives_a_closed_pipe(args):
    assert run(*args, check=True).stdout.isascii()
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*COMMAND, *args], stdout=writing, stderr=subprocess.PIPE, env=ENVIRONMENT
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


POSE = "0 -1 0 5\n1 0 0 6\n0 0 1 7\n"


@pytest.mark.parametrize(
    "args",
    [
        [POSE],
        [POSE + "0 0 0 1"],
        ["--order", "row", POSE.replace("\n", " ")],
        ["--order", "column", "0 1 0 0 -1 0 0 0 0 0 1 0 5 6 7 1"],
    ],
)
def test_a_pose_is_refused_and_with_pose_gives_its_translation(args):
    found = result("--pose", "--rotation", *args)
    assert found["a"] == found["rotation"] == [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    assert (found["translation"], found["note"]) == ([5, 6, 7], "A is the 3x3 part of the pose")
    assert "translation =" in run("--pose", *args, text=True).stdout
    shape = ["--shape", "3x4"] * ("row" in args)
    assert "--pose" in run("--rotation", *shape, *args, text=True).stderr


@pytest.mark.parametrize("text", ["[1 0; 0 1]", "[1 0 0 0; 0 1 0 0; 0 0 1 0; 5 6 7 1]"])
def test_pose_refuses_what_is_no_pose(text):
    done = run("--pose", text, text=True)
    assert (done.returncode, "--pose needs" in done.stderr) == (2, True)


def test_explain_shows_the_iterates():
    blocks = run("--method", "newton", "--explain", "[2 0; 0 0.5]", text=True).stdout.split("\n\n")
    assert [block.split() for block in blocks[-2:]] == [
        ["X1", "=", "1.25", "0", "0", "1.25"],
        ["X2", "=", "1", "0", "0", "1"],
    ]
